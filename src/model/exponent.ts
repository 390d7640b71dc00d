import type { PerEconomy } from "./model.js";
import type { Transition } from "./transition.js";

/** The logarithm of a price: constant + domestic·rd + foreign·rf. */
export interface Exponent extends PerEconomy<number> {
  readonly constant: number;
}

export const UNIT_PAYOFF: Exponent = { constant: 0, domestic: 0, foreign: 0 };

/**
 * log E[exp(weights·(∫rd, ∫rf) + shift + later(rd', rf'))] as a function of the rates at the start
 * of the interval: the mean plus half the variance. Every leg, bond and futures is built from it.
 */
export function rollBack(
  later: Exponent,
  { domestic, foreign, covariance }: Transition,
  weights: PerEconomy<number>,
  shift = 0,
): Exponent {
  const { domestic: kd, foreign: kf } = later;
  const { domestic: wd, foreign: wf } = weights;
  const rd = covariance[0]!;
  const id = covariance[1]!;
  const rf = covariance[2]!;
  const jf = covariance[3]!;
  const halfVariance =
    kd * ((kd * rd[0]!) / 2) +
    wd * (kd * id[0]! + (wd * id[1]!) / 2) +
    kf * (kd * rf[0]! + wd * rf[1]! + (kf * rf[2]!) / 2) +
    wf * (kd * jf[0]! + wd * jf[1]! + kf * jf[2]! + (wf * jf[3]!) / 2);
  const mean =
    kd * domestic.rateDrift +
    wd * domestic.integralDrift +
    kf * foreign.rateDrift +
    wf * foreign.integralDrift;
  return {
    constant: later.constant + (shift + mean + halfVariance),
    domestic: kd * domestic.decay + wd * domestic.duration,
    foreign: kf * foreign.decay + wf * foreign.duration,
  };
}

export function evaluateExponent(exponent: Exponent, rates: PerEconomy<number>): number {
  return exponent.constant + exponent.domestic * rates.domestic + exponent.foreign * rates.foreign;
}
