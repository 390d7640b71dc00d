import type * as Plot from "@observablehq/plot";
import { plain } from "../../../base/format.js";
import type { Hedge } from "../../../hedging/rules.js";
import type { Wording } from "../../page-data.js";
import { hedgeName } from "../../text/names.js";
import type { Swatch } from "./chart.js";

/** The Okabe–Ito palette, which colour-blind readers can tell apart. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"] as const;
export const COLOURS: Readonly<Record<Hedge, string>> = {
  H0: "#6b7480",
  Hd: PALETTE[1],
  Hdf: PALETTE[0],
};
export const INK = "#1f2933";
export const MUTED = "#52606d";
export const PALE = "#b8c0c9";

export const FONT_SIZE = 12;
/** Generous for most fonts, since a chart is laid out without measuring its text. */
export const CHARACTER_WIDTH = 7;

export const FRAME = { height: 300, marginTop: 14, marginRight: 18, marginBottom: 44 };
export const ALONG_X = { labelAnchor: "center", labelArrow: "none", labelOffset: 38 } as const;
/** Keeps a label legible where it crosses a line. */
export const HALO = { stroke: "white", strokeWidth: 3 } as const;

export function widthOf(texts: readonly string[]): number {
  return CHARACTER_WIDTH * texts.reduce((longest, text) => Math.max(longest, text.length), 0);
}

export function hedgeLegend(hedges: readonly Hedge[], { futures }: Wording): Swatch[] {
  return hedges.map((hedge) => ({ label: hedgeName(hedge, futures), colour: COLOURS[hedge] }));
}

/** An axis label's number, without the SI prefixes that would turn 0.5 bp into 500m. */
export function tick(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-6 || size >= 1e9)
    ? short.toExponential().replace("e+", "e")
    : plain(short);
}

export interface Axis extends Plot.ScaleOptions {
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly tickFormat: (value: number) => string;
}

/** The margin that a vertical axis needs. */
export function marginFor({ ticks, tickFormat }: Axis): number {
  return 14 + 1.1 * widthOf(ticks.map(tickFormat));
}

function extent(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** An axis that holds the values, with at most about so many round ticks. */
export function linearAxis(values: readonly number[], most = 6): Axis {
  const [low, high] = extent(values);
  const margin = 0.04 * (high - low || Math.abs(high) || 1);
  const domain = [low === 0 && high > 0 ? 0 : low - margin, high + margin] as const;
  const rough = (domain[1] - domain[0]) / most;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= rough)!;
  const first = Math.ceil(domain[0] / step);
  const length = Math.floor(domain[1] / step) - first + 1;
  const ticks = Array.from({ length }, (_, index) => (first + index) * step + 0);
  return { type: "linear", label: null, grid: true, domain, ticks, tickFormat: tick };
}

/** The multiples of each power of ten that may get a tick, from many to few. */
const LOG_TICKS = [
  [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8],
  [1, 1.5, 2, 3, 5, 7],
  [1, 2, 5],
  [1, 3],
  [1],
];

/** A logarithmic axis that holds the values with some `room`, with at most so many round ticks. */
export function logAxis(values: readonly number[], most = 8, room = 1.25): Axis {
  const [least, greatest] = extent(values);
  const domain = [Math.log10(least / room), Math.log10(greatest * room)] as const;
  const first = Math.floor(domain[0]);
  const powers = Array.from({ length: Math.ceil(domain[1]) - first + 1 }, (_, i) => first + i);
  const choices = LOG_TICKS.map((multiples) =>
    powers
      .flatMap((power) => multiples.map((multiple) => power + Math.log10(multiple)))
      .filter((log) => log >= domain[0] && log <= domain[1]),
  );
  const decades = choices.at(-1)!;
  const ticks =
    choices.find(({ length }) => length <= most) ??
    decades.filter((power) => power % Math.ceil(decades.length / most) === 0);
  // Plot's own log scale blanks out tick labels of its choosing, so this one is linear in the logarithm.
  const tickFormat = (log: number): string => tick(10 ** log);
  return {
    type: "linear",
    transform: Math.log10,
    label: null,
    grid: true,
    domain,
    ticks,
    tickFormat,
  };
}

/** The horizontal axis with the most ticks whose labels fit into so many pixels. */
export function alongX(label: string, pixels: number, axisWith: (most: number) => Axis): Axis {
  const fits = ({ domain, ticks, tickFormat }: Axis): boolean =>
    ticks.slice(1).every((value, index) => {
      const gap = (pixels * (value - ticks[index]!)) / (domain[1] - domain[0]);
      return gap >= 12 + (widthOf([tickFormat(value)]) + widthOf([tickFormat(ticks[index]!)])) / 2;
    });
  return { ...([9, 7, 5, 4, 3].map(axisWith).find(fits) ?? axisWith(2)), label, ...ALONG_X };
}

/** The frame of a chart with two numeric axes. Its right margin holds half of the last label. */
export function frame(
  width: number,
  y: Axis,
  label: string,
  axisWith: (most: number) => Axis,
): typeof FRAME & { marginLeft: number; x: Axis; y: Axis } {
  const marginLeft = marginFor(y);
  const x = alongX(label, width - marginLeft - 2 * FRAME.marginRight, axisWith);
  const marginRight = Math.max(FRAME.marginRight, 0.55 * widthOf(x.ticks.map(x.tickFormat)));
  return { ...FRAME, marginLeft, marginRight, x, y };
}
