import type { Curve } from "./curve.js";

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
  /** Today's instantaneous forward rate. The model then reprices it, and `drift` plays no part. */
  readonly forwardCurve?: Curve;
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

/** What a factor can be added to: either overnight rate, or the cross-currency basis. */
export const MOVES = [...ECONOMIES, "basis"] as const;
export type Moves = (typeof MOVES)[number];

/** It starts at 0, and follows dx = −meanReversion·x dt + volatility dZ under the domestic measure. */
export interface Factor {
  readonly name: string;
  readonly moves: Moves;
  readonly meanReversion: number;
  readonly volatility: number;
}

export interface FurtherFactor extends Factor {
  /** With `domestic`, `foreign`, `fx` or another factor. A pair may stand on either side. */
  readonly correlation: Readonly<Record<string, number>>;
}

/** The model as it is written. `dynamicsOf` turns it into the list of factors that prices use. */
export interface Model {
  readonly domestic: RateModel;
  readonly foreign: RateModel;
  readonly fx: FxModel;
  readonly correlation: Correlation;
  readonly factors: readonly FurtherFactor[];
}

/** Three correlations within [−1, 1] can hold together only if this is not negative. */
export function correlationDeterminant(correlation: Correlation): number {
  const { domesticForeign: a, domesticFx: b, foreignFx: c } = correlation;
  return 1 + 2 * a * b * c - a * a - b * b - c * c;
}
