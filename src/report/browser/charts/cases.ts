import type { Hedge } from "../../../hedging/rules.js";
import type { Estimate, Risk, Wording } from "../../page-data.js";
import { hedgeName } from "../../text/names.js";
import { barPlot, intervalLegend } from "./bars.js";
import type { Chart } from "./chart.js";
import type { Measure } from "./measures.js";
import { COLOURS, PALE } from "./style.js";

/** More bars than this would not be read. The CSV file has them all. */
const MOST_CASES = 40;

export interface Case {
  readonly name: string;
  readonly hedges: readonly (readonly [Hedge, Estimate])[];
}

/** A group of bars for each case: one for each hedge, and in a replay the model's below it. */
export function casesChart(
  cases: readonly Case[],
  measure: Measure,
  wording: Wording,
  circumstances: string,
): Chart | undefined {
  const entries = cases.map(({ name, hedges }) =>
    hedges.flatMap(([hedge, view]) => {
      const label = hedgeName(hedge, wording.futures);
      const sources: [source: string, Risk, label: string, colour: string][] = view.predicted
        ? [
            ["history", view, `${label} on history`, COLOURS[hedge]],
            ["model", view.predicted, "in the model", PALE],
          ]
        : [["model", view, label, COLOURS[hedge]]];
      return sources.flatMap(([source, risk, label, colour]) => {
        const [value, stdErr] = measure.of(risk);
        return value === null ? [] : { name, hedge, source, value, stdErr, label, colour };
      });
    }),
  );
  const all = entries.flat();
  if (all.length === 0) return undefined;
  const unit = measure.unitFor(all);
  const groups = entries.slice(0, MOST_CASES).map((own, index) => ({
    name: cases[index]!.name,
    bars: own.map(({ value, stdErr, colour }) => ({
      value: unit.scale * value,
      stdErr: stdErr && unit.scale * stdErr,
      text: unit.format(value),
      colour,
    })),
  }));
  const first = cases.length > MOST_CASES ? ` (the first ${MOST_CASES} of ${cases.length})` : "";

  return {
    name: "comparison",
    title: `${measure.title(wording.pnl)} ${wording.end}, ${circumstances}${first}`,
    legend: [
      ...new Map(all.map(({ label, colour }) => [label, { label, colour }])).values(),
      ...intervalLegend(groups),
    ],
    data: all.map(({ name, hedge, source, value, stdErr }) => ({
      name,
      hedge,
      source,
      [measure.column]: value,
      [`${measure.column}StdErr`]: stdErr,
    })),
    plot: barPlot(groups, unit.name),
  };
}
