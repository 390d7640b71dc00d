import { ECONOMIES, type Economy, type Factor, type Model, type Moves } from "./model.js";

/**
 * All that is random in the rates: each of rd, rf and the basis is its mean path plus the factors
 * that move it. The first two factors are the paper's, as deviations from their mean.
 */
export interface Dynamics {
  readonly factors: readonly Factor[];
  /** σᵢ·σⱼ·ρᵢⱼ, per year. */
  readonly covariance: readonly (readonly number[])[];
  /** σᵢ·σ̄·ρ with the FX rate, which is also the drift that the foreign measure adds. */
  readonly withFx: readonly number[];
  readonly fxVolatility: number;
}

/** A number for each of rd, rf and the basis. */
export type Weights = Readonly<Record<Moves, number>>;

/** Where each economy's own factor stands in the list. */
export const FIRST_FACTOR: Readonly<Record<Economy, number>> = { domestic: 0, foreign: 1 };

/** Between two of `domestic`, `foreign`, `fx` and the further factors' names. */
export function correlationOf({ correlation, factors }: Model, one: string, other: string): number {
  if (one === other) return 1;
  const is = (a: string, b: string): boolean =>
    (one === a && other === b) || (one === b && other === a);
  if (is("domestic", "foreign")) return correlation.domesticForeign;
  if (is("domestic", "fx")) return correlation.domesticFx;
  if (is("foreign", "fx")) return correlation.foreignFx;
  const given = (name: string, key: string): number | undefined => {
    const entries = factors.find((factor) => factor.name === name)?.correlation;
    return entries && Object.hasOwn(entries, key) ? entries[key] : undefined;
  };
  return given(one, other) ?? given(other, one) ?? 0;
}

export function dynamicsOf(model: Model): Dynamics {
  const factors: Factor[] = ECONOMIES.map((economy) => {
    const { meanReversion, volatility } = model[economy];
    return { name: economy, moves: economy, meanReversion, volatility };
  });
  for (const { name, moves, meanReversion, volatility } of model.factors) {
    factors.push({ name, moves, meanReversion, volatility });
  }
  const between = (a: Factor, name: string, volatility: number): number =>
    a.volatility * volatility * correlationOf(model, a.name, name);
  return {
    factors,
    covariance: factors.map((a) => factors.map((b) => between(a, b.name, b.volatility))),
    withFx: factors.map((a) => between(a, "fx", model.fx.volatility)),
    fxVolatility: model.fx.volatility,
  };
}

/** The places in the list of the factors that move one rate. */
export function factorsMoving({ factors }: Dynamics, moves: Moves): number[] {
  return factors.flatMap((factor, index) => (factor.moves === moves ? [index] : []));
}

/** Each factor gets the weight of what it moves. */
export function byFactor({ factors }: Dynamics, weights: Weights): number[] {
  const spread: number[] = [];
  for (const { moves } of factors) spread.push(weights[moves]);
  return spread;
}
