// A summary row's figures as text.
import { money, portion, significant, withError } from "../../base/format.js";
import { inBp, NOISE_BP, stdDevBpStdErr, type SummaryRow } from "../../studies/summary.js";

/** Below this a notional is a unit of account, and amounts of currency say less than bp do. */
const SMALLEST_REAL_NOTIONAL = 10_000;

export function hasRealNotional({ notional }: SummaryRow): boolean {
  return notional >= SMALLEST_REAL_NOTIONAL;
}

export function withoutNoise(bp: number): number {
  return Math.abs(bp) < NOISE_BP ? 0 : bp;
}

/** For a sentence: "55.1 bp (USD 551,000)". */
export function spoken(amount: number, row: SummaryRow): string {
  const bp = withoutNoise(inBp(amount, row));
  const inCurrency = bp !== 0 && hasRealNotional(row) ? ` (${money(amount, row.currency)})` : "";
  return `${significant(bp)} bp${inCurrency}`;
}

/** For a table in bp. */
export function bpCell(
  amount: number | null | undefined,
  row: SummaryRow,
  stdErr?: number | null,
): string {
  if (amount === null || amount === undefined) return significant(null);
  return withError(withoutNoise(inBp(amount, row)), stdErr && withoutNoise(inBp(stdErr, row)));
}

export function stdDevCell(row: SummaryRow): string {
  return row.stdDevBp !== null && row.stdDevBp < NOISE_BP
    ? "0"
    : withError(row.stdDevBp, stdDevBpStdErr(row));
}

export function costCell(row: SummaryRow): string {
  return bpCell(row.meanCost, row, row.meanCostStdErr);
}

export function varianceLeftCell({
  hedge,
  varianceRatio,
  varianceRatioStdErr,
}: SummaryRow): string {
  return hedge === "H0" && varianceRatio ? "100%" : portion(varianceRatio, varianceRatioStdErr);
}

/** Explains the signs that these rows use. */
export function keyTo(rows: readonly (readonly string[])[]): string {
  const text = rows.flat().join("\n");
  const signs = [
    ...(text.includes("±") ? ["± is one standard error"] : []),
    ...(text.includes(" ppm") ? ["ppm is parts per million"] : []),
    "1 bp is 0.01% of the notional",
  ];
  return `${signs.join("; ")}.`;
}
