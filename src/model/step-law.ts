import { cholesky } from "./cholesky.js";
import { duration, durationTimesDuration, integratedDuration } from "./decay.js";
import { type Economy, type Model, type PerEconomy, perEconomy } from "./model.js";

/**
 * One rate over a step, as its deviation x from the mean. With its noise s = σ·ΔZ and a residual r,
 * ∫x = duration·x + onNoise·s + r and x' = x + s − meanReversion·∫x, exactly.
 */
export interface RateStep {
  readonly meanReversion: number;
  readonly duration: number;
  readonly onNoise: number;
  readonly noiseVariance: number;
  readonly residualVariance: number;
}

/** The transition of `transition`, in shocks of which most pairs are independent. */
export interface StepLaw extends PerEconomy<RateStep> {
  readonly length: number;
  readonly fxVariance: number;
  /** The Cholesky factor of (domestic s, r, foreign s, r, σ̄·ΔZ3). No r is correlated with a noise. */
  readonly loadings: readonly (readonly number[])[];
}

export function stepLaw(model: Model, length: number): StepLaw {
  const { fx, correlation } = model;
  const onNoise = perEconomy((e) => integratedDuration(model[e].meanReversion, length) / length);
  const rate = (one: Economy, other: Economy): number =>
    model[one].volatility *
    model[other].volatility *
    (one === other ? 1 : correlation.domesticForeign);
  const noises = (one: Economy, other: Economy): number => rate(one, other) * length;
  const residuals = (one: Economy, other: Economy): number =>
    rate(one, other) *
    (durationTimesDuration(model[one].meanReversion, model[other].meanReversion, length) -
      onNoise[one] * onNoise[other] * length);
  const withFx = (economy: Economy, rho: number): number =>
    rho * model[economy].volatility * fx.volatility * length;

  const [d, f] = ["domestic", "foreign"] as const;
  const fxVariance = fx.volatility * fx.volatility * length;
  const loadings = cholesky([
    [noises(d, d)],
    [0, residuals(d, d)],
    [noises(d, f), 0, noises(f, f)],
    [0, residuals(d, f), 0, residuals(f, f)],
    [withFx(d, correlation.domesticFx), 0, withFx(f, correlation.foreignFx), 0, fxVariance],
  ]);
  const rates = perEconomy((economy) => ({
    meanReversion: model[economy].meanReversion,
    duration: duration(model[economy].meanReversion, length),
    onNoise: onNoise[economy],
    noiseVariance: noises(economy, economy),
    residualVariance: residuals(economy, economy),
  }));
  return { length, fxVariance, loadings, ...rates };
}
