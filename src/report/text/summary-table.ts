import { significant, withError } from "../../base/format.js";
import type { FrontierRow } from "../../studies/frontier.js";
import { type Column, type TextTable, textTable } from "./table.js";
import { describeRule } from "./sentences.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "../../studies/summary.js";

export { type Column, type TextTable, textTable };

function bpWithError(row: SummaryRow, value: number, stdErr: number | null): string {
  return withError(inBp(value, row), stdErr === null ? null : inBp(stdErr, row));
}

const LABELS: Column<SummaryRow>[] = [
  ["hedge", (row) => row.hedge],
  ["rebalance", (row) => (row.hedge === "H0" ? "" : row.rebalance)],
];

/** H0 once, since it never rebalances; then Hd and Hdf at each frequency. */
function byHedge(rows: readonly SummaryRow[]): SummaryRow[] {
  return [rows[0]!, ...["Hd", "Hdf"].flatMap((hedge) => rows.filter((row) => row.hedge === hedge))];
}

/** One scenario's errors. */
export function errorTable(rows: readonly SummaryRow[]): TextTable {
  return textTable(byHedge(rows), LABELS, [
    [`std dev, ${rows[0]!.currency}`, (row) => significant(row.stdDev)],
    ["std dev, bp", (row) => withError(row.stdDevBp, stdDevBpStdErr(row))],
    ["mean, bp", (row) => bpWithError(row, row.mean, row.meanStdErr)],
    ["VaR 99%, bp", (row) => significant(inBp(row.valueAtRisk99, row))],
    ["ES 99%, bp", (row) => significant(inBp(row.expectedShortfall99, row))],
    ["variance / H0", (row) => withError(row.varianceRatio, row.varianceRatioStdErr)],
  ]);
}

/** One scenario's trading, if it was followed. */
export function tradingTable(rows: readonly SummaryRow[]): TextTable | undefined {
  const traded = byHedge(rows).slice(1);
  if (traded[0]!.turnover === null) return undefined;
  return textTable(traded, LABELS, [
    ["cost, bp", (row) => bpWithError(row, row.meanCost, row.meanCostStdErr)],
    ["contracts traded", (row) => significant(row.turnover)],
    ["trades", (row) => significant(row.trades)],
    ["largest position", (row) => significant(row.largestPosition)],
  ]);
}

const RULES_SHOWN = 6;

/** The best of one group's rules. */
export function ruleTable(rules: readonly FrontierRow[]): TextTable {
  return textTable(
    rules.toSorted((a, b) => a.scoreBp - b.scoreBp).slice(0, RULES_SHOWN),
    [["rule", describeRule]],
    [
      ["cost, bp", (rule) => significant(rule.meanCostBp)],
      ["std dev, bp", (rule) => significant(rule.stdDevBp)],
      [
        `cost + ${rules[0]!.riskAversion} × std dev, bp`,
        (rule) => withError(rule.scoreBp, rule.scoreBpStdErr),
      ],
    ],
  );
}
