import { portion, significant } from "../../../base/format.js";
import type { ScheduleView, Wording } from "../../page-data.js";
import { capitalised, hedgeName, rebalanced } from "../../text/names.js";
import { barPlot, intervalLegend } from "./bars.js";
import type { Chart } from "./chart.js";
import { type Axis, COLOURS, logAxis } from "./style.js";

/** Beyond this ratio of the longest bar to the shortest, a linear axis would hide the shortest. */
const WIDEST_LINEAR = 200;

/** The standard deviation that each hedge leaves, and its share of the variance. */
export function riskChart(schedule: ScheduleView, wording: Wording): Chart | undefined {
  const data = (["H0", ...wording.hedged] as const).map((hedge) => {
    const { stdDev, stdDevStdErr, varianceRatio } = schedule[hedge];
    return { hedge, stdDevBp: stdDev!, stdDevBpStdErr: stdDevStdErr, varianceRatio };
  });
  if (data[0]!.varianceRatio === null) return undefined;
  const values = data.map(({ stdDevBp }) => stdDevBp);
  const least = Math.min(...values);
  const isLog = least > 0 && Math.max(...values) > WIDEST_LINEAR * least;
  const groups = data.map(({ hedge, stdDevBp, stdDevBpStdErr, varianceRatio }) => ({
    name:
      capitalised(hedgeName(hedge, wording.futures)) +
      (hedge === "H0" ? "" : `: ${portion(varianceRatio)} left`),
    bars: [
      {
        value: stdDevBp,
        stdErr: stdDevBpStdErr,
        text: `${significant(stdDevBp)} bp`,
        colour: COLOURS[hedge],
      },
    ],
  }));
  const log = (most: number): Axis => logAxis([least / 3, ...values], most);
  return {
    name: "risk",
    title: `Standard deviation of ${wording.pnl} ${wording.end}, and the share of its variance that is left, ${rebalanced(schedule)}`,
    legend: intervalLegend(groups),
    data,
    plot: isLog
      ? barPlot(groups, "bp of notional, log scale", log)
      : barPlot(groups, "bp of notional"),
  };
}
