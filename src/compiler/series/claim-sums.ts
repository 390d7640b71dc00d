import { type Claim, type ClaimSum, totalWeight } from "../market/claim.js";
import type { MarketRows } from "../market/market-rows.js";
import { ONE, type Row, type Scaled, ZERO } from "../tape/tape.js";
import { EXPANDABLE, Expansion } from "./expansion.js";
import { ROUNDING, seriesDegree } from "./precision.js";

/** One exponential costs about as much as this many terms of a polynomial. */
const EXPONENTIAL_COST = 14;
/** Many claims may each lose a term that is too small to keep. */
const SHARE_PER_CLAIM = 1 / 16;

function isExpandable(claim: Claim): boolean {
  return claim.accruals.length === 0 && claim.reach <= EXPANDABLE;
}

/** Scratch space: one sum is built at a time. */
const expansion = new Expansion();

/**
 * Writes factor·Σ claims into rows, at the market's current step. Each claim gets an exponential, which
 * all sums of this object share until `release`. But where prices depend on two factors at most,
 * claims with small exponents merge into one polynomial, whose cost does not depend on their number.
 */
export class ClaimSums {
  readonly #exponentials = new Map<Claim, Row>();

  constructor(
    private readonly market: MarketRows,
    private readonly factor: Row = ONE,
  ) {}

  /** A new row within `tolerance` of Σ scale·sum, or within rounding of its terms. ZERO if nothing. */
  sum(sums: readonly ClaimSum[], scales: readonly number[], tolerance = 0): Row {
    const { tape } = this.market;
    const terms: Scaled[] = [];
    const polynomial = this.addTerms(terms, sums, scales, tolerance);
    if (polynomial === ZERO)
      return terms.length > 0 ? tape.combine(tape.allocate(), 0, terms) : ZERO;
    return terms.length === 1 ? polynomial : tape.combine(polynomial, 0, terms);
  }

  /** Adds that sum's terms to a list. Returns the one row among them that the caller must release. */
  addTerms(
    terms: Scaled[],
    sums: readonly ClaimSum[],
    scales: readonly number[],
    tolerance = 0,
  ): Row {
    const { tape, plane } = this.market;
    let size = 0;
    for (let at = 0; at < sums.length; at++) size += Math.abs(scales[at]!) * totalWeight(sums[at]!);
    if (!Number.isFinite(size)) {
      terms.push([ONE, NaN]);
      return ZERO;
    }
    const allowed = Math.max(tolerance, size * ROUNDING);
    const expands = this.#expand(sums, scales, allowed);

    for (let group = 0; group < sums.length; group++) {
      const { claims, weights } = sums[group]!;
      for (let at = 0; at < claims.length; at++) {
        const claim = claims[at]!;
        if (expands && isExpandable(claim)) continue;
        const weight = scales[group]! * claim.weight * (weights ? weights[at]! : 1);
        const largest = Math.abs(weight) * Math.exp(claim.reach);
        if (largest > allowed * SHARE_PER_CLAIM) terms.push([this.#exponential(claim), weight]);
      }
    }

    if (!expands || expansion.lines === 0) return ZERO;
    const row = tape.polynomial(tape.allocate(), plane![0].value, plane![1].value, expansion);
    if (this.factor !== ONE) tape.multiply(row, row, this.factor);
    terms.push([row, 1]);
    return row;
  }

  release(): void {
    this.#exponentials.forEach((row) => this.market.tape.release(row));
    this.#exponentials.clear();
  }

  /** Expands the claims that can be, and says whether that is cheaper than their exponentials. */
  #expand(sums: readonly ClaimSum[], scales: readonly number[], allowed: number): boolean {
    const { plane, reaches } = this.market;
    if (!plane) return false;
    const x = plane[0].index;
    const y = plane[1].index;
    let expanded = 0;
    expansion.begin(reaches[x]!, reaches[y]!);
    for (let group = 0; group < sums.length; group++) {
      const { claims, weights } = sums[group]!;
      for (let at = 0; at < claims.length; at++) {
        const claim = claims[at]!;
        if (!isExpandable(claim)) continue;
        const weight = scales[group]! * claim.weight * (weights ? weights[at]! : 1);
        const onY = y === x ? 0 : claim.loadings[y]!;
        expansion.add(claim.loadings[x]!, onY, weight, allowed * SHARE_PER_CLAIM);
        expanded++;
      }
    }
    return expansion.trim(allowed) <= expanded * EXPONENTIAL_COST;
  }

  /** factor·claim / weight. */
  #exponential(claim: Claim): Row {
    const known = this.#exponentials.get(claim);
    if (known !== undefined) return known;
    const { tape } = this.market;
    const row = tape.combine(tape.allocate(), 0, exponentTerms(this.market, claim));
    this.#exponentials.set(claim, row);
    return tape.exponential(row, this.factor, row, seriesDegree(claim.reach));
  }
}

/** The rows in a claim's exponent. */
export function exponentTerms({ factors, rows, marks }: MarketRows, claim: Claim): Scaled[] {
  const terms: Scaled[] = [];
  for (const { index, value } of factors) {
    if (claim.loadings[index] !== 0) terms.push([value, claim.loadings[index]!]);
  }
  for (const { economy, since, sign } of claim.accruals) {
    terms.push([rows[economy].integral, sign], [marks.at(economy, since), -sign]);
  }
  return terms;
}

/** A single sum, in a row that the caller releases. */
export function sumClaims(market: MarketRows, claims: readonly Claim[], factor: Row = ONE): Row {
  const sums = new ClaimSums(market, factor);
  const row = sums.sum([{ claims }], [1]);
  sums.release();
  return row;
}
