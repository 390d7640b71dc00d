import * as Plot from "@observablehq/plot";
import type { Hedge } from "../../../hedging/rules.js";
import type { HedgeView, ScheduleView, Wording } from "../../page-data.js";
import { capitalised } from "../../text/names.js";
import type { Chart } from "./chart.js";
import { COLOURS, frame, hedgeLegend, linearAxis } from "./style.js";

export interface Bin {
  readonly fromBp: number;
  readonly toBp: number;
  readonly percentOfPaths: number;
}

export function binsOf({ histogram }: HedgeView): Bin[] {
  if (!histogram || histogram.counts.length < 2) return [];
  const { from, to, counts } = histogram;
  const width = (to - from) / counts.length;
  const paths = counts.reduce((sum, count) => sum + count);
  return counts.map((count, bin) => ({
    fromBp: from + bin * width,
    toBp: from + (bin + 1) * width,
    percentOfPaths: (100 * count) / paths,
  }));
}

export function distributionChart(
  hedge: Hedge,
  schedule: ScheduleView,
  wording: Wording,
): Chart | undefined {
  const bins = binsOf(schedule[hedge]);
  if (bins.length === 0) return undefined;
  const y = linearAxis([0, ...bins.map(({ percentOfPaths }) => percentOfPaths)], 5);
  const ends = [bins[0]!.fromBp, bins.at(-1)!.toBp];
  return {
    name: `distribution-${hedge}`,
    title: `${capitalised(wording.pnl)}, % of paths`,
    legend: hedgeLegend([hedge], wording),
    data: bins,
    plot: (width) => ({
      ...frame(width, y, "bp of notional", (most) => linearAxis(ends, most)),
      height: 180,
      marks: [
        Plot.rectY(bins, { x1: "fromBp", x2: "toBp", y: "percentOfPaths", fill: COLOURS[hedge] }),
      ],
    }),
  };
}
