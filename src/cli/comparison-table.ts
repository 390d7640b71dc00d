import { counted, MISSING, significant, withError } from "../base/format.js";
import { whosePnl } from "../report/text/names.js";
import { textTable, when } from "../report/text/table.js";
import type { Scenario } from "../scenario/scenario.js";
import { Z_95 } from "../statistics/figure.js";
import type { ComparisonRow } from "../studies/comparison.js";
import { groupBy } from "../studies/labels.js";
import { inBp } from "../studies/summary.js";
import { formatTable, wrap } from "./terminal.js";

const ROWS_SHOWN = 30;

/** The difference in variance, in standard errors. */
function zScore({ varianceDifference, varianceDifferenceStdErr }: ComparisonRow): number {
  return varianceDifferenceStdErr ? varianceDifference! / varianceDifferenceStdErr : 0;
}

function verdict(row: ComparisonRow): string {
  if (row.varianceDifferenceStdErr === null) return MISSING;
  if (row.varianceDifference === 0) return "same";
  if (Math.abs(zScore(row)) <= Z_95) return "unclear";
  return zScore(row) < 0 ? "lower" : "higher";
}

function varianceChange(row: ComparisonRow): string {
  const {
    baselineVariance: base,
    varianceDifference: change,
    varianceDifferenceStdErr: stdErr,
  } = row;
  return base ? withError((100 * change!) / base, stdErr && (100 * stdErr) / base) : MISSING;
}

function amount(row: ComparisonRow, name: "meanDifference" | "meanCostDifference"): string {
  const stdErr = row[`${name}StdErr`];
  return withError(inBp(row[name], row), stdErr && inBp(stdErr, row));
}

function headline(rows: readonly ComparisonRow[]): string {
  const count = (word: string): number => rows.filter((row) => verdict(row) === word).length;
  const { baseline, paths, varianceDifferenceStdErr } = rows[0]!;
  if (varianceDifferenceStdErr === null)
    return `These differences from ${baseline} have no standard errors, which take independent paths.`;
  const fewest = rows.reduce((least, row) => Math.min(least, row.paths), paths);
  return (
    `Against ${baseline}, on ${rows.every((row) => row.paths === fewest) ? "" : "at least "}${counted(fewest, "path")}, ` +
    `the variance is clearly lower in ${count("lower")} of ${counted(rows.length, "comparison")} and ` +
    `clearly higher in ${count("higher")}.`
  );
}

export function formatComparison(
  scenarios: readonly Scenario[],
  all: readonly ComparisonRow[],
): string {
  if (all.length === 0)
    return "No other scenario shares a rebalancing frequency with the baseline.";
  // H0 is the same at every frequency.
  const rows = groupBy(all, (row) => (row.hedge === "H0" ? row.scenario : row)).map(
    ([first]) => first!,
  );
  const clearest = new Set(
    rows.toSorted((a, b) => Math.abs(zScore(b)) - Math.abs(zScore(a))).slice(0, ROWS_SHOWN),
  );
  const table = textTable<ComparisonRow>(
    rows.filter((row) => clearest.has(row)),
    [
      ["scenario", (row) => row.scenario],
      ["hedge", (row) => (row.hedge === "H0" ? "H0" : `${row.hedge} ${row.rebalance}`)],
    ],
    [
      ["variance, %", varianceChange],
      ["z", (row) => (row.varianceDifferenceStdErr ? significant(zScore(row), 2) : MISSING)],
      ["risk is", verdict],
      ["mean, bp", (row) => amount(row, "meanDifference")],
      ...when(
        rows.some((row) => row.meanCostDifference !== 0),
        ["cost, bp", (row: ComparisonRow) => amount(row, "meanCostDifference")] as const,
      ),
    ],
  );
  const title = `Each scenario less the baseline, for ${whosePnl(scenarios)}`;
  const note = [
    "The variance's change is in percent of the baseline's, z is that change in standard errors, and bp are of the scenario's notional.",
    ...when(
      rows.length > ROWS_SHOWN,
      `These are the ${ROWS_SHOWN} clearest; --json gives them all.`,
    ),
  ].join(" ");
  return `${wrap(headline(rows))}\n\n${formatTable({ ...table, title, note })}`;
}
