// Standard errors of averages over windows of history, which share days and so are not independent.

/** With fewer windows' worth of history than this, an error bar would itself be a guess. */
export const FEWEST_INDEPENDENT = 10;

/** Windows of the same `length` in days, which start on these days, in order. */
export interface Overlap {
  readonly starts: readonly number[];
  readonly length: number;
}

/** How many of the windows could be laid end to end. */
export function independentWindows({ starts, length }: Overlap): number {
  let free = -Infinity;
  return starts.filter((start) => start >= free && (free = start + length) > start).length;
}

/**
 * The standard error of the mean of one value for each window. Two windows that overlap count with
 * their whole covariance. Beyond that the weight falls to zero over two more lengths, which allows
 * for calm and wild spells. The result is never below that of independent windows.
 */
export function overlapStdErr(values: ArrayLike<number>, overlap: Overlap): number | null {
  if (independentWindows(overlap) < FEWEST_INDEPENDENT) return null;
  const { starts, length } = overlap;
  const count = starts.length;
  const mean = Array.from(values).reduce((sum, value) => sum + value) / count;
  let [squares, products, weights] = [0, 0, count];
  for (let i = 0; i < count; i++) {
    const own = values[i]! - mean;
    squares += own * own;
    for (let j = i + 1; j < count; j++) {
      const weight = Math.min(1, (3 - (starts[j]! - starts[i]!) / length) / 2);
      if (weight <= 0) break;
      products += 2 * weight * own * (values[j]! - mean);
      weights += 2 * weight;
    }
  }
  // Measuring from the sample's own mean takes the share weights/count² out of the sum.
  return Math.sqrt((squares + Math.max(products, 0)) / (count * count - weights));
}
