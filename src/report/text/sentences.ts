// Results in words, the same in the terminal and in the report.
import { percent, plain, significant, withError } from "../../base/format.js";
import type { Backtest, Schedule } from "../../compiler/backtest.js";
import { grossNotional, lastDate } from "../../pricing/swap.js";
import type { FrontierRow } from "../../studies/frontier.js";
import type { RebalancingRow } from "../../studies/rebalancing.js";
import { NOISE_BP, type SummaryRow } from "../../studies/summary.js";

/** In a replay a par swap is `restruck` in every window, so its rate is not named. */
export function describeTrade({ swaps, model }: Backtest, restruck = false): string {
  const notional = `${model.domestic.currency} ${plain(grossNotional(swaps))}`;
  const years = Number(lastDate(swaps).toPrecision(4));
  if (swaps.length > 1)
    return `a book of ${swaps.length} swaps of up to ${years}Y, gross notional ${notional}`;
  const { side, gamma, fixedRate } = swaps[0]!;
  const kind = gamma === 0 ? "swap" : `differential swap (γ = ${gamma})`;
  const rate = restruck ? "" : ` at ${(100 * fixedRate).toFixed(4)}%`;
  return `${years}Y ${side} ${kind}${rate}, notional ${notional}`;
}

export function describeCollateral({ collateral, model }: Backtest): string {
  const { beta, currency, convention } = collateral;
  const posted = `${plain(100 * beta)}% collateralised in ${model[currency].currency}`;
  if (currency === "domestic")
    return `${posted}, the domestic currency, so the convention (${convention}) plays no part`;
  return convention === "foreign-rate"
    ? `${posted}, foreign-rate convention (collateral earns the foreign rate; FX carry is left out)`
    : `${posted}, fx-swapped convention (collateral earns the domestic rate plus basis, as FX carry counts)`;
}

function describeSchedule({ rebalance }: Pick<Schedule, "rebalance">): string {
  if (rebalance === "never") return "never rebalanced";
  return /^\d/.test(rebalance)
    ? `rebalanced every ${rebalance.replace(/^1 /, "")}`
    : `rebalanced ${rebalance}`;
}

/** The schedule that speaks for a scenario: weekly, as in the paper, if it has that one. */
export function headlineSchedule(schedules: readonly Schedule[]): number {
  return Math.max(
    0,
    schedules.findIndex(({ rebalance }) => rebalance === "weekly"),
  );
}

/** For the H0, Hd and Hdf rows of one frequency. */
export function describeFinding(rows: readonly SummaryRow[], foreignCurrency: string): string {
  const [H0, Hd, Hdf] = rows as [SummaryRow, SummaryRow, SummaryRow];
  if (H0.stdDevBp === null) return "One path has no variance to measure.";
  if (H0.stdDevBp < NOISE_BP)
    return "There is no risk to hedge: the unhedged result is the same on every path.";
  const effect = (before: SummaryRow, after: SummaryRow, of: string): string => {
    if (before.stdDevBp! < NOISE_BP || after.variance === before.variance) return "add nothing";
    const ratio = after.variance! / before.variance!;
    return ratio < 1
      ? `remove ${percent(1 - ratio)} of ${of}`
      : `multiply ${of} by ${significant(ratio)}`;
  };
  const [unhedged, domestic, both] = rows.map((row) => significant(row.stdDevBp));
  return (
    `With the hedge ${describeSchedule(Hd)}, ${H0.currency} futures ${effect(H0, Hd, "the variance")} and ` +
    `${foreignCurrency} futures ${effect(Hd, Hdf, "what is left")}: the error's standard deviation goes ` +
    `from ${unhedged} bp of notional to ${domestic} bp, then to ${both} bp.`
  );
}

/** The range of the results over a study's scenarios and frequencies. Empty if there is none. */
export function describeStudy(summary: readonly SummaryRow[], scenarios: number): string {
  const ranges = (["Hd", "Hdf"] as const).map((hedge) =>
    summary
      .filter((row) => row.hedge === hedge && row.varianceRatio !== null)
      .sort((a, b) => a.varianceRatio! - b.varianceRatio!),
  );
  const worst = ranges[0]!.at(-1);
  if (scenarios < 2 || !worst) return "";
  const [alone, both] = ranges.map(
    (rows) =>
      `${significant(rows[0]!.varianceRatio, 2)} to ${significant(rows.at(-1)!.varianceRatio, 2)}`,
  );
  return (
    `Across ${plain(scenarios)} scenarios, ${worst.currency} futures alone leave ${alone} times the unhedged variance, ` +
    `the most in "${worst.scenario}". With foreign futures too, they leave ${both} times it.`
  );
}

/** Empty if there is nothing to say of this hedge. */
export function describeRebalancing(row: RebalancingRow): string {
  const { hedge, order, orderStdErr, floorBp, floorBpStdErr, toleranceBp, rebalance } = row;
  const parts: string[] = [];
  if (order !== null)
    parts.push(
      `the error grows as the interval to the power ${(Math.round(100 * order) / 100 + 0).toFixed(2)} ± ${Math.max(orderStdErr!, 0.01).toFixed(2)}`,
    );
  if (floorBp)
    parts.push(`no frequency takes it below a floor of ${withError(floorBp, floorBpStdErr)} bp`);
  if (toleranceBp !== null) {
    parts.push(
      rebalance === null
        ? `none of these schedules keeps its standard deviation within ${toleranceBp} bp`
        : `the least frequent schedule with a standard deviation within ${toleranceBp} bp is ${/^\d/.test(rebalance) ? "every " : ""}${rebalance}`,
    );
  }
  return parts.length > 0 ? `${hedge}: ${parts.join("; ")}.` : "";
}

export function describeRule(rule: FrontierRow): string {
  if (rule.hedge === "H0") return "no hedge";
  return `${rule.hedge} ${describeSchedule(rule)}${rule.band > 0 ? ` with a band of ${plain(rule.band)}` : ""}`;
}

/** For the rules of one group. */
export function describeBestRule(rules: readonly FrontierRow[]): string {
  const [best, next] = rules.toSorted((a, b) => a.scoreBp - b.scoreBp) as [
    FrontierRow,
    FrontierRow,
  ];
  const margin = next.scoreBp - best.scoreBp;
  const isClear =
    margin > 2 * Math.hypot(best.scoreBpStdErr ?? Infinity, next.scoreBpStdErr ?? Infinity);
  return (
    `At a risk aversion of ${best.riskAversion}, the best rule is ${describeRule(best)}: it costs ` +
    `${significant(best.meanCostBp)} bp and leaves a standard deviation of ${significant(best.stdDevBp)} bp. ` +
    `Next is ${describeRule(next)}, ${significant(margin, 2)} bp worse${isClear ? "" : ", which may be noise"}.`
  );
}
