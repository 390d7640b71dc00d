import type { PerEconomy } from "../model/model.js";
import { MAX_DEGREE } from "./precision.js";

/** Up to this exponent, a series of MAX_DEGREE is exact. */
export const EXPANDABLE = 0.4;

const SIDE = MAX_DEGREE + 1;
/** 1/(n + 1): a multiplication is cheaper than a division in the innermost loop. */
const INVERSE = Float64Array.from({ length: SIDE }, (_, n) => 1 / (n + 1));
// One sum is built at a time, and `take` leaves these zero for the next.
const coefficients = new Float64Array(SIDE * SIDE);
const lineLengths = new Int32Array(SIDE);

/** The Taylor polynomial of Σ weight·exp(kd·x + kf·y), for x and y within their reach. */
export class Expansion {
  constructor(private readonly reach: PerEconomy<number>) {}

  /** Adds the terms weight·(kd·x)ⁱ·(kf·y)ʲ / (i!·j!), while they can matter. */
  add({ domestic, foreign }: PerEconomy<number>, weight: number, negligible: number): void {
    const xReach = Math.abs(domestic) * this.reach.domestic;
    const yReach = Math.abs(foreign) * this.reach.foreign;
    let lineStart = weight;
    let lineSize = Math.abs(weight);
    for (let i = 0; i < SIDE && lineSize > negligible; i++) {
      let j = 0;
      for (let term = lineStart, size = lineSize; j < SIDE && size > negligible; j++) {
        coefficients[i * SIDE + j]! += term;
        term *= foreign * INVERSE[j]!;
        size *= yReach * INVERSE[j]!;
      }
      if (j > lineLengths[i]!) lineLengths[i] = j;
      lineStart *= domestic * INVERSE[i]!;
      lineSize *= xReach * INVERSE[i]!;
    }
  }

  /** The coefficients by power of x, then of y, up to the last one that can exceed `allowed`. */
  take(allowed: number): number[][] {
    const lines: number[][] = [];
    for (let i = 0, xPower = 1; lineLengths[i]; i++, xPower *= this.reach.domestic) {
      const line: number[] = [];
      let length = 0;
      for (let j = 0, power = xPower; j < lineLengths[i]!; j++, power *= this.reach.foreign) {
        line.push(coefficients[i * SIDE + j]!);
        coefficients[i * SIDE + j] = 0;
        if (Math.abs(line[j]!) * power > allowed) length = j + 1;
      }
      lineLengths[i] = 0;
      while (line.length > length) line.pop();
      lines.push(line);
    }
    while (lines.at(-1)?.length === 0) lines.pop();
    return lines;
  }
}
