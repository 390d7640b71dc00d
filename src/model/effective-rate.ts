import { type Curve, integrateCurve } from "./curve.js";
import type { Weights } from "./dynamics.js";
import type { Economy, Model } from "./model.js";

export interface Collateral {
  readonly currency: Economy;
  /** `fx-swapped` counts the FX carry of holding foreign cash; `foreign-rate` leaves it out. */
  readonly convention: "foreign-rate" | "fx-swapped";
  /** The collateralised share of the exposure. */
  readonly beta: number;
  readonly spread: Curve;
  readonly fundingSpread: Curve;
}

/** All that a price depends on besides the trade. */
export interface Market {
  readonly model: Model;
  readonly collateral: Collateral;
}

/** r^β = domestic·rd + foreign·rf + basis·(the basis factors) + a spread known in advance. */
export interface EffectiveRate extends Weights {
  integratedSpread(from: number, to: number): number;
}

export function effectiveRate({ model, collateral }: Market): EffectiveRate {
  const { beta, spread, fundingSpread } = collateral;
  const rule = collateral.currency === "foreign" ? collateral.convention : "domestic";
  const foreign = rule === "foreign-rate" ? beta : 0;
  const basis = rule === "fx-swapped" ? model.fx.basis : 0;
  return {
    domestic: 1 - foreign,
    foreign,
    basis: rule === "fx-swapped" ? beta : 0,
    integratedSpread: (from, to) =>
      (1 - beta) * integrateCurve(fundingSpread, from, to) +
      beta * (integrateCurve(spread, from, to) + integrateCurve(basis, from, to)),
  };
}
