import * as Plot from "@observablehq/plot";
import type { TraceView } from "../page-data.js";
import { ALONG_X, ALONG_Y, COLOURS, FRAME, tick } from "./style.js";

type Line = readonly [name: string, values: readonly number[], colour: string, width: number];

function overTime(
  time: readonly number[],
  label: string,
  lines: readonly Line[],
): Plot.PlotOptions {
  return {
    ...FRAME,
    height: 250,
    x: { label: "Years", ...ALONG_X },
    y: { label, grid: true, ticks: 5, nice: true, tickFormat: tick, ...ALONG_Y },
    color: {
      legend: true,
      domain: lines.map(([name]) => name),
      range: lines.map(([, , colour]) => colour),
    },
    marks: lines.map(([name, y, , strokeWidth]) =>
      Plot.line(time, { x: time, y, stroke: () => name, strokeWidth }),
    ),
  };
}

/** G and X, which should coincide; then their difference, on a scale that shows it. */
export function tracedPath({
  time,
  G,
  X,
  errorHd,
  errorHdf,
}: TraceView): [Plot.PlotOptions, Plot.PlotOptions] {
  return [
    overTime(time, "bp of notional", [
      ["G: the swap's value plus its cash flows", G, "#a3abb5", 5],
      ["X: the wealth of Hdf", X, COLOURS.Hdf, 1.2],
    ]),
    overTime(time, "X − G, bp of notional", [
      ["Hd", errorHd, COLOURS.Hd, 2.4],
      ["Hdf", errorHdf, COLOURS.Hdf, 1.1],
    ]),
  ];
}
