import type { Economy } from "./model.js";
import { covarianceWithFx, type Transition, varianceOf } from "./transition.js";

/** The logarithm of a price: constant + Σ loading·factor. */
export interface Exponent {
  readonly constant: number;
  readonly loadings: readonly number[];
}

/** log E exp(Σ onEnd·ξ + onIntegral·η), under an economy's measure: the mean plus half the variance. */
export function logExpectation(
  law: Transition,
  onEnd: readonly number[],
  onIntegral: readonly number[],
  measure: Economy,
): number {
  const mean = measure === "foreign" ? covarianceWithFx(law, onEnd, onIntegral) : 0;
  return mean + varianceOf(law, onEnd, onIntegral) / 2;
}

/**
 * log E[exp(Σ weight·∫x + later(x'))] as a function of the factors at the start of the interval.
 * Every leg, bond and futures quote is built from it.
 */
export function rollBack(
  later: Exponent,
  law: Transition,
  weights: readonly number[],
  measure: Economy = "domestic",
): Exponent {
  return {
    constant: later.constant + logExpectation(law, later.loadings, weights, measure),
    loadings: later.loadings.map((k, i) => k * law.decay[i]! + weights[i]! * law.duration[i]!),
  };
}

export function evaluateExponent(
  { constant, loadings }: Exponent,
  factors: readonly number[],
): number {
  return loadings.reduce((sum, k, i) => sum + k * factors[i]!, constant);
}
