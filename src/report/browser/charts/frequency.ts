import * as Plot from "@observablehq/plot";
import { significant } from "../../../base/format.js";
import { Z_95 } from "../../../statistics/figure.js";
import type { ScenarioView } from "../../page-data.js";
import { when } from "../../text/table.js";
import type { Chart } from "./chart.js";
import { COLOURS, frame, hedgeLegend, INK, logAxis, tick } from "./style.js";

/** Risk against the rebalancing interval, on log scales, where a power law is a straight line. */
export function frequencyChart(
  scenario: ScenarioView,
  toleranceBp: number | null,
): Chart | undefined {
  const { schedules, floor, hedged, pnl } = scenario;
  const periodic = schedules
    .filter(({ rebalance }) => rebalance !== "never")
    .sort((a, b) => a.days - b.days);
  const data = hedged.flatMap((hedge) =>
    periodic.flatMap(({ rebalance, days, [hedge]: { stdDev, stdDevStdErr } }) =>
      stdDev ? { hedge, rebalance, days, stdDevBp: stdDev, stdDevBpStdErr: stdDevStdErr } : [],
    ),
  );
  if (periodic.length < 2 || data.length === 0) return undefined;
  const points = data.map(({ hedge, days, stdDevBp, stdDevBpStdErr }) => {
    const half = Z_95 * (stdDevBpStdErr ?? 0);
    const low = Math.max(stdDevBp - half, stdDevBp / 10);
    return { days, stdDevBp, low, high: stdDevBp + half, colour: COLOURS[hedge] };
  });
  // The legend names these, since a label beside one would lie on a curve.
  const levels = [
    ...when(floor, {
      value: floor!,
      colour: COLOURS.Hd,
      label: `floor of Hd, ${significant(floor)} bp`,
    }),
    ...when(toleranceBp, {
      value: toleranceBp!,
      colour: INK,
      label: `tolerance, ${tick(toleranceBp ?? 0)} bp`,
    }),
  ];
  const y = logAxis([
    ...points.flatMap(({ low, high }) => [low, high]),
    ...levels.map(({ value }) => value),
  ]);
  const days = periodic.map((each) => each.days);
  const line = { x: "days", z: "colour" };
  return {
    name: "rebalancing",
    title: `Standard deviation of ${pnl}, in bp of notional (log scale)`,
    legend: [
      ...hedgeLegend(hedged, scenario),
      ...levels.map((level) => ({ ...level, line: "dashed" as const })),
    ],
    data,
    plot: (width) => ({
      ...frame(width, y, "Trading days between rebalancings", (most) => logAxis(days, most, 1.1)),
      color: { type: "identity" },
      marks: [
        Plot.ruleY(levels, { y: "value", stroke: "colour", strokeDasharray: "5 4" }),
        Plot.areaY(points, { ...line, y1: "low", y2: "high", fill: "colour", fillOpacity: 0.2 }),
        Plot.line(points, {
          ...line,
          y: "stdDevBp",
          stroke: "colour",
          marker: "dot",
          // Hd is the wider, so that it shows where the two coincide.
          strokeWidth: ({ colour }) => (colour === COLOURS.Hd ? 2.6 : 1.6),
        }),
      ],
    }),
  };
}
