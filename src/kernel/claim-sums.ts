import type { PerEconomy } from "../model/model.js";
import { type Claim, totalWeight } from "./claim.js";
import { EXPANDABLE, Expansion } from "./expansion.js";
import type { MarketRows } from "./market-rows.js";
import { seriesDegree, ROUNDING } from "./precision.js";
import { ONE, type Row, type Scaled, ZERO } from "./tape.js";

export interface ClaimGroup {
  readonly claims: readonly Claim[];
}

/** One exponential costs about as much as this many terms of a polynomial. */
const EXPONENTIAL_COST = 14;
/** Many claims may each lose a term that is too small to keep. */
const SHARE_PER_CLAIM = 1 / 16;

/**
 * Writes factor·Σ claims into rows, at the market's current step. Claims with small exponents merge
 * into one polynomial in (x, y), whose cost does not depend on their number. The others get an
 * exponential each, which all sums of this object share until `release`.
 */
export class ClaimSums {
  readonly #reach: PerEconomy<number>;
  readonly #expansion: Expansion;
  readonly #exponentials = new Map<Claim, Row>();

  constructor(
    private readonly market: MarketRows,
    private readonly factor: Row = ONE,
  ) {
    this.#reach = market.ratesReach();
    this.#expansion = new Expansion(this.#reach);
  }

  /**
   * A new row within `tolerance` of Σ weight·(its group's claims), or within rounding of its terms.
   * ZERO if that is nothing.
   */
  sum(groups: readonly ClaimGroup[], weights: readonly number[], tolerance = 0): Row {
    const { tape, rows } = this.market;
    let size = 0;
    for (let group = 0; group < groups.length; group++) {
      size += Math.abs(weights[group]!) * totalWeight(groups[group]!.claims);
    }
    if (!Number.isFinite(size)) return tape.constant(NaN);
    const allowed = Math.max(tolerance, size * ROUNDING);
    const negligible = allowed * SHARE_PER_CLAIM;

    const terms: Scaled[] = [];
    const addExponential = (claim: Claim, weight: number): void => {
      const largest = Math.abs(weight) * Math.exp(this.#exponentReach(claim));
      if (largest > negligible) terms.push([this.#exponential(claim), weight]);
    };
    let expanded = 0;
    for (let group = 0; group < groups.length; group++) {
      for (const claim of groups[group]!.claims) {
        const weight = weights[group]! * claim.weight;
        if (this.#isExpandable(claim)) {
          this.#expansion.add(claim, weight, negligible);
          expanded++;
        } else addExponential(claim, weight);
      }
    }
    let lines = this.#expansion.take(allowed);
    if (lines.reduce((count, line) => count + line.length, 0) > expanded * EXPONENTIAL_COST) {
      lines = [];
      groups.forEach(({ claims }, group) => {
        for (const claim of claims) {
          if (this.#isExpandable(claim)) addExponential(claim, weights[group]! * claim.weight);
        }
      });
    }

    if (lines.length === 0)
      return terms.length > 0 ? tape.combine(tape.allocate(), 0, terms) : ZERO;
    const row = tape.polynomial(tape.allocate(), rows.domestic.rate, rows.foreign.rate, lines);
    if (this.factor !== ONE) tape.multiply(row, row, this.factor);
    return terms.length > 0 ? tape.combine(row, 0, [[row, 1], ...terms]) : row;
  }

  release(): void {
    this.market.tape.release(this.#exponentials.values());
    this.#exponentials.clear();
  }

  #exponentReach({ domestic, foreign, accruals }: Claim): number {
    let reach = Math.abs(domestic) * this.#reach.domestic + Math.abs(foreign) * this.#reach.foreign;
    for (const { economy, since } of accruals) {
      reach += this.#reach[economy] * (this.market.time - this.market.grid.times[since]!);
    }
    return reach;
  }

  #isExpandable(claim: Claim): boolean {
    return claim.accruals.length === 0 && this.#exponentReach(claim) <= EXPANDABLE;
  }

  /** factor·claim / weight. */
  #exponential(claim: Claim): Row {
    const known = this.#exponentials.get(claim);
    if (known !== undefined) return known;
    const { market } = this;
    const { tape, rows } = market;
    const row = tape.allocate();
    const terms: Scaled[] = [];
    for (const economy of market.economies) {
      if (claim[economy] !== 0) terms.push([rows[economy].rate, claim[economy]]);
    }
    for (const { economy, since, sign } of claim.accruals) {
      terms.push([rows[economy].integral, sign], [market.integralAt(economy, since), -sign]);
    }
    const degree = seriesDegree(this.#exponentReach(claim));
    tape.exponential(row, this.factor, tape.combine(row, 0, terms), degree);
    this.#exponentials.set(claim, row);
    return row;
  }
}

/** A single sum, in a row that the caller releases. */
export function sumClaims(market: MarketRows, claims: readonly Claim[], factor: Row = ONE): Row {
  const sums = new ClaimSums(market, factor);
  const row = sums.sum([{ claims }], [1]);
  sums.release();
  return row;
}
