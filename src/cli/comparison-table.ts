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

/** H0 is the same at every frequency, and Hdf is Hd where nothing is foreign: each is told once. */
function distinct(rows: readonly ComparisonRow[]): ComparisonRow[] {
  const differing = rows.filter((row) => row.varianceDifference || row.meanDifference);
  const keyOf = (row: ComparisonRow): string =>
    `${row.varianceDifference} ${row.meanDifference} ${row.scenario}`;
  return groupBy(differing, keyOf).map(([first]) => first!);
}

function inBpSquared(row: ComparisonRow): string {
  const scale = inBp(1, row) ** 2;
  const { varianceDifference: value, varianceDifferenceStdErr: stdErr } = row;
  return withError(value && scale * value, stdErr && scale * stdErr);
}

function relativeChange({ baselineVariance, varianceDifference }: ComparisonRow): string {
  return baselineVariance
    ? `${significant((100 * varianceDifference!) / baselineVariance)}%`
    : MISSING;
}

function amount(row: ComparisonRow, name: "meanDifference" | "meanCostDifference"): string {
  const stdErr = row[`${name}StdErr`];
  return withError(inBp(row[name], row), stdErr && inBp(stdErr, row));
}

function headline(rows: readonly ComparisonRow[]): string {
  const count = (sign: number): number => rows.filter((row) => sign * zScore(row) > Z_95).length;
  const { baseline, paths, varianceDifferenceStdErr } = rows[0]!;
  if (varianceDifferenceStdErr === null)
    return `These differences from ${baseline} have no standard errors, which take independent paths.`;
  const fewest = rows.reduce((least, row) => Math.min(least, row.paths), paths);
  return (
    `Against ${baseline}, on ${rows.every((row) => row.paths === fewest) ? "" : "at least "}${counted(fewest, "path")}, ` +
    `the variance is clearly lower in ${count(-1)} of ${counted(rows.length, "comparison")} and ` +
    `clearly higher in ${count(+1)}.`
  );
}

export function formatComparison(
  scenarios: readonly Scenario[],
  all: readonly ComparisonRow[],
): string {
  if (all.length === 0)
    return "No other scenario shares a rebalancing frequency with the baseline.";
  const rows = distinct(all);
  if (rows.length === 0) return `Every scenario has the same errors as ${all[0]!.baseline}.`;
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
      ["variance, bp²", inBpSquared],
      ["change", relativeChange],
      ["z", (row) => (row.varianceDifferenceStdErr ? significant(zScore(row), 2) : MISSING)],
      ["mean, bp", (row) => amount(row, "meanDifference")],
      ...when(
        rows.some((row) => row.meanCostDifference !== 0),
        ["cost, bp", (row: ComparisonRow) => amount(row, "meanCostDifference")] as const,
      ),
    ],
  );
  const title = `Each scenario less the baseline, for ${whosePnl(scenarios)}`;
  const note = [
    "± is one standard error, z is the variance's difference in standard errors, and bp are of the scenario's notional. Hedges that do not differ are left out.",
    ...when(
      rows.length > ROWS_SHOWN,
      `These are the ${ROWS_SHOWN} clearest; --json gives them all.`,
    ),
  ].join(" ");
  return `${wrap(headline(rows))}\n\n${formatTable({ ...table, title, note })}`;
}
