// What volatility adds to prices that a curve alone would give. Neither depends on the curve.
import { dynamicsOf } from "../model/dynamics.js";
import { excessOverForward } from "../model/mean-path.js";
import type { Economy, Model } from "../model/model.js";
import { futuresPayoff, type Payoff, randomExponent } from "./payoff.js";
import type { PaidPeriod, Period } from "./swap.js";

/** The logarithm of the price on a curve of zeros, where growth and discount factors are all 1. */
function convexity(model: Model, economy: Economy, payoff: Payoff): number {
  const { start, end, payment, discounting } = payoff;
  const dynamics = dynamicsOf(model);
  const excess = excessOverForward(dynamics, economy);
  return (
    excess.integral(Math.max(start, 0), Math.max(end, 0)) -
    discounting[economy] * excess.integral(0, payment) +
    randomExponent(dynamics, payoff, 0).constant
  );
}

/** The logarithm of 1 + δF over the curve's own growth in the period. */
export function futuresConvexity(model: Model, economy: Economy, period: Period): number {
  return convexity(model, economy, futuresPayoff(period, economy));
}

/**
 * The logarithm of a compounded coupon's value, under its own currency's collateral, over the curve's
 * growth times its discount factor. It is zero if the coupon is paid as its period ends.
 */
export function lagConvexity(model: Model, economy: Economy, period: PaidPeriod): number {
  const accrual = futuresPayoff(period, economy);
  const discounting = { ...accrual.discounting, [economy]: 1 };
  return convexity(model, economy, { ...accrual, payment: period.payment, discounting });
}
