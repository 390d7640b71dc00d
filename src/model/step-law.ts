import { cholesky } from "./cholesky.js";
import { durationTimesDuration, integratedDuration } from "./decay.js";
import type { Dynamics } from "./dynamics.js";
import { type Transition, transition } from "./transition.js";

/** Σ loading·normal, over the step's normals in order. */
export type OnNormals = readonly number[];

/** One factor's noise s = σ·ΔZ, and the part r of its integral that s does not explain. */
export interface FactorStep {
  readonly noise: OnNormals;
  readonly residual: OnNormals;
  /** η = onNoise·s + r, and ξ = s − meanReversion·η. */
  readonly onNoise: number;
}

/**
 * A transition, drawn from independent normals. Each factor takes two, for its noise and its residual,
 * and the FX rate one. It comes after the paper's two factors, so further ones leave those draws alone:
 *
 *   │ domestic s │ r │ foreign s │ r │ fx │ third factor's s │ r │ fourth's s │ r │ …
 */
export interface StepLaw extends Transition {
  readonly factors: readonly FactorStep[];
  /** σ̄·ΔZ3. */
  readonly fx: OnNormals;
}

const FX_PLACE = 2;

export function stepLaw(dynamics: Dynamics, length: number): StepLaw {
  const { factors, covariance, withFx, fxVolatility } = dynamics;
  const onNoise = factors.map((f) => integratedDuration(f.meanReversion, length) / length);
  const withFxInPlace = (row: readonly number[], fx: number): number[] =>
    row.toSpliced(FX_PLACE, 0, fx).map((rate) => rate * length);

  // No residual is correlated with a noise, so the two have a Cholesky factor each.
  const noises = cholesky(
    covariance
      .map((row, i) => withFxInPlace(row, withFx[i]!))
      .toSpliced(FX_PLACE, 0, withFxInPlace(withFx, fxVolatility * fxVolatility)),
  );
  const residuals = cholesky(
    factors.map((one, i) =>
      factors.slice(0, i + 1).map((other, j) => {
        const overlap = durationTimesDuration(one.meanReversion, other.meanReversion, length);
        return covariance[i]![j]! * (overlap - onNoise[i]! * onNoise[j]! * length);
      }),
    ),
  );

  const spread = (row: readonly number[], normalOf: (place: number) => number): number[] => {
    const loadings = new Array<number>(2 * factors.length + 1).fill(0);
    row.forEach((loading, place) => (loadings[normalOf(place)] = loading));
    return loadings;
  };
  const noise = (place: number): number[] =>
    spread(noises[place]!, (each) => 2 * each - Number(each > FX_PLACE));
  return {
    factors: factors.map((_, i) => ({
      noise: noise(i + Number(i >= FX_PLACE)),
      residual: spread(residuals[i]!, (each) => 2 * each + 1 + Number(each >= FX_PLACE)),
      onNoise: onNoise[i]!,
    })),
    fx: noise(FX_PLACE),
    ...transition(dynamics, length),
  };
}
