// How heavy the model's tails are. Every amount is a sum of lognormal terms, so the variance of
// their logarithms says in advance whether a sample can have seen the paths that matter.
import { counted, plain, significant } from "../base/format.js";
import type { Backtest } from "../compiler/backtest.js";
import { endTime } from "../compiler/grid.js";
import { dynamicsOf } from "../model/dynamics.js";
import { effectiveRate, type EffectiveRate } from "../model/effective-rate.js";
import { LEG_RATE, legPayoff, randomExponent } from "../pricing/payoff.js";
import { type CashFlow, LEGS, netCashFlows } from "../pricing/swap.js";

/** The log-variance grows with the payment's date and the period's length, so these two bound the rest. */
function riskiestFlows({ swaps }: Backtest): CashFlow[] {
  const flows = netCashFlows(swaps).filter((flow) => LEGS.some((leg) => flow[leg] !== 0));
  if (flows.length === 0) return [];
  const longest = flows.reduce((a, b) => (b.end - b.start >= a.end - a.start ? b : a));
  return [flows.at(-1)!, longest];
}

/** The largest variance of the logarithm of any leg's discounted payoff, as known at `time`. */
function ofLegs(backtest: Backtest, discounting: EffectiveRate, time: number): number {
  const dynamics = dynamicsOf(backtest.model);
  const variances = riskiestFlows(backtest).flatMap((flow) =>
    LEGS.filter((leg) => flow[leg] !== 0 || !LEG_RATE[leg]).map((leg) => {
      const payoff = legPayoff(flow, leg, discounting);
      const leftAt = (from: number): number => 2 * randomExponent(dynamics, payoff, from).constant;
      return leftAt(0) - leftAt(time);
    }),
  );
  return Math.max(0, ...variances);
}

/** Of the discounted cash flows, which `validate` averages. */
export function payoffLogVariance(backtest: Backtest): number {
  return ofLegs(backtest, effectiveRate(backtest), Infinity);
}

/** Of the terms of a backtest's error: cash that grows at the funding rate to the end, and the legs. */
export function errorLogVariance(backtest: Backtest): number {
  const end = endTime(backtest);
  const discounting = effectiveRate(backtest);
  const cash = legPayoff({ start: end, end, payment: end }, "I3", discounting);
  const ofCash = 2 * randomExponent(dynamicsOf(backtest.model), cash, 0).constant;
  const undiscounted = { ...discounting, domestic: 0, foreign: 0, basis: 0 };
  return Math.max(ofCash, ofLegs(backtest, undiscounted, end), ofLegs(backtest, discounting, end));
}

/** Before a mean's 95% interval holds, Cochran's rule asks for this many paths per squared skewness. */
const COCHRAN = 25;
/** Tails that ask for fewer paths than this are light: any sample so small is rough. */
const LIGHT_TAIL_PATHS = 500;
/** No run reaches more paths than this. */
const MOST_PATHS = 1e10;

function heavyTails(
  what: string,
  logVariance: number,
  skewSquared: number,
  paths: number,
): string | false {
  const needed = COCHRAN * skewSquared;
  if (needed <= Math.max(paths, LIGHT_TAIL_PATHS)) return false;
  const remedy =
    needed <= MOST_PATHS
      ? `It takes about ${plain(Number(needed.toPrecision(2)))} paths`
      : "No run has enough; shorten the maturity, lower a volatility or raise a mean reversion";
  return (
    `the model's tails are too heavy for ${counted(paths, "path")}: the logarithm of a payment has ` +
    `a variance of ${significant(logVariance, 2)}, so rare paths decide ${what}, and standard errors ` +
    `come out too small. ${remedy}`
  );
}

/** An error is like a normal times a lognormal, so its square's moments go as 1, 3w and 15w³. */
export function heavyErrors(backtest: Backtest, paths: number): string | false {
  const logVariance = errorLogVariance(backtest);
  const w = Math.exp(4 * logVariance);
  const skewSquared = (15 * w ** 3 - 9 * w + 2) ** 2 / (3 * w - 1) ** 3;
  return heavyTails("the variances", logVariance, skewSquared, paths);
}

/** A discounted payment is lognormal. */
export function heavyPayoffs(backtest: Backtest, paths: number): string | false {
  const logVariance = payoffLogVariance(backtest);
  const w = Math.exp(logVariance);
  return heavyTails("the simulated value", logVariance, (w + 2) ** 2 * (w - 1), paths);
}
