import { MAX_DEGREE } from "./precision.js";
import type { Polynomial } from "../tape/tape.js";

/** Up to this exponent, a series of MAX_DEGREE is exact. */
export const EXPANDABLE = 0.4;

const SIDE = MAX_DEGREE + 1;
/** 1/(n + 1): a multiplication is cheaper than a division in the innermost loop. */
const INVERSE = Float64Array.from({ length: SIDE }, (_, n) => 1 / (n + 1));

/** The Taylor polynomial of Σ weight·exp(kx·x + ky·y), for x and y within their reach. */
export class Expansion implements Polynomial {
  lines = 0;
  readonly lengths = new Int32Array(SIDE);
  readonly coefficients = Array.from({ length: SIDE }, () => new Float64Array(SIDE));
  #xReach = 0;
  #yReach = 0;

  /** Starts an empty sum. */
  begin(xReach: number, yReach: number): void {
    this.#xReach = xReach;
    this.#yReach = yReach;
    this.lines = 0;
  }

  /** Adds the terms weight·(kx·x)ⁱ·(ky·y)ʲ / (i!·j!), while they can matter. */
  add(kx: number, ky: number, weight: number, negligible: number): void {
    const { lengths, coefficients } = this;
    const xReach = Math.abs(kx) * this.#xReach;
    const yReach = Math.abs(ky) * this.#yReach;
    let lineStart = weight;
    let lineSize = Math.abs(weight);
    for (let i = 0; i < SIDE && lineSize > negligible; i++) {
      if (i === this.lines) lengths[this.lines++] = 0;
      const line = coefficients[i]!;
      const length = lengths[i]!;
      let j = 0;
      for (let term = lineStart, size = lineSize; j < SIDE && size > negligible; j++) {
        line[j] = j < length ? line[j]! + term : term;
        term *= ky * INVERSE[j]!;
        size *= yReach * INVERSE[j]!;
      }
      if (j > length) lengths[i] = j;
      lineStart *= kx * INVERSE[i]!;
      lineSize *= xReach * INVERSE[i]!;
    }
  }

  /** Ends each line at its last term that can exceed `allowed`. Returns how many terms are left. */
  trim(allowed: number): number {
    const { lengths, coefficients, lines } = this;
    let terms = 0;
    this.lines = 0;
    for (let i = 0, xPower = 1; i < lines; i++, xPower *= this.#xReach) {
      let length = 0;
      for (let j = 0, power = xPower; j < lengths[i]!; j++, power *= this.#yReach) {
        if (Math.abs(coefficients[i]![j]!) * power > allowed) length = j + 1;
      }
      lengths[i] = length;
      terms += length;
      if (length > 0) this.lines = i + 1;
    }
    return terms;
  }
}
