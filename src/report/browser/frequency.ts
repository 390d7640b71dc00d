import * as Plot from "@observablehq/plot";
import { significant } from "../../base/format.js";
import { Z_95 } from "../../studies/summary.js";
import type { ScenarioView } from "../page-data.js";
import { ALONG_X, ALONG_Y, COLOURS, FRAME, hedgeName, INK, logAxis, tick } from "./style.js";

/** Error against the rebalancing interval, on log scales, where a power law is a straight line. */
export function errorByFrequency(
  { schedules, floor, currencies }: ScenarioView,
  toleranceBp: number | null,
): Plot.PlotOptions | undefined {
  const periodic = schedules
    .filter(({ rebalance }) => rebalance !== "never")
    .sort((a, b) => a.days - b.days);
  const hedges = ["Hd", "Hdf"] as const;
  const points = hedges.flatMap((hedge) =>
    periodic.flatMap(({ days, [hedge]: { stdDev, stdErr } }) => {
      if (!stdDev) return [];
      const band = Z_95 * (stdErr ?? 0);
      const name = hedgeName(hedge, currencies);
      return { name, days, stdDev, low: Math.max(stdDev - band, stdDev / 10), high: stdDev + band };
    }),
  );
  if (periodic.length < 2 || points.length === 0) return undefined;

  const levels = [
    ...(floor
      ? [
          {
            value: floor,
            colour: COLOURS.Hd,
            text: `floor of Hd, ${significant(floor)} bp`,
            dy: 11,
          },
        ]
      : []),
    ...(toleranceBp
      ? [{ value: toleranceBp, colour: INK, text: `tolerance, ${tick(toleranceBp)} bp`, dy: -9 }]
      : []),
  ];
  const x = logAxis(
    "Days between rebalancings (252 a year, log scale)",
    periodic.map(({ days }) => days),
    1.1,
  );
  const heights = [
    ...points.flatMap(({ low, high }) => [low, high]),
    ...levels.map(({ value }) => value),
  ];
  return {
    ...FRAME,
    x: { ...x, ...ALONG_X },
    y: {
      ...logAxis("Standard deviation of the error, bp of notional (log scale)", heights),
      ...ALONG_Y,
    },
    color: {
      legend: true,
      domain: hedges.map((hedge) => hedgeName(hedge, currencies)),
      range: hedges.map((hedge) => COLOURS[hedge]),
    },
    marks: [
      levels.flatMap(({ value, colour, text, dy }) => [
        Plot.ruleY([value], { stroke: colour, strokeDasharray: "5 4" }),
        Plot.text([text], {
          y: [value],
          frameAnchor: "left",
          dx: 6,
          dy,
          fill: colour,
          stroke: "white",
        }),
      ]),
      Plot.areaY(points, {
        x: "days",
        y1: "low",
        y2: "high",
        z: "name",
        fill: "name",
        fillOpacity: 0.2,
      }),
      Plot.line(points, {
        x: "days",
        y: "stdDev",
        stroke: "name",
        marker: "dot",
        // Hd is the wider, so that it shows where the two coincide.
        strokeWidth: ({ name }) => (name === points[0]!.name ? 3.5 : 1.5),
      }),
    ],
  };
}
