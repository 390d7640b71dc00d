/**
 * How short a series may be. A term is left out only if it is below TOLERANCE with every Gaussian
 * in it REACH standard deviations out. Further out nothing breaks: the first term left out
 * grows as a power of the distance, from the size of a rounding error.
 */
export const REACH = 5;
/** Of the notional, or of the quantity itself where it is a factor. */
export const TOLERANCE = Number.EPSILON;

export const MAX_DEGREE = 13;
/** The degree that selects the kernel's full-range exponential. */
export const FULL_RANGE = 0;

/** The lowest degree at which the series of eˣ is within `tolerance` for |x| ≤ reach. */
export function seriesDegree(reach: number, tolerance = TOLERANCE): number {
  let omitted = reach;
  for (let degree = 1; degree <= MAX_DEGREE; degree++) {
    omitted *= reach / (degree + 1);
    if (omitted <= tolerance && reach < 1) return degree;
  }
  return FULL_RANGE;
}
