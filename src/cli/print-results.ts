import { join } from "node:path";
import { percent, plain, significant, withError } from "../base/format.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import { collateralLabel, groupBy } from "../studies/labels.js";
import type { Results } from "../studies/results.js";
import {
  describeBestRule,
  describeCollateral,
  describeFinding,
  describeRebalancing,
  describeStudy,
  describeTrade,
  headlineSchedule,
} from "../report/text/sentences.js";
import { type SummaryRow, varianceSplits } from "../studies/summary.js";
import { errorTable, ruleTable, textTable, tradingTable } from "../report/text/summary-table.js";
import { formatTable, print, printJson, say, warn, wrap } from "./terminal.js";

const MOST_IN_FULL = 3;
const MOST_LINES = 120;
const MOST_BEST_RULES = 8;

function inFull(
  scenario: Scenario,
  rows: readonly SummaryRow[],
  results: Results,
  isReplay: boolean,
): string {
  const { name, hedge, model } = scenario;
  const first = 3 * headlineSchedule(hedge.rebalance);
  const splits = varianceSplits(rows);
  const shares = textTable(
    splits,
    [["H0's variance", (split) => split.rebalance]],
    [
      ["domestic share", (split) => percent(split.domestic)],
      ["foreign share", (split) => percent(split.foreign)],
      ["residual", (split) => percent(split.residual)],
    ],
  );
  const sample = `${plain(rows[0]!.paths)} ${isReplay ? "windows" : "paths"}`;
  const rebalancing = results.rebalancing
    .filter((row) => row.scenario === name)
    .map(describeRebalancing);
  const tables = [errorTable(rows), splits.length > 0 ? shares : undefined, tradingTable(rows)];
  return [
    wrap(
      `${name}: ${describeTrade(scenario, isReplay)}; ${describeCollateral(scenario)}; ${sample}.`,
    ),
    ...tables.map((table) => table && formatTable(table)),
    [describeFinding(rows.slice(first, first + 3), model.foreign.currency), ...rebalancing]
      .filter(Boolean)
      .map(wrap)
      .join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** A line for each scenario and frequency. */
function inBrief({ summary, rebalancing }: Results): string {
  const lines = Math.min(summary.length / 3, MOST_LINES);
  const triples = Array.from({ length: lines }, (_, line) => summary.slice(3 * line, 3 * line + 3));
  const table = textTable(
    triples,
    [
      ["scenario", ([row]) => row!.scenario],
      ["collateral", ([row]) => collateralLabel(row!)],
      ["rebalance", ([row]) => row!.rebalance],
    ],
    [
      ["H0, bp", ([row]) => significant(row!.stdDevBp)],
      ["Hd, bp", ([, row]) => significant(row!.stdDevBp)],
      ["Hdf, bp", ([, , row]) => significant(row!.stdDevBp)],
      ["variance Hd / H0", ([, row]) => withError(row!.varianceRatio, row!.varianceRatioStdErr)],
      ["variance Hdf / H0", ([, , row]) => withError(row!.varianceRatio, row!.varianceRatioStdErr)],
    ],
  );
  const more = summary.length / 3 - lines;
  const choices = textTable(
    groupBy(rebalancing, (row) => row.scenario).slice(0, MOST_LINES),
    [
      [`least frequent within ${rebalancing[0]!.toleranceBp} bp`, ([row]) => row!.scenario],
      ["Hd", ([row]) => row!.rebalance ?? "none"],
      ["Hdf", ([, row]) => row!.rebalance ?? "none"],
    ],
    [],
  );
  return [
    "Standard deviation of the error in bp of notional, and the share of the variance that is left:",
    formatTable(table) + (more > 0 ? `\n… and ${more} more lines in summary.csv` : ""),
    ...(rebalancing[0]!.toleranceBp === null ? [] : [formatTable(choices)]),
  ].join("\n\n");
}

export interface Printing {
  readonly out: string;
  readonly json?: boolean;
  readonly isReplay?: boolean;
  /** The warnings that have been printed already. */
  readonly warned?: readonly string[];
}

export function printResults(
  study: Study,
  results: Results,
  { out, json, isReplay = false, warned = study.warnings }: Printing,
): void {
  const { summary, rebalancing, frontier, warnings } = results;
  if (json) printJson({ summary, rebalancing, frontier, warnings });
  else {
    const rows = groupBy(summary, (row) => row.scenario);
    const groups = groupBy(frontier, (rule) => rule.group).slice(0, MOST_BEST_RULES);
    print(
      ...(rows.length > MOST_IN_FULL
        ? [inBrief(results)]
        : study.scenarios.map((scenario, index) =>
            inFull(scenario, rows[index]!, results, isReplay),
          )),
      ...groups.map((rules) =>
        wrap((groups.length > 1 ? `${rules[0]!.group}: ` : "") + describeBestRule(rules)),
      ),
      groups.length === 1 ? formatTable(ruleTable(groups[0]!)) : undefined,
      wrap(describeStudy(summary, rows.length)),
    );
  }
  warnings.filter((warning) => !warned.includes(warning)).forEach(warn);
  say(`${json ? "" : "\n"}Results are in ${out}; open ${join(out, "report.html")} for the charts.`);
}
