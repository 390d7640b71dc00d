import * as Plot from "@observablehq/plot";
import { significant } from "../../../base/format.js";
import type { Hedge } from "../../../hedging/rules.js";
import type { Wording } from "../../page-data.js";
import { type Dimension, unitOf } from "../../text/dimensions.js";
import { capitalised } from "../../text/names.js";
import { shortened } from "../../text/wrap.js";
import type { Chart } from "./chart.js";
import type { Measure } from "./measures.js";
import {
  ALONG_X,
  CHARACTER_WIDTH,
  COLOURS,
  FRAME,
  frame,
  hedgeLegend,
  INK,
  linearAxis,
  logAxis,
  widthOf,
} from "./style.js";

/** One scenario's figure, at the indices of its values across and down. */
export interface SweepPoint {
  readonly x: number;
  readonly y: number;
  readonly hedge: Hedge;
  readonly value: number;
  readonly stdErr: number | null;
}

export interface Sweep {
  readonly points: readonly SweepPoint[];
  readonly measure: Measure;
  /** What is held fixed: "rebalanced weekly, maturity 5Y". */
  readonly circumstances: string;
}

const LEGEND_STEPS = 5;
const ROW = { usual: 34, least: 16, all: 640 };

function rowsOf({ points, measure }: Sweep, across: Dimension, down?: Dimension): object[] {
  return points.map(({ x, y, hedge, value, stdErr }) => ({
    [across.key]: across.values[x],
    ...(down && { [down.key]: down.values[y] }),
    hedge,
    [measure.column]: value,
    [`${measure.column}StdErr`]: stdErr,
  }));
}

/** A line for each hedge, over one numeric key. */
export function sweepLines(sweep: Sweep, across: Dimension, wording: Wording): Chart {
  const { measure, circumstances } = sweep;
  const unit = measure.unitFor(sweep.points);
  const [scale, suffix] = unitOf(across.key);

  const points = sweep.points
    .filter(({ value }) => value > 0)
    .map(({ x, hedge, value }) => ({
      x: scale * Number(across.values[x]),
      y: unit.scale * value,
      colour: COLOURS[hedge],
    }))
    .sort((a, b) => a.x - b.x);
  const label = [capitalised(across.name), suffix.trim()].filter(Boolean).join(", ");
  return {
    name: "sweep",
    title: `${measure.title(wording.pnl)}, in ${unit.name} (log scale), ${circumstances}`,
    legend: hedgeLegend(wording.hedged, wording),
    data: rowsOf(sweep, across),
    plot: (width) => ({
      ...frame(width, logAxis(points.map(({ y }) => y)), label, (most) =>
        linearAxis(
          points.map(({ x }) => x),
          most,
        ),
      ),
      color: { type: "identity" },
      marks: [Plot.line(points, { x: "x", y: "y", z: "colour", stroke: "colour", marker: "dot" })],
    }),
  };
}

/** An axis of a dimension's values, labelled only as densely as fits. */
function band(
  labels: readonly string[],
  pixels: number,
  pixelsPerLabel: number,
): Plot.ScaleOptions {
  const stride = Math.ceil((labels.length * pixelsPerLabel) / pixels);
  const domain = [...labels.keys()];
  const ticks = domain.filter((index) => index % stride === 0);
  return {
    type: "band",
    domain,
    ticks,
    tickSize: 0,
    tickFormat: (index: number) => labels[index]!,
  };
}

/** Colour is logarithmic, and cells show their figure where it fits. */
export function heatMap(sweep: Sweep, across: Dimension, down: Dimension, wording: Wording): Chart {
  const { points, measure, circumstances } = sweep;
  const unit = measure.unitFor(sweep.points);
  const [low, high] = logAxis(points.map(({ value }) => value).filter(Boolean), 2, 1).domain;
  const depth = (value: number): number =>
    Math.max(0, (Math.log10(value) - low) / (high - low || 1));
  const colours = Plot.scale({
    color: { type: "linear", domain: [-0.05, 1.05], scheme: "YlGnBu" },
  });
  const colourOf = (value: number): string => colours.apply(depth(value)) as string;
  const steps = Array.from({ length: LEGEND_STEPS }, (_, step) => {
    const value = 10 ** (low + ((high - low) * step) / (LEGEND_STEPS - 1));
    return [unit.format(value), colourOf(value)] as const;
  });
  const figure = ({ value }: SweepPoint): string => significant(unit.scale * value, 2);

  const plot: Chart["plot"] = (width) => {
    const cut = ({ labels }: Dimension, pixels: number): string[] =>
      labels.map((label) => shortened(label, Math.floor(pixels / CHARACTER_WIDTH)));
    const rows = cut(down, 0.42 * width);
    const marginLeft = 10 + 1.05 * widthOf(rows);
    const inner = { x: width - marginLeft - 4, y: Math.min(ROW.all, ROW.usual * rows.length) };
    const cell = inner.x / across.labels.length;
    const columns = cut(across, Math.max(cell - 8, 10 * CHARACTER_WIDTH));
    const fits =
      cell >= 1.1 * widthOf(points.map(figure)) + 2 && inner.y >= ROW.least * rows.length;
    const at = { x: "x", y: "y" };
    return {
      ...FRAME,
      height: inner.y + FRAME.marginTop + FRAME.marginBottom,
      marginLeft,
      marginRight: Math.max(4, (widthOf(columns) - cell) / 2),
      padding: 0.04,
      round: false,
      x: {
        ...band(columns, inner.x, widthOf(columns) + 6),
        label: capitalised(across.name),
        ...ALONG_X,
      },
      y: { ...band(rows, inner.y, ROW.least), label: null },
      color: { type: "identity" },
      marks: [
        Plot.cell(points, {
          ...at,
          fill: ({ value }) => colourOf(value),
          title: ({ value }) => unit.format(value),
        }),
        Plot.text(fits ? points : [], {
          ...at,
          text: figure,
          fill: ({ value }) => (depth(value) > 0.58 ? "white" : INK),
        }),
      ],
    };
  };
  return {
    name: "heat-map",
    title:
      `${measure.title(wording.pnl)} with ${wording.futures[points[0]!.hedge]}, in ${unit.name}, ` +
      `by ${down.name} and ${across.name}; ${circumstances}`,
    legend: [...new Map(steps)].map(([label, colour]) => ({ label, colour })),
    data: rowsOf(sweep, across, down),
    plot,
  };
}
