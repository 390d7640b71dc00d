// Where each overnight rate is expected to go under the domestic measure. The factors are added to it.
import { curveAt, integrateCurve, sumOverPieces } from "./curve.js";
import { duration, durationTimesDuration, integratedDuration } from "./decay.js";
import { type Dynamics, dynamicsOf, factorsMoving } from "./dynamics.js";
import { type Economy, type Model, type PerEconomy, perEconomy, type RateModel } from "./model.js";

export interface MeanPath {
  rate(time: number): number;
  integral(from: number, to: number): number;
}

/** The solution of dm = (drift − b·m) dt from the initial rate. */
export function driftPath({
  initialRate,
  meanReversion: b,
  drift,
}: Pick<RateModel, "initialRate" | "meanReversion" | "drift">): MeanPath {
  const rate = (time: number): number =>
    initialRate * Math.exp(-b * time) +
    sumOverPieces(
      drift,
      0,
      time,
      (start, end) => Math.exp(-b * (time - end)) * duration(b, end - start),
    );
  const integral = (from: number, to: number): number =>
    rate(from) * duration(b, to - from) +
    sumOverPieces(
      drift,
      from,
      to,
      (start, end) =>
        integratedDuration(b, end - start) + duration(b, end - start) * duration(b, to - end),
    );
  return { rate, integral };
}

/**
 * What a rate's mean must exceed its forward by, for E exp(−∫r) under the currency's own measure to
 * be the curve's: ∫₀ᵗ of it is half the variance of ∫₀ᵗr, less the drift that this measure adds.
 */
export function excessOverForward(dynamics: Dynamics, economy: Economy): MeanPath {
  const own = factorsMoving(dynamics, economy);
  const sum = (ofPair: (a: number, b: number) => number, ofOne: (a: number) => number): number => {
    let total = 0;
    for (const i of own) {
      const a = dynamics.factors[i]!.meanReversion;
      if (economy === "foreign") total -= dynamics.withFx[i]! * ofOne(a);
      for (const j of own) {
        const c = j > i ? 0 : dynamics.covariance[i]![j]! / (i === j ? 2 : 1);
        if (c !== 0) total += c * ofPair(a, dynamics.factors[j]!.meanReversion);
      }
    }
    return total;
  };
  const until = (time: number): number =>
    time &&
    sum(
      (a, b) => durationTimesDuration(a, b, time),
      (a) => integratedDuration(a, time),
    );
  return {
    rate: (time) =>
      sum(
        (a, b) => duration(a, time) * duration(b, time),
        (a) => duration(a, time),
      ),
    integral: (from, to) => until(to) - until(from),
  };
}

export function meanPaths(model: Model, dynamics = dynamicsOf(model)): PerEconomy<MeanPath> {
  return perEconomy((economy) => {
    const { forwardCurve } = model[economy];
    if (forwardCurve === undefined) return driftPath(model[economy]);
    const excess = excessOverForward(dynamics, economy);
    return {
      rate: (time) => curveAt(forwardCurve, time) + excess.rate(time),
      integral: (from, to) => integrateCurve(forwardCurve, from, to) + excess.integral(from, to),
    };
  });
}
