import * as Plot from "@observablehq/plot";
import { plain, significant } from "../../base/format.js";
import type { FrontierView } from "../page-data.js";
import { ALONG_X, ALONG_Y, FRAME, INK, logAxis } from "./style.js";

type Rule = FrontierView["rules"][number];

const DISTINCT_COLOURS = 10;

/** Each rule's cost and risk. A line joins one hedge and band across the frequencies. */
export function frontier({ rules }: FrontierView): Plot.PlotOptions | undefined {
  const points = rules
    .filter(({ meanCostBp, stdDevBp }) => meanCostBp > 0 && stdDevBp > 0)
    .sort((a, b) => a.band - b.band || a.rebalanceSteps - b.rebalanceSteps);
  if (points.length === 0) return undefined;
  const at = { x: "meanCostBp", y: "stdDevBp" };
  const band = (rule: Rule): string => (rule.band > 0 ? `band ${plain(rule.band)}` : "no band");
  const title = (rule: Rule): string =>
    `${rule.label}\ncost ${significant(rule.meanCostBp)} bp, std dev ${significant(rule.stdDevBp)} bp`;
  const bands = [...new Set(points.map(band))];
  const best = points.filter((rule) => rule.best);
  const efficient = points
    .filter((rule) => rule.efficient)
    .sort((a, b) => a.meanCostBp - b.meanCostBp);
  return {
    ...FRAME,
    height: 420,
    x: {
      ...logAxis(
        "Mean trading cost, bp of notional (log scale)",
        points.map((rule) => rule.meanCostBp),
        1.08,
      ),
      ...ALONG_X,
    },
    y: {
      ...logAxis(
        "Standard deviation of the error, bp of notional (log scale)",
        points.map((rule) => rule.stdDevBp),
        2.4,
      ),
      ...ALONG_Y,
    },
    color: {
      legend: true,
      domain: bands,
      ...(bands.length > DISTINCT_COLOURS && { type: "ordinal", scheme: "viridis" }),
    },
    symbol: { legend: true, domain: ["Hdf", "Hd"], range: ["circle", "triangle"] },
    marks: [
      Plot.line(efficient, { ...at, stroke: "#d9dde3", strokeWidth: 9 }),
      Plot.line(points, {
        ...at,
        z: (rule: Rule) => rule.hedge + rule.band,
        stroke: band,
        strokeWidth: 1,
      }),
      Plot.dot(points, { ...at, fill: band, symbol: "hedge", r: 4, title }),
      Plot.dot(best, { ...at, stroke: INK, r: 10 }),
      Plot.text(best, {
        ...at,
        text: (rule: Rule) => `best: ${rule.label}`,
        lineWidth: 16,
        lineAnchor: "top",
        textAnchor: "end",
        dx: -14,
        dy: 12,
        fill: INK,
        stroke: "white",
        fontWeight: "bold",
      }),
    ],
  };
}
