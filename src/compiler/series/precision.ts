/**
 * How short a series may be. A term is left out only if it is below a tolerance with every Gaussian
 * in it REACH standard deviations out, so on an ordinary path it is far below rounding. Further out
 * nothing breaks: it grows only as a power of the distance.
 */
export const REACH = 5;
/** For a price or a discount factor, relative to itself. */
export const ROUNDING = Number.EPSILON;
/** For what futures gain over one interval, relative to the notional. */
export const GAIN_TOLERANCE = 2 ** -46;

export const MAX_DEGREE = 13;
/** The degree that selects the kernel's full-range exponential. */
export const FULL_RANGE = 0;

/** The lowest degree at which the series of eˣ is within `tolerance` for |x| ≤ reach. */
export function seriesDegree(reach: number, tolerance = ROUNDING): number {
  let omitted = reach;
  for (let degree = 1; degree <= MAX_DEGREE; degree++) {
    omitted *= reach / (degree + 1);
    if (omitted <= tolerance && reach < 1) return degree;
  }
  return FULL_RANGE;
}
