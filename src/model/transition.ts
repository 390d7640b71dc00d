import { sumOverPieces } from "./curve.js";
import {
  decayTimesDuration,
  duration,
  durationTimesDuration,
  integratedDuration,
} from "./decay.js";
import { ECONOMIES, type Model, type RateModel } from "./model.js";

/**
 * The mean of one rate over an interval, given its value r at the start:
 * E r' = decay·r + rateDrift and E ∫r = duration·r + integralDrift.
 */
export interface RateTransition {
  readonly decay: number;
  readonly duration: number;
  readonly rateDrift: number;
  readonly integralDrift: number;
}

/** The exact Gaussian law of (rd', ∫rd, rf', ∫rf, σ̄·ΔZ3) over an interval. */
export interface Transition {
  readonly domestic: RateTransition;
  readonly foreign: RateTransition;
  /** Lower triangle by rows, in the order above. */
  readonly covariance: readonly (readonly number[])[];
}

export function rateTransition(rate: RateModel, from: number, to: number): RateTransition {
  const b = rate.meanReversion;
  return {
    decay: Math.exp(-b * (to - from)),
    duration: duration(b, to - from),
    rateDrift: sumOverPieces(
      rate.drift,
      from,
      to,
      (start, end) => Math.exp(-b * (to - end)) * duration(b, end - start),
    ),
    integralDrift: sumOverPieces(
      rate.drift,
      from,
      to,
      (start, end) =>
        integratedDuration(b, end - start) + duration(b, end - start) * duration(b, to - end),
    ),
  };
}

export function shockCovariance(model: Model, tau: number): number[][] {
  const { domestic, foreign, fx, correlation } = model;
  const bd = domestic.meanReversion;
  const bf = foreign.meanReversion;
  const dd = domestic.volatility * domestic.volatility;
  const ff = foreign.volatility * foreign.volatility;
  const df = correlation.domesticForeign * domestic.volatility * foreign.volatility;
  const dq = correlation.domesticFx * domestic.volatility * fx.volatility;
  const fq = correlation.foreignFx * foreign.volatility * fx.volatility;
  const nd = duration(bd, tau);
  const nf = duration(bf, tau);
  return [
    [dd * duration(2 * bd, tau)],
    [(dd * nd * nd) / 2, dd * durationTimesDuration(bd, bd, tau)],
    [df * duration(bd + bf, tau), df * decayTimesDuration(bf, bd, tau), ff * duration(2 * bf, tau)],
    [
      df * decayTimesDuration(bd, bf, tau),
      df * durationTimesDuration(bd, bf, tau),
      (ff * nf * nf) / 2,
      ff * durationTimesDuration(bf, bf, tau),
    ],
    [
      dq * nd,
      dq * integratedDuration(bd, tau),
      fq * nf,
      fq * integratedDuration(bf, tau),
      fx.volatility * fx.volatility * tau,
    ],
  ];
}

export function transition(model: Model, from: number, to: number): Transition {
  return {
    domestic: rateTransition(model.domestic, from, to),
    foreign: rateTransition(model.foreign, from, to),
    covariance: shockCovariance(model, to - from),
  };
}

/** Equal steps up to `time` differ in the last bits of their lengths, and may share one law. */
export function isSameLength(one: number, other: number, time: number): boolean {
  return Math.abs(one - other) <= 4 * Number.EPSILON * time;
}

/** From each time to the next. Equal steps under a constant drift are one object. */
export function transitionsBetween(model: Model, times: readonly number[]): Transition[] {
  const isSteady = ECONOMIES.every((economy) => typeof model[economy].drift === "number");
  const transitions: Transition[] = [];
  let length = NaN;
  for (let index = 1; index < times.length; index++) {
    const from = times[index - 1]!;
    const to = times[index]!;
    const isRepeat = isSteady && isSameLength(to - from, length, to);
    if (!isRepeat) length = to - from;
    transitions.push(isRepeat ? transitions[index - 2]! : transition(model, from, to));
  }
  return transitions;
}
