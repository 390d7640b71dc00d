import { type PerEconomy, perEconomy } from "../model/model.js";
import { type Claim, totalWeight } from "./claim.js";
import type { MarketRows } from "./market-rows.js";
import { MAX_DEGREE, seriesDegree, TOLERANCE } from "./precision.js";
import { ONE, type Row, type Scaled, ZERO } from "./tape.js";

/** k·Σ claims. */
export type ClaimGroup = readonly [claims: readonly Claim[], k: number];

/** Up to this exponent, a series of MAX_DEGREE is exact. */
const EXPANDABLE = 0.4;
/** One exponential costs about as much as this many terms of a polynomial. */
const EXPONENTIAL_COST = 14;
/** Many claims may each lose a term that is too small to keep. */
const SHARE_PER_CLAIM = 1 / 16;

const SIDE = MAX_DEGREE + 1;
const coefficients = new Float64Array(SIDE * SIDE);

/**
 * Writes factor·Σ claims into rows, at the market's current step. Claims with small exponents merge
 * into one polynomial in (x, y), whose cost does not depend on their number. The others get an
 * exponential each, which all sums of this object share until `release`.
 */
export class ClaimSums {
  readonly #reach: PerEconomy<number>;
  readonly #exponentials = new Map<Claim, Row>();

  constructor(
    private readonly market: MarketRows,
    private readonly factor: Row = ONE,
  ) {
    this.#reach = perEconomy((economy) =>
      market.economies.includes(economy) ? market.rateReach(economy) : 0,
    );
  }

  /** A new row within `tolerance` of the sum, or within rounding of its terms; ZERO if nothing. */
  sum(groups: readonly ClaimGroup[], tolerance = 0): Row {
    const { tape, rows } = this.market;
    const size = groups.reduce((sum, [claims, k]) => sum + Math.abs(k) * totalWeight(claims), 0);
    if (!Number.isFinite(size)) return tape.constant(NaN);
    const allowed = Math.max(tolerance, size * TOLERANCE);

    let expanded = 0;
    coefficients.fill(0);
    for (const [claims, k] of groups) {
      for (const claim of claims) {
        if (!this.#isExpandable(claim)) continue;
        this.#expand(claim, k * claim.weight, allowed * SHARE_PER_CLAIM);
        expanded++;
      }
    }
    const lines = this.#significantLines(allowed);
    const cost = lines.reduce((terms, line) => terms + line.length, 0);
    const usePolynomial = cost <= expanded * EXPONENTIAL_COST;

    const terms: Scaled[] = [];
    for (const [claims, k] of groups) {
      for (const claim of claims) {
        const weight = k * claim.weight;
        if (weight === 0 || (usePolynomial && this.#isExpandable(claim))) continue;
        const largest = Math.abs(weight) * Math.exp(this.#exponentReach(claim));
        if (largest > allowed * SHARE_PER_CLAIM) terms.push([this.#exponential(claim), weight]);
      }
    }
    const from = terms.length > 0 ? tape.combine(tape.allocate(), 0, terms) : ZERO;
    if (!usePolynomial || cost === 0) return from;
    const inputs = { from, factor: this.factor, x: rows.domestic.rate, y: rows.foreign.rate };
    return tape.polynomial(from === ZERO ? tape.allocate() : from, inputs, lines);
  }

  release(): void {
    this.market.tape.release(this.#exponentials.values());
    this.#exponentials.clear();
  }

  #exponentReach({ domestic, foreign, accruals }: Claim): number {
    const { time, grid } = this.market;
    let reach = Math.abs(domestic) * this.#reach.domestic + Math.abs(foreign) * this.#reach.foreign;
    for (const { economy, since } of accruals) {
      reach += this.#reach[economy] * (time - grid.times[since]!);
    }
    return reach;
  }

  #isExpandable(claim: Claim): boolean {
    return claim.accruals.length === 0 && this.#exponentReach(claim) <= EXPANDABLE;
  }

  /** Adds the claim's Taylor terms weight·(kd·x)ⁱ·(kf·y)ʲ / (i!·j!), while they can matter. */
  #expand({ domestic, foreign }: Claim, weight: number, negligible: number): void {
    const xReach = Math.abs(domestic) * this.#reach.domestic;
    const yReach = Math.abs(foreign) * this.#reach.foreign;
    let lineStart = weight;
    let lineSize = Math.abs(weight);
    for (let i = 0; i < SIDE && lineSize > negligible; i++) {
      let term = lineStart;
      let size = lineSize;
      for (let j = 0; j < SIDE && size > negligible; j++) {
        coefficients[i * SIDE + j]! += term;
        term *= foreign * INVERSE[j]!;
        size *= yReach * INVERSE[j]!;
      }
      lineStart *= domestic * INVERSE[i]!;
      lineSize *= xReach * INVERSE[i]!;
    }
  }

  /** The coefficients by power of x, then of y, up to the last one that matters. */
  #significantLines(allowed: number): number[][] {
    const lines: number[][] = [];
    for (let i = 0, xPower = 1; i < SIDE; i++, xPower *= this.#reach.domestic) {
      let length = 0;
      for (let j = 0, power = xPower; j < SIDE - i; j++, power *= this.#reach.foreign) {
        if (Math.abs(coefficients[i * SIDE + j]!) * power > allowed) length = j + 1;
      }
      if (length === 0) continue;
      while (lines.length <= i) lines.push([]);
      for (let j = 0; j < length; j++) lines[i]!.push(coefficients[i * SIDE + j]!);
    }
    return lines;
  }

  /** factor·claim / weight. */
  #exponential(claim: Claim): Row {
    const known = this.#exponentials.get(claim);
    if (known !== undefined) return known;
    const { market } = this;
    const { tape, rows } = market;
    const row = tape.allocate();
    let terms: Scaled[] = [];
    for (const economy of market.economies) {
      if (claim[economy] !== 0) terms.push([rows[economy].rate, claim[economy]]);
    }
    for (const { economy, since, sign } of claim.accruals) {
      terms.push([rows[economy].integral, sign], [market.integralAt(economy, since), -sign]);
    }
    if (terms.length > 3) terms = [...terms.slice(0, 2), [tape.combine(row, 0, terms.slice(2)), 1]];
    tape.exponential(row, this.factor, 0, terms, seriesDegree(this.#exponentReach(claim)));
    this.#exponentials.set(claim, row);
    return row;
  }
}

/** 1/(n + 1): a multiplication is cheaper than a division in the innermost loop. */
const INVERSE = Float64Array.from({ length: SIDE }, (_, n) => 1 / (n + 1));

/** A single sum, in a row that the caller releases. */
export function sumClaims(market: MarketRows, claims: readonly Claim[], factor: Row = ONE): Row {
  const sums = new ClaimSums(market, factor);
  const row = sums.sum([[claims, 1]]);
  sums.release();
  return row;
}
