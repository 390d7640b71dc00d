import { Matrix, pseudoInverse } from "ml-matrix";
import { cholesky } from "../model/cholesky.js";
import { factorsMoving } from "../model/dynamics.js";
import { futuresPayoff, loadingsOf } from "../pricing/payoff.js";
import type { Allocation, Setting } from "./allocation.js";

/** A contract, or a spread of them, that moves less than this times a factor is of no use. */
const LEAST_SENSITIVITY = 1e-9;
/** Where one contract hedges a leg exactly, rounding must not give the others something to trade. */
const NOISE = 1e-12;

/**
 * The holdings h that minimise (a − K·h)ᵀ·C·(a − K·h), where a and K are the loadings of the leg and
 * of the contracts, and C = L·Lᵀ is the covariance of the currency's factors: h = (Lᵀ·K)⁺·Lᵀ·a.
 * A currency uses the first of `hedge.contracts`, one for each of its factors.
 */
export function minimumVariance(setting: Setting): Allocation {
  const { time, contracts, economy, coversForeign, dynamics, hedge } = setting;
  const own = factorsMoving(dynamics, economy);
  const chosen = hedge.contracts.slice(0, own.length).map((place) => place - 1);
  const risks = coversForeign ? [...own, ...factorsMoving(dynamics, "foreign")] : own;

  const lower = cholesky(risks.map((i) => risks.map((j) => dynamics.covariance[i]![j]!)));
  const root = new Matrix(risks.map((_, column) => lower.map((row) => row[column] ?? 0)));
  const quotes = chosen.map((place) =>
    loadingsOf(dynamics, futuresPayoff(contracts[place]!, economy), time),
  );
  const moves = root.mmul(new Matrix(risks.map((i) => quotes.map((loadings) => loadings[i]!))));
  const threshold = LEAST_SENSITIVITY * root.norm("frobenius");
  const perLoading = pseudoInverse(moves, threshold).mmul(root).to2DArray();
  return {
    fading: 0,
    place(leg, holdings) {
      chosen.forEach((place, index) => {
        const terms = risks.map((i, at) => perLoading[index]![at]! * leg.loadings[i]!);
        const weight = terms.reduce((sum, term) => sum + term);
        if (Math.abs(weight) > NOISE * Math.hypot(...terms)) holdings.add(place, leg, weight);
      });
    },
  };
}
