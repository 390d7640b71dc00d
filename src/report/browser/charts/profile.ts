import * as Plot from "@observablehq/plot";
import { significant } from "../../../base/format.js";
import type { Hedge } from "../../../hedging/rules.js";
import type { ProfileView, ScenarioView, ScheduleView } from "../../page-data.js";
import { capitalised } from "../../text/names.js";
import type { Chart } from "./chart.js";
import { COLOURS, frame, INK, linearAxis, MUTED } from "./style.js";

const HEIGHT = 250;

/** Shades of a colour: the wider the range, the paler. */
function shades(colour: string): Record<"outer" | "inner", string> {
  const tints = Plot.scale({ color: { type: "linear", domain: [0, 1], range: ["white", colour] } });
  return { outer: tints.apply(0.2) as string, inner: tints.apply(0.45) as string };
}

function overTime(
  { marks }: ProfileView,
  { timeLabel }: ScenarioView,
  values: readonly number[],
  drawn: () => Plot.Markish[],
): Chart["plot"] {
  const times = marks.map(({ time }) => time);
  return (width) => ({
    ...frame(width, linearAxis(values), timeLabel, (most) => linearAxis(times, most)),
    height: HEIGHT,
    color: { type: "identity" },
    marks: drawn(),
  });
}

/** The quantiles of the running P&L. */
export function fanChart(
  hedge: Hedge,
  schedule: ScheduleView,
  scenario: ScenarioView,
): Chart | undefined {
  const { profile } = schedule[hedge];
  if (!profile) return undefined;
  const { marks } = profile;
  const { outer, inner } = shades(COLOURS[hedge]);
  const extremes = marks.flatMap((mark) => [mark.quantile01Bp, mark.quantile99Bp]);
  return {
    name: `running-pnl-${hedge}`,
    title: `${capitalised(scenario.pnl)} so far with ${scenario.futures[hedge]}, in bp of notional`,
    legend: [
      { label: "median", colour: COLOURS[hedge], line: "solid" },
      { label: "5% to 95%", colour: inner },
      { label: "1% to 99%", colour: outer },
    ],
    data: marks,
    plot: overTime(profile, scenario, extremes, () => [
      Plot.areaY(marks, { x: "time", y1: "quantile01Bp", y2: "quantile99Bp", fill: outer }),
      Plot.areaY(marks, { x: "time", y1: "quantile05Bp", y2: "quantile95Bp", fill: inner }),
      Plot.line(marks, { x: "time", y: "quantile50Bp", stroke: COLOURS[hedge], strokeWidth: 2 }),
    ]),
  };
}

/** The cash that margin has taken by each date, and the peak of each path's over all dates. */
export function fundingChart(
  hedge: Hedge,
  schedule: ScheduleView,
  scenario: ScenarioView,
): Chart | undefined {
  const { profile } = schedule[hedge];
  if (!profile) return undefined;
  const { marks, meanPeakFunding, peakFunding99 } = profile;
  const { outer, inner } = shades(COLOURS[hedge]);

  const heights = [0, peakFunding99, meanPeakFunding, ...marks.map((mark) => mark.funding99Bp)];
  return {
    name: "funding",
    title: `Cash that margin calls have taken from the ${scenario.party}, with ${scenario.futures[hedge]}, in bp of notional`,
    legend: [
      { label: "95% of paths", colour: inner },
      { label: "99% of paths", colour: outer },
      { label: `99% peak, ${significant(peakFunding99)} bp`, colour: INK, line: "dashed" },
      { label: `mean peak, ${significant(meanPeakFunding)} bp`, colour: MUTED, line: "solid" },
    ],
    data: marks,
    plot: overTime(profile, scenario, heights, () => [
      Plot.areaY(marks, { x: "time", y: "funding99Bp", fill: outer }),
      Plot.areaY(marks, { x: "time", y: "funding95Bp", fill: inner }),
      Plot.ruleY([peakFunding99], { stroke: INK, strokeDasharray: "5 4" }),
      Plot.ruleY([meanPeakFunding], { stroke: MUTED }),
    ]),
  };
}
