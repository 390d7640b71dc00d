import { type Curve, shiftCurve } from "./curve.js";

export const ECONOMIES = ["domestic", "foreign"] as const;
export type Economy = (typeof ECONOMIES)[number];
export type PerEconomy<T> = Readonly<Record<Economy, T>>;

export function perEconomy<T>(valueOf: (economy: Economy) => T): Record<Economy, T> {
  return { domestic: valueOf("domestic"), foreign: valueOf("foreign") };
}

/** dr = (drift − meanReversion·r) dt + volatility dZ, under the domestic measure. */
export interface RateModel {
  readonly currency: string;
  readonly initialRate: number;
  readonly meanReversion: number;
  readonly drift: Curve;
  readonly volatility: number;
}

/** dQ/Q = (rd − rf + basis) dt + volatility dZ3, with Q in domestic per foreign. */
export interface FxModel {
  readonly spot: number;
  readonly volatility: number;
  readonly basis: Curve;
}

export interface Correlation {
  readonly domesticForeign: number;
  readonly domesticFx: number;
  readonly foreignFx: number;
}

export interface Model {
  readonly domestic: RateModel;
  readonly foreign: RateModel;
  readonly fx: FxModel;
  readonly correlation: Correlation;
}

/** The foreign rate under the foreign measure, where its drift is ĉ + σ̂·σ̄·ρ23. */
export function foreignRateUnderOwnMeasure({ foreign, fx, correlation }: Model): RateModel {
  const quanto = foreign.volatility * fx.volatility * correlation.foreignFx;
  return { ...foreign, drift: shiftCurve(foreign.drift, quanto) };
}

/** Three correlations within [−1, 1] can hold together only if this is not negative. */
export function correlationDeterminant(correlation: Correlation): number {
  const { domesticForeign: a, domesticFx: b, foreignFx: c } = correlation;
  return 1 + 2 * a * b * c - a * a - b * b - c * c;
}
