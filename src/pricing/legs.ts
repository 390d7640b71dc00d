import { effectiveRate, type Market } from "../model/effective-rate.js";
import { type Exponent, rollBack, UNIT_PAYOFF } from "../model/exponent.js";
import type { Economy, PerEconomy } from "../model/model.js";
import { transition } from "../model/transition.js";
import type { Leg, Period } from "./swap.js";

/** The leg that compounds each economy's rate. */
export const FLOATING_LEG: Readonly<Record<Economy, Leg>> = { domestic: "I1", foreign: "I2" };

/** The weights of (∫rd, ∫rf) in a leg's discounted payoff, inside or before its period. */
export function legWeights(
  discounting: PerEconomy<number>,
  leg: Leg,
  accruing: boolean,
): PerEconomy<number> {
  return {
    domestic: Number(accruing && leg === "I1") - discounting.domestic,
    foreign: Number(accruing && leg === "I2") - discounting.foreign,
  };
}

/** The logarithm of each leg's value at `time`, without the interest that has already accrued. */
export function legExponents(market: Market, period: Period, time: number): Record<Leg, Exponent> {
  const discounting = effectiveRate(market);
  const from = Math.max(period.start, time);
  const accrual = transition(market.model, from, period.end);
  const wait = transition(market.model, time, from);
  const spread = -discounting.integratedSpread(time, period.end);
  const exponent = (leg: Leg): Exponent => {
    const atStart = rollBack(UNIT_PAYOFF, accrual, legWeights(discounting, leg, true), spread);
    return rollBack(atStart, wait, legWeights(discounting, leg, false));
  };
  return { I1: exponent("I1"), I2: exponent("I2"), I3: exponent("I3") };
}
