import * as Plot from "@observablehq/plot";
import type { Hedge } from "../../compiler/backtest.js";
import { Z_95 } from "../../studies/summary.js";
import type { HedgeView } from "../page-data.js";
import { bars } from "./distribution.js";
import { ALONG_X, ALONG_Y, COLOURS, FRAME, tick, WIDTH } from "./style.js";

const SIDE_WIDTH = 170;

/** Each window's error by its start date, and beside it on the same axis the simulated errors. */
export function errorByStart(
  hedge: Hedge,
  { windows = [], simulated, histogram }: HedgeView,
  starts: readonly string[],
  name: string,
): Plot.PlotOptions[] {
  const bins = histogram ? bars(histogram) : [];
  const heights = [...windows, ...bins.flatMap(({ from, to }) => [from, to])];
  const y = {
    domain: [Math.min(...heights), Math.max(...heights)],
    nice: true,
    ticks: 5,
    grid: true,
  };
  const band = simulated && {
    y1: simulated.mean - Z_95 * simulated.stdDev,
    y2: simulated.mean + Z_95 * simulated.stdDev,
  };
  const frame = { ...FRAME, height: 230 };
  return [
    {
      ...frame,
      width: WIDTH - SIDE_WIDTH,
      marginRight: 12,
      marginBottom: 52,
      x: { type: "utc", label: "Start date", ...ALONG_X },
      y: { ...y, label: `${name}. Error, bp of notional`, tickFormat: tick, ...ALONG_Y },
      marks: [
        band && Plot.rect([band], { y1: "y1", y2: "y2", fill: COLOURS[hedge], fillOpacity: 0.15 }),
        Plot.line(windows, {
          x: starts.map((start) => new Date(start)),
          y: windows,
          stroke: COLOURS[hedge],
          marker: windows.length < 3,
        }),
      ],
    },
    {
      ...frame,
      width: SIDE_WIDTH,
      marginLeft: 10,
      marginRight: 12,
      marginBottom: 52,
      x: { label: "% of simulated paths", ticks: 3, ...ALONG_X },
      y: { ...y, axis: null },
      marks: [Plot.rectX(bins, { y1: "from", y2: "to", x: "share", fill: COLOURS[hedge] })],
    },
  ];
}
