import type { Backtest } from "../compiler/backtest.js";
import { endTime, totalSteps } from "../compiler/grid.js";
import { SAME_DATE, type Swap } from "../pricing/swap.js";
import type { Finding } from "./findings.js";
import { LIMITS } from "./limits.js";

/** The years until each distinct period ends, or until `last`, added up until they pass `enough`. */
function periodYears(swaps: readonly Swap[], last: number, enough: number): number {
  const startsByEnd = new Map<number, Set<number>>();
  let years = 0;
  for (const { dates } of swaps) {
    for (let index = 1; index < dates.length && years <= enough; index++) {
      const start = Math.round(dates[index - 1]! / SAME_DATE);
      const end = Math.round(dates[index]! / SAME_DATE);
      const starts = startsByEnd.get(end) ?? new Set();
      if (starts.has(start)) continue;
      startsByEnd.set(end, starts.add(start));
      years += Math.min(dates[index]!, last);
    }
  }
  return years;
}

/** Whether the backtest is past a limit. It needs the swaps' dates, but not their rates. */
export function sizeProblems(backtest: Backtest): Finding[] {
  const { swaps, hedge, stepsPerYear } = backtest;
  const steps = totalSteps(backtest);
  if (steps > LIMITS.steps) {
    const message = `must give at most ${LIMITS.steps} steps to maturity (got ${steps})`;
    return [{ key: "simulation.stepsPerYear", message }];
  }
  const datesPerYear = hedge.rebalance.reduce((sum, s) => sum + stepsPerYear / s.rebalanceSteps, 0);
  const mostYears = LIMITS.periodDates / Math.min(datesPerYear, stepsPerYear);
  if (periodYears(swaps, endTime(backtest), mostYears) <= mostYears) return [];
  const message =
    `must give at most ${LIMITS.periodDates} unpaid periods, summed over the rebalancing dates; ` +
    "rebalance less often, or set a nearer simulation.horizon";
  return [{ key: "hedge.rebalance", message }];
}
