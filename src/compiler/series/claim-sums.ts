import { type Claim, totalWeight } from "../market/claim.js";
import { EXPANDABLE, Expansion } from "./expansion.js";
import type { MarketRows } from "../market/market-rows.js";
import { seriesDegree, ROUNDING } from "./precision.js";
import { ONE, type Row, type Scaled, ZERO } from "../tape/tape.js";

export interface ClaimGroup {
  readonly claims: readonly Claim[];
}

/** One exponential costs about as much as this many terms of a polynomial. */
const EXPONENTIAL_COST = 14;
/** Many claims may each lose a term that is too small to keep. */
const SHARE_PER_CLAIM = 1 / 16;

function isExpandable(claim: Claim): boolean {
  return claim.accruals.length === 0 && claim.reach <= EXPANDABLE;
}

/** One sum is built at a time. */
const expansion = new Expansion();

/**
 * Writes factor·Σ claims into rows, at the market's current step. Claims with small exponents merge
 * into one polynomial in (x, y), whose cost does not depend on their number. The others get an
 * exponential each, which all sums of this object share until `release`.
 */
export class ClaimSums {
  readonly #exponentials = new Map<Claim, Row>();

  constructor(
    private readonly market: MarketRows,
    private readonly factor: Row = ONE,
  ) {}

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

    let expanded = 0;
    expansion.begin(this.market.ratesReach);
    for (let group = 0; group < groups.length; group++) {
      const { claims } = groups[group]!;
      for (let at = 0; at < claims.length; at++) {
        const claim = claims[at]!;
        if (!isExpandable(claim)) continue;
        expansion.add(claim, weights[group]! * claim.weight, negligible);
        expanded++;
      }
    }
    const length = expansion.trim(allowed);
    const expands = length <= expanded * EXPONENTIAL_COST;

    const terms: Scaled[] = [];
    for (let group = 0; group < groups.length; group++) {
      const { claims } = groups[group]!;
      for (let at = 0; at < claims.length; at++) {
        const claim = claims[at]!;
        if (expands && isExpandable(claim)) continue;
        const weight = weights[group]! * claim.weight;
        const largest = Math.abs(weight) * Math.exp(claim.reach);
        if (largest > negligible) terms.push([this.#exponential(claim), weight]);
      }
    }

    if (!expands || length === 0)
      return terms.length > 0 ? tape.combine(tape.allocate(), 0, terms) : ZERO;
    const row = tape.polynomial(tape.allocate(), rows.domestic.rate, rows.foreign.rate, expansion);
    if (this.factor !== ONE) tape.multiply(row, row, this.factor);
    if (terms.length === 0) return row;
    terms.push([row, 1]);
    return tape.combine(row, 0, terms);
  }

  release(): void {
    this.#exponentials.forEach((row) => this.market.tape.release(row));
    this.#exponentials.clear();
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
    const degree = seriesDegree(claim.reach);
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
