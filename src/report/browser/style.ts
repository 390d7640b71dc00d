import type * as Plot from "@observablehq/plot";
import { plain } from "../../base/format.js";
import type { Hedge } from "../../compiler/backtest.js";
import type { ScenarioView } from "../page-data.js";

/** From the Okabe–Ito palette, which colour-blind readers can tell apart. */
export const COLOURS: Readonly<Record<Hedge, string>> = {
  H0: "#6b7480",
  Hd: "#d55e00",
  Hdf: "#0072b2",
};
export const INK = "#1f2933";
export const WIDTH = 900;

export const FRAME = {
  width: WIDTH,
  height: 340,
  marginTop: 34,
  marginRight: 30,
  marginBottom: 46,
  marginLeft: 64,
  style: { fontSize: "13px", color: INK, overflow: "visible" },
} satisfies Plot.PlotOptions;

export function hedgeName(hedge: Hedge, { domestic, foreign }: ScenarioView["currencies"]): string {
  if (hedge === "H0") return "H0: no futures";
  return hedge === "Hd" ? `Hd: ${domestic} futures` : `Hdf: ${domestic} and ${foreign} futures`;
}

/** An axis label's number, without the SI prefixes that would turn 0.5 bp into 500m. */
export function tick(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-3 || size >= 1e6)
    ? short.toExponential().replace("e+", "e")
    : plain(short);
}

/** A logarithmic axis that holds the values with some room, and has few, round ticks. */
export function logAxis(label: string, values: readonly number[], room = 1.25): Plot.ScaleOptions {
  const [low, high] = [Math.min(...values) / room, Math.max(...values) * room];
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  const steps =
    decades > 3.5 ? [1] : decades > 1 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const stride = Math.ceil(decades / 9);
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .filter((power) => power % stride === 0)
    .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
    .filter((value) => value >= low && value <= high);
  // Plot's own log scale blanks out tick labels of its choosing, so this one is linear in the logarithm.
  return {
    type: "linear",
    transform: Math.log10,
    label,
    grid: true,
    domain: [Math.log10(low), Math.log10(high)],
    ticks: ticks.map(Math.log10),
    tickFormat: (logarithm: number) => tick(10 ** logarithm),
  };
}

export const ALONG_X = { labelAnchor: "center", labelArrow: "none" } as const;
export const ALONG_Y = { labelArrow: "none" } as const;
