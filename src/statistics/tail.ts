/**
 * Value at risk and expected shortfall in bounded memory. A loss is counted in the bucket named by
 * its sign, exponent and first 10 mantissa bits, and stands for that bucket's middle, which is
 * within 2⁻¹¹ (0.05%) of it. Counts are integers, so they merge in any order.
 */
import { allowanceFor, FEWEST_IN_TAIL, type Figure, rankStdErr } from "./figure.js";

const DROPPED_BITS = 10;
const BUCKETS = 2 ** (32 - DROPPED_BITS);
const MIDDLE = BUCKETS / 2;
const COUNT_MASK = 2 ** DROPPED_BITS - 1;
/** The standard deviation of a loss about the middle of its bucket, at most, relative to that loss. */
const BUCKET_ERROR = 2 ** -11 / Math.sqrt(3);

/**
 * A block reports only its worst eighth, and at least 256 losses. The chance that more of a block
 * than that lies in the whole run's worst twentieth is below 1e-38.
 */
const KEPT_SHARE = 1 / 8;
const KEPT_AT_LEAST = 256;

/** One block's worst losses: a bucket in the high bits of each word, and a count in the low ones. */
export type TailCounts = Uint32Array;

const bits = new DataView(new ArrayBuffer(8));
let scratch: Uint32Array | undefined;

/** Buckets rise with the loss. */
function bucketOf(loss: number): number {
  bits.setFloat64(0, loss);
  const high = bits.getUint32(0) >>> DROPPED_BITS;
  return high < MIDDLE ? MIDDLE + high : BUCKETS - 1 - high;
}

function lossOf(bucket: number): number {
  const magnitude = bucket >= MIDDLE ? bucket - MIDDLE : MIDDLE - 1 - bucket;
  if (magnitude === 0) return 0;
  bits.setUint32(0, (magnitude + 0.5) * 2 ** DROPPED_BITS);
  bits.setUint32(4, 0);
  return bucket >= MIDDLE ? bits.getFloat64(0) : -bits.getFloat64(0);
}

/** The loss on a path is minus its error, unless `sign` says that the values are losses. */
export function countTail(errors: Float64Array, sign: 1 | -1 = -1): TailCounts {
  const counts = (scratch ??= new Uint32Array(BUCKETS));
  const touched = new Uint32Array(errors.length);
  let distinct = 0;
  for (let path = 0; path < errors.length; path++) {
    const bucket = bucketOf(sign * errors[path]!);
    if (counts[bucket]!++ === 0) touched[distinct++] = bucket;
  }
  const words: number[] = [];
  let wanted = keptLosses(errors.length);
  for (const bucket of touched.subarray(0, distinct).sort().reverse()) {
    for (let left = wanted > 0 ? counts[bucket]! : 0; left > 0; left -= COUNT_MASK) {
      words.push((bucket << DROPPED_BITS) | Math.min(left, COUNT_MASK));
    }
    wanted -= counts[bucket]!;
    counts[bucket] = 0;
  }
  return Uint32Array.from(words);
}

export class Tail {
  readonly #counts = new Map<number, number>();
  #worstFirst: Uint32Array | undefined;

  add(block: TailCounts): void {
    this.#worstFirst = undefined;
    for (const word of block) {
      const bucket = word >>> DROPPED_BITS;
      this.#counts.set(bucket, (this.#counts.get(bucket) ?? 0) + (word & COUNT_MASK));
    }
  }

  /** For a `level` of 95 or more: the smallest loss that at least level% of the paths do not exceed. */
  valueAtRisk(level: number, paths: number): Figure {
    const value = this.#lossAt((paths * (100 - level)) / 100);
    const sampling = rankStdErr((rank) => this.#lossAt(rank), (100 - level) / 100, paths);
    return { value, stdErr: sampling && Math.hypot(sampling, value * BUCKET_ERROR) };
  }

  /**
   * The mean of the worst (100 − level)% of the losses. It is VaR + E(loss − VaR)⁺ / (1 − level%), which
   * an error in VaR does not move to first order, so its error is that of the mean excess.
   */
  expectedShortfall(level: number, paths: number): Figure {
    const inTail = (paths * (100 - level)) / 100;
    const threshold = this.#lossAt(inTail);
    let [sum, squares] = [0, 0];
    for (const bucket of this.#sorted()) {
      const excess = lossOf(bucket) - threshold;
      if (excess <= 0) break;
      sum += this.#counts.get(bucket)! * excess;
      squares += this.#counts.get(bucket)! * excess * excess;
    }
    const value = threshold + sum / inTail;
    if (inTail < FEWEST_IN_TAIL) return { value, stdErr: null };
    const sampling = Math.sqrt(squares - (sum * sum) / paths) / inTail;
    // Excesses are nearly exponential, so three of them say as much about their spread as one normal.
    return { value, stdErr: sampling * allowanceFor(inTail / 3) };
  }

  #sorted(): Uint32Array {
    return (this.#worstFirst ??= new Uint32Array([...this.#counts.keys()]).sort().reverse());
  }

  /** The worst loss that is left once `rank` worse ones are set aside. */
  #lossAt(rank: number): number {
    const buckets = this.#sorted();
    let seen = 0;
    const found = buckets.find((bucket) => (seen += this.#counts.get(bucket)!) > rank);
    return lossOf(found ?? buckets.at(-1)!);
  }
}

export function mostTailBytes(blockPaths: number): number {
  return Math.min(blockPaths, keptLosses(blockPaths)) * Uint32Array.BYTES_PER_ELEMENT;
}

function keptLosses(blockPaths: number): number {
  return Math.max(KEPT_AT_LEAST, blockPaths * KEPT_SHARE);
}
