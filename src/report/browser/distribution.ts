import * as Plot from "@observablehq/plot";
import type { Hedge } from "../../compiler/backtest.js";
import type { HedgeView } from "../page-data.js";
import { ALONG_X, ALONG_Y, COLOURS, FRAME, tick, WIDTH } from "./style.js";

export interface Bar {
  readonly from: number;
  readonly to: number;
  /** In percent of the paths. */
  readonly share: number;
}

export function bars({ from, to, counts }: NonNullable<HedgeView["histogram"]>): Bar[] {
  const width = (to - from) / counts.length;
  const paths = counts.reduce((sum, count) => sum + count);
  return counts.map((count, bin) => ({
    from: from + bin * width,
    to: from + (bin + 1) * width,
    share: (100 * count) / paths,
  }));
}

/** A third of the page wide, on an axis of its own. */
export function distribution(
  hedge: Hedge,
  { histogram }: HedgeView,
  name: string,
): Plot.PlotOptions | undefined {
  if (!histogram || histogram.counts.length < 2) return undefined;
  return {
    ...FRAME,
    width: WIDTH / 3,
    height: 230,
    marginLeft: 36,
    marginRight: 22,
    marginTop: 48,
    x: { label: "Error, bp of notional", ticks: 4, tickFormat: tick, ...ALONG_X },
    y: { label: "% of paths", ticks: 4, grid: true, ...ALONG_Y, labelAnchor: "top" },
    marks: [
      Plot.rectY(bars(histogram), { x1: "from", x2: "to", y: "share", fill: COLOURS[hedge] }),
      Plot.text([name], { frameAnchor: "top", dy: -26, fill: COLOURS[hedge], fontWeight: "bold" }),
    ],
  };
}
