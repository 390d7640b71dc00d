import { momentsOf } from "./moments.js";

const BINS = 45;
const HALF_WIDTH_IN_STD_DEVS = 4.5;

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly paths: number;
}

/** Equal bins about the mean. The two outer ones also hold all that lies beyond them. */
export function histogram(values: Float64Array): Bin[] {
  const { meanA, aa, count } = momentsOf(values);
  const halfWidth = HALF_WIDTH_IN_STD_DEVS * Math.sqrt(aa / count);
  if (halfWidth === 0) return [{ from: meanA, to: meanA, paths: count }];
  const start = meanA - halfWidth;
  const width = (2 * halfWidth) / BINS;
  const counts = new Array<number>(BINS).fill(0);
  for (const value of values) {
    counts[Math.max(0, Math.min(BINS - 1, Math.floor((value - start) / width)))]!++;
  }
  return counts.map((paths, bin) => ({
    from: start + bin * width,
    to: start + (bin + 1) * width,
    paths,
  }));
}
