import type { Figure } from "./figure.js";

/**
 * Central sums of a sample a and a reference sample b on the same paths: `aab` is Σ(a − ā)²(b − b̄),
 * and so on. They merge exactly, with none of the cancellation that raw power sums suffer.
 */
export interface Moments {
  readonly count: number;
  readonly meanA: number;
  readonly meanB: number;
  readonly aa: number;
  readonly ab: number;
  readonly bb: number;
  readonly aaa: number;
  readonly aab: number;
  readonly abb: number;
  readonly aaaa: number;
  readonly aabb: number;
}

export interface Estimate {
  readonly value: number;
  readonly stdErr: number;
}

/** Summed relative to the first value, so that a constant sample has exactly that mean. */
export function mean(values: Float64Array): number {
  const first = values[0]!;
  let sum = 0;
  for (let path = 0; path < values.length; path++) sum += values[path]! - first;
  return first + sum / values.length;
}

export function momentsOf(sample: Float64Array, reference = sample): Moments {
  const meanA = mean(sample);
  const meanB = reference === sample ? meanA : mean(reference);
  let [aa, ab, bb, aaa, aab, abb, aaaa, aabb] = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let path = 0; path < sample.length; path++) {
    const a = sample[path]! - meanA;
    const b = reference[path]! - meanB;
    const a2 = a * a;
    const b2 = b * b;
    aa += a2;
    ab += a * b;
    bb += b2;
    aaa += a2 * a;
    aab += a2 * b;
    abb += a * b2;
    aaaa += a2 * a2;
    aabb += a2 * b2;
  }
  return { count: sample.length, meanA, meanB, aa, ab, bb, aaa, aab, abb, aaaa, aabb };
}

/** `momentsOf(sample)` in one pass, for a loop that cannot afford two. The first value is the origin. */
export function quickMoments(sample: Float64Array): Moments {
  const { length: count } = sample;
  const origin = sample[0]!;
  // prettier-ignore
  let s1 = 0, s2 = 0, s3 = 0, s4 = 0;
  for (let path = 0; path < count; path++) {
    const a = sample[path]! - origin;
    const a2 = a * a;
    s1 += a;
    s2 += a2;
    s3 += a2 * a;
    s4 += a2 * a2;
  }
  const d = s1 / count;
  const aa = s2 - d * s1;
  const aaa = s3 - d * (3 * s2 - 2 * d * s1);
  const aaaa = s4 - d * (4 * s3 - d * (6 * s2 - 3 * d * s1));
  const meanA = origin + d;
  // prettier-ignore
  return { count, meanA, meanB: meanA, aa, ab: aa, bb: aa, aaa, aab: aaa, abb: aaa, aaaa, aabb: aaaa };
}

/** The same sums about another centre, by the binomial theorem. */
function recentre(m: Moments, meanA: number, meanB: number): Moments {
  const a = m.meanA - meanA;
  const b = m.meanB - meanB;
  const n = m.count;
  return {
    count: n,
    meanA,
    meanB,
    aa: m.aa + n * a * a,
    ab: m.ab + n * a * b,
    bb: m.bb + n * b * b,
    aaa: m.aaa + a * (3 * m.aa + n * a * a),
    aab: m.aab + 2 * a * m.ab + b * (m.aa + n * a * a),
    abb: m.abb + 2 * b * m.ab + a * (m.bb + n * b * b),
    aaaa: m.aaaa + a * (4 * m.aaa + a * (6 * m.aa + n * a * a)),
    aabb:
      m.aabb +
      2 * (b * m.aab + a * m.abb) +
      (b * b * m.aa + a * a * m.bb) +
      a * b * (4 * m.ab + n * a * b),
  };
}

export function mergeMoments(first: Moments, second: Moments): Moments {
  const count = first.count + second.count;
  const meanA = first.meanA + ((second.meanA - first.meanA) * second.count) / count;
  const meanB = first.meanB + ((second.meanB - first.meanB) * second.count) / count;
  const x = recentre(first, meanA, meanB);
  const y = recentre(second, meanA, meanB);
  return {
    count,
    meanA,
    meanB,
    aa: x.aa + y.aa,
    ab: x.ab + y.ab,
    bb: x.bb + y.bb,
    aaa: x.aaa + y.aaa,
    aab: x.aab + y.aab,
    abb: x.abb + y.abb,
    aaaa: x.aaaa + y.aaaa,
    aabb: x.aabb + y.aabb,
  };
}

/** The unbiased variance s², with Var s² = (μ4 − σ⁴·(n − 3)/(n − 1)) / n. Null for one path. */
export function variance({ count: n, aa, aaaa }: Moments): Estimate | null {
  if (n < 2) return null;
  const value = aa / (n - 1);
  const spread = aaaa / n - (value * value * (n - 3)) / (n - 1);
  return { value, stdErr: Math.sqrt(Math.max(spread, 0) / n) };
}

export function meanStdErr({ count: n, aa }: Moments): number | null {
  return n < 2 ? null : Math.sqrt(aa / (n - 1) / n);
}

export function meanOf(moments: Moments): Figure {
  return { value: moments.meanA, stdErr: meanStdErr(moments) };
}

/** The unbiased covariance of a and b. Null for one path. */
export function covariance({ count: n, ab, aa, bb, aabb }: Moments): Estimate | null {
  if (n < 2) return null;
  const value = ab / (n - 1);
  const spread = aabb / n - (value * value * (n - 2) - (aa / (n - 1)) * (bb / (n - 1))) / (n - 1);
  return { value, stdErr: Math.sqrt(Math.max(spread, 0) / n) };
}

/**
 * Var a / Var b. The two share their paths, so by the delta method the ratio's relative variance is
 * that of (a − ā)²/σa² − (b − b̄)²/σb², over n. `reference` holds b's own moments.
 */
export function varianceRatio(m: Moments, reference: Moments): Estimate | null {
  if (m.bb === 0) return null;
  if (m.aa === 0) return { value: 0, stdErr: 0 };
  const apart = m.aaaa / m.aa / m.aa + reference.aaaa / m.bb / m.bb;
  const relative = apart - (2 * m.aabb) / m.aa / m.bb;
  const value = m.aa / m.bb;
  // For two equal samples the difference is rounding noise, which its square root would magnify.
  return { value, stdErr: relative > 1e-12 * apart ? value * Math.sqrt(relative) : 0 };
}
