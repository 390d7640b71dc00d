import {
  decayTimesDuration,
  duration,
  durationTimesDuration,
  integratedDuration,
} from "./decay.js";
import type { Dynamics } from "./dynamics.js";

/**
 * The exact Gaussian law of the factors over an interval. Each has two shocks, ξ and η:
 * x' = decay·x + ξ and ∫x = duration·x + η.
 */
export interface Transition {
  readonly length: number;
  readonly decay: readonly number[];
  readonly duration: readonly number[];
  /** Of (ξ₀, η₀, ξ₁, η₁, …): the lower triangle, by rows. */
  readonly covariance: readonly (readonly number[])[];
  /** Of the same shocks with the FX rate's, σ̄·ΔZ3. It is their mean under the foreign measure. */
  readonly withFx: readonly number[];
}

export function transition(dynamics: Dynamics, length: number): Transition {
  const { factors } = dynamics;
  const decay: number[] = [];
  const durations: number[] = [];
  const covariance: number[][] = [];
  const withFx: number[] = [];
  for (let i = 0; i < factors.length; i++) {
    const a = factors[i]!.meanReversion;
    const ofEnd: number[] = [];
    const ofIntegral: number[] = [];
    for (let j = 0; j <= i; j++) {
      const b = factors[j]!.meanReversion;
      const c = dynamics.covariance[i]![j]!;
      ofEnd.push(c && c * duration(a + b, length));
      if (j < i) ofEnd.push(c && c * decayTimesDuration(a, b, length));
      ofIntegral.push(c && c * decayTimesDuration(b, a, length));
      ofIntegral.push(c && c * durationTimesDuration(a, b, length));
    }
    covariance.push(ofEnd, ofIntegral);
    decay.push(Math.exp(-a * length));
    durations.push(duration(a, length));
    const q = dynamics.withFx[i]!;
    withFx.push(q * durations[i]!, q && q * integratedDuration(a, length));
  }
  return { length, decay, duration: durations, covariance, withFx };
}

/** The variance of Σ onEnd·ξ + onIntegral·η. */
export function varianceOf(
  { covariance }: Transition,
  onEnd: readonly number[],
  onIntegral: readonly number[],
): number {
  let half = 0;
  for (let i = 0; i < onEnd.length; i++) {
    const k = onEnd[i]!;
    const w = onIntegral[i]!;
    if (k === 0 && w === 0) continue;
    const ofEnd = covariance[2 * i]!;
    const ofIntegral = covariance[2 * i + 1]!;
    let withEnd = (k * ofEnd[2 * i]!) / 2;
    let withIntegral = k * ofIntegral[2 * i]! + (w * ofIntegral[2 * i + 1]!) / 2;
    for (let j = 0; j < i; j++) {
      withEnd += onEnd[j]! * ofEnd[2 * j]! + onIntegral[j]! * ofEnd[2 * j + 1]!;
      withIntegral += onEnd[j]! * ofIntegral[2 * j]! + onIntegral[j]! * ofIntegral[2 * j + 1]!;
    }
    half += k * withEnd + w * withIntegral;
  }
  return 2 * half;
}

/** The covariance of Σ onEnd·ξ + onIntegral·η with σ̄·ΔZ3. */
export function covarianceWithFx(
  { withFx }: Transition,
  onEnd: readonly number[],
  onIntegral: readonly number[],
): number {
  let sum = 0;
  for (let i = 0; i < onEnd.length; i++) {
    sum += onEnd[i]! * withFx[2 * i]! + onIntegral[i]! * withFx[2 * i + 1]!;
  }
  return sum;
}

/** Equal steps up to `time` differ in the last bits of their lengths, and may share one law. */
export function isSameLength(one: number, other: number, time: number): boolean {
  return Math.abs(one - other) <= 4 * Number.EPSILON * time;
}
