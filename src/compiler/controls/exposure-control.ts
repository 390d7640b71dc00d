import { byFactor } from "../../model/dynamics.js";
import { type Exponent, rollBack } from "../../model/exponent.js";
import { transition } from "../../model/transition.js";
import type { Accrual } from "../market/claim.js";
import type { MarketRows } from "../market/market-rows.js";
import type { LegClaim } from "../market/prices.js";
import type { Row, Scaled } from "../tape/tape.js";

/** A larger book's accruals are left out, which costs some precision and no accuracy. */
const MOST_ACCRUALS = 4;

type WeightedAccrual = Omit<Accrual, "sign"> & { readonly weight: number };

/**
 * A control variate for how much risk Hd runs on a path.
 *
 * What Hd leaves is mostly the book's exposure to foreign and basis factors, which wanders with the
 * book's value. To first order that exposure is a Gaussian L, so Σ (L² − E L²)·Δt has mean zero, and
 * follows the variance that the path gathers.
 */
export class ExposureControl {
  readonly #total: Row;
  #mean = 0;
  #time = 0;

  constructor(private readonly market: MarketRows) {
    this.#total = market.tape.constant(0);
  }

  /** Adds the interval that ends now. */
  add(legs: readonly LegClaim[]): void {
    const { tape, time, factors, rows, marks, pricer, grid } = this.market;
    const length = time - this.#time;
    this.#time = time;
    const direction = this.#direction(legs);
    if (!direction || length === 0) return;

    let level = 0;
    const loadings = direction.map(() => 0);
    let accruals: WeightedAccrual[] = [];
    for (const { claim } of legs) {
      const exposure = claim.weight * dot(claim.loadings, direction);
      level += exposure;
      claim.loadings.forEach((loading, at) => (loadings[at]! += exposure * loading));
      for (const { economy, since, sign } of claim.accruals) {
        accruals.push({ economy, since, weight: sign * exposure });
      }
    }
    if (accruals.length > MOST_ACCRUALS) accruals = [];

    const terms = factors.map(({ index, value }): Scaled => [value, loadings[index]!]);
    for (const { economy, since, weight } of accruals) {
      terms.push([rows[economy].integral, weight], [marks.at(economy, since), -weight]);
    }
    const scale = length * Math.exp(2 * pricer.meanDiscounting(time, grid.times.at(-1)!));
    const row = tape.combine(
      tape.allocate(),
      level,
      terms.filter(([, k]) => k !== 0),
    );
    tape.dot(this.#total, this.#total, [[row, row, scale]]);
    tape.release(row);
    this.#mean += scale * (level * level + this.#variance(loadings, accruals));
  }

  /** A new row, or none if the book has no such exposure. */
  variates(): Row[] {
    const { tape } = this.market;
    return this.#mean > 0 ? [tape.combine(tape.allocate(), -this.#mean, [[this.#total, 1]])] : [];
  }

  /** How each factor moves with the legs' typical foreign and basis risk, for one standard deviation. */
  #direction(legs: readonly LegClaim[]): number[] | undefined {
    const { factors, covariance } = this.market.pricer.dynamics;
    const isUnhedged = factors.map(({ moves }) => moves !== "domestic");
    const typical = factors.map((_, at) =>
      isUnhedged[at]
        ? legs.reduce((sum, { claim }) => sum + Math.abs(claim.weight * claim.loadings[at]!), 0)
        : 0,
    );
    const moves = covariance.map((row, at) => (isUnhedged[at] ? dot(row, typical) : 0));
    const variance = dot(moves, typical);
    return variance > 0 ? moves.map((move) => move / Math.sqrt(variance)) : undefined;
  }

  /** Of Σ loading·x + Σ weight·∫r, rolled back to time 0 through the accruals' starts. */
  #variance(loadings: readonly number[], accruals: readonly WeightedAccrual[]): number {
    const { pricer, grid, step } = this.market;
    const starts = [...new Set([0, ...accruals.map(({ since }) => since)])].sort((a, b) => b - a);
    let exponent: Exponent = { constant: 0, loadings };
    starts.forEach((from, index) => {
      const weights = { domestic: 0, foreign: 0, basis: 0 };
      for (const { economy, since, weight } of accruals)
        if (since <= from) weights[economy] += weight;
      const length = grid.times[starts[index - 1] ?? step]! - grid.times[from]!;
      const law = transition(pricer.dynamics, length);
      exponent = rollBack(exponent, law, byFactor(pricer.dynamics, weights));
    });
    return 2 * exponent.constant;
  }
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at]!, 0);
}
