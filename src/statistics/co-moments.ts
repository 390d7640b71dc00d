import { mean } from "./moments.js";

/** The means and central cross products of several columns on the same paths. They merge exactly. */
export interface CoMoments {
  readonly count: number;
  readonly means: readonly number[];
  /** Σ(xᵢ − x̄ᵢ)(xⱼ − x̄ⱼ), for j ≤ i. */
  readonly products: readonly (readonly number[])[];
}

/** A linear combination of the columns. Those beyond its length have no weight. */
export type Weights = readonly number[];

function productAbout(x: Float64Array, meanX: number, y: Float64Array, meanY: number): number {
  let sum = 0;
  for (let path = 0; path < x.length; path++) sum += (x[path]! - meanX) * (y[path]! - meanY);
  return sum;
}

export function coMomentsOf(columns: readonly Float64Array[]): CoMoments {
  const means = columns.map(mean);
  const products = columns.map((x, i) =>
    columns.slice(0, i + 1).map((y, j) => productAbout(x, means[i]!, y, means[j]!)),
  );
  return { count: columns[0]!.length, means, products };
}

export function mergeCoMoments(first: CoMoments, second: CoMoments): CoMoments {
  const count = first.count + second.count;
  const gaps = first.means.map((mean, i) => second.means[i]! - mean);
  const weight = (first.count * second.count) / count;
  return {
    count,
    means: first.means.map((mean, i) => mean + (gaps[i]! * second.count) / count),
    products: first.products.map((row, i) =>
      row.map((sum, j) => sum + second.products[i]![j]! + weight * gaps[i]! * gaps[j]!),
    ),
  };
}

/** Σ weight·value. A value with no weight is left out, even if it has overflowed. */
export function weighted(weights: Weights, valueAt: (column: number) => number): number {
  return weights.reduce((sum, weight, i) => (weight === 0 ? sum : sum + weight * valueAt(i)), 0);
}

/** The central cross product of two combinations. */
export function crossProduct({ products }: CoMoments, x: Weights, y: Weights): number {
  return weighted(x, (i) => weighted(y, (j) => products[Math.max(i, j)]![Math.min(i, j)]!));
}

/** x + k·y. */
export function addScaled(x: Weights, k: number, y: Weights): Weights {
  const length = Math.max(x.length, y.length);
  return Array.from({ length }, (_, i) => (x[i] ?? 0) + k * (y[i] ?? 0));
}

/** One column alone. */
export function column(index: number): Weights {
  return Array.from({ length: index + 1 }, (_, i) => Number(i === index));
}
