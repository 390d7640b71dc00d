import * as Plot from "@observablehq/plot";
import type { Hedge } from "../../../hedging/rules.js";
import { Z_95 } from "../../../statistics/figure.js";
import type { ScenarioView, ScheduleView } from "../../page-data.js";
import { capitalised, hedgeName } from "../../text/names.js";
import type { Chart } from "./chart.js";
import { type Bin, binsOf } from "./distribution.js";
import { ALONG_X, COLOURS, FRAME, linearAxis, marginFor, PALE } from "./style.js";

const DAY = 86_400_000;
/** The share of the width that the model's distribution takes. */
const SIDE = 0.14;

/** Each window's P&L by its start date, and to its right on the same axis the model's distribution. */
export function windowsChart(
  hedge: Hedge,
  schedule: ScheduleView,
  scenario: ScenarioView,
): Chart | undefined {
  const { windows = [], predicted } = schedule[hedge];
  const data = windows.map((pnlBp, index) => ({ start: scenario.starts![index]!, pnlBp }));
  if (!predicted || data.length === 0) return undefined;
  const times = data.map(({ start }) => Date.parse(start));
  const [first, last] = [times[0]! - DAY, times.at(-1)! + DAY];
  const half = Z_95 * (predicted.stdDev ?? 0);
  const band = { y1: predicted.mean - half, y2: predicted.mean + half };
  const bins = binsOf(schedule[hedge]);
  const tallest = Math.max(...bins.map(({ percentOfPaths }) => percentOfPaths));
  const y = linearAxis([...windows, ...bins.flatMap(({ fromBp, toBp }) => [fromBp, toBp])]);

  const plot: Chart["plot"] = (width) => {
    const [marginLeft, marginRight] = [marginFor(y), SIDE * width];
    const pixels = width - marginLeft - marginRight;
    const beyond = (offset: number): number => last + (offset * (last - first)) / pixels;
    return {
      ...FRAME,
      height: 230,
      marginLeft,
      marginRight,
      marginBottom: 56,
      x: {
        type: "utc",
        domain: [first, last],
        ticks: pixels / 90,
        label: "Start date",
        ...ALONG_X,
        labelOffset: 52,
      },
      y,
      marks: [
        Plot.rect([band], { y1: "y1", y2: "y2", fill: PALE, fillOpacity: 0.4 }),
        Plot.rect(bins, {
          x1: () => beyond(6),
          x2: (bin: Bin) => beyond(6 + ((marginRight - 8) * bin.percentOfPaths) / tallest),
          y1: "fromBp",
          y2: "toBp",
          fill: PALE,
        }),
        Plot.line(windows, {
          x: times,
          y: windows,
          stroke: COLOURS[hedge],
          marker: windows.length < 3,
        }),
      ],
    };
  };
  return {
    name: `windows-${hedge}`,
    title: `${capitalised(scenario.pnl)} in each window, in bp of notional`,
    legend: [
      { label: hedgeName(hedge, scenario.futures), colour: COLOURS[hedge] },
      { label: "the model's 95% range and distribution", colour: PALE },
    ],
    data,
    plot,
  };
}
