import * as Plot from "@observablehq/plot";
import { percent, significant } from "../../base/format.js";
import { HEDGES } from "../../compiler/backtest.js";
import type { ScenarioView, ScheduleView } from "../page-data.js";
import { ALONG_X, COLOURS, FRAME, hedgeName, logAxis } from "./style.js";

/** Variance relative to H0 on a log scale: what each hedge leaves, and the drop between them. */
export function waterfall(
  schedule: ScheduleView,
  currencies: ScenarioView["currencies"],
): Plot.PlotOptions | undefined {
  const ratios = HEDGES.map((hedge) => schedule[hedge].varianceRatio);
  if (!ratios.every((ratio): ratio is number => ratio !== null && ratio > 0)) return undefined;
  const axis = logAxis("Variance relative to no hedge (log scale)", [
    Math.min(...ratios) / 8,
    ...ratios,
  ]);
  const left = 10 ** (axis.domain as [number, number])[0];

  const bars = HEDGES.flatMap((hedge, index) => {
    const ratio = ratios[index]!;
    const level = {
      name: hedgeName(hedge, currencies),
      from: left,
      to: ratio,
      fill: COLOURS[hedge],
      opacity: 1,
      text: `${significant(ratio, 2)}  (std dev ${significant(schedule[hedge].stdDev)} bp)`,
    };
    if (hedge === "H0") return [level];
    const before = ratios[index - 1]!;
    const kept = ratio / before;
    const of = hedge === "Hd" ? "" : " of the rest";
    const change =
      kept < 1 ? `removes ${percent(1 - kept)}${of}` : `multiplies it by ${significant(kept)}`;
    const name = `adding ${currencies[hedge === "Hd" ? "domestic" : "foreign"]} futures`;
    const text = kept === 1 ? "changes nothing" : change;
    return [{ name, from: ratio, to: before, fill: COLOURS[hedge], opacity: 0.25, text }, level];
  });
  const y = (_: unknown, index: number): number => index;
  return {
    ...FRAME,
    height: 250,
    marginTop: 6,
    marginLeft: 200,
    marginRight: 195,
    x: { ...axis, ...ALONG_X },
    y: { type: "band", label: null, tickSize: 0, tickFormat: (index: number) => bars[index]!.name },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      Plot.barX(bars, { x1: "from", x2: "to", y, fill: "fill", fillOpacity: "opacity" }),
      Plot.text(bars, {
        x: ({ from, to }) => Math.max(from, to),
        y,
        text: "text",
        textAnchor: "start",
        dx: 6,
        stroke: "white",
        fill: "currentColor",
      }),
    ],
  };
}
