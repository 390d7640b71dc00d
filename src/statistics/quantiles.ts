/**
 * Quantiles in bounded memory. Values are counted in equal bins of about a tenth of their standard
 * deviation. A bin's width is a power of two and its edges are multiples of that, so the counts of
 * two blocks merge exactly into the coarser of their grids.
 */
import { type Figure, rankStdErr } from "./figure.js";
import { mean } from "./moments.js";

/** They reach at least 16 mean absolute deviations each way. The outer two hold all that lies beyond. */
const BINS = 512;
const BINS_PER_DEVIATION = 8;
/** The narrowest bin, relative to the values and absolutely, so that its index is a safe integer. */
const NARROWEST = { relative: 2 ** -40, absolute: 2 ** -1000 };
/** The typical error of interpolating within a bin, in widths. */
const INTERPOLATION_ERROR = 1 / 32;

export interface BinCounts {
  readonly width: number;
  /** The first bin starts at first·width. */
  readonly first: number;
  readonly counts: ArrayLike<number>;
  readonly least: number;
  readonly most: number;
}

function clamped(place: number): number {
  return place < 0 ? 0 : place < BINS ? place | 0 : BINS - 1;
}

/** Counts one block, of at most 65,535 values. Its first tile decides the bins. */
export class BinCounter {
  readonly #counts = new Uint16Array(BINS);
  #width = 0;
  #first = 0;
  #least = Infinity;
  #most = -Infinity;

  add(values: Float64Array): void {
    if (this.#width === 0) this.#layOut(values);
    const counts = this.#counts;
    const scale = 1 / this.#width;
    const first = this.#first;
    let least = this.#least;
    let most = this.#most;
    for (let path = 0; path < values.length; path++) {
      const value = values[path]!;
      counts[clamped(value * scale - first)]!++;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    this.#least = least;
    this.#most = most;
  }

  finish(): BinCounts {
    const binOf = (value: number): number => clamped(value / this.#width - this.#first);
    const from = binOf(this.#least);
    const counts = this.#counts.slice(from, binOf(this.#most) + 1);
    const first = this.#first + from;
    return { width: this.#width, first, counts, least: this.#least, most: this.#most };
  }

  #layOut(values: Float64Array): void {
    const centre = mean(values);
    let deviations = 0;
    for (let path = 0; path < values.length; path++) deviations += Math.abs(values[path]! - centre);
    const widest = Math.max(
      deviations / values.length / BINS_PER_DEVIATION,
      Math.abs(centre) * NARROWEST.relative,
      NARROWEST.absolute,
    );
    this.#width = 2 ** Math.floor(Math.log2(widest));
    this.#first = Math.floor(centre / this.#width) - BINS / 2;
  }
}

export function mergeBins(one: BinCounts, other: BinCounts): BinCounts {
  const parts = [one, other];
  let width = Math.max(one.width, other.width);
  const binOf = (part: BinCounts, index: number): number =>
    Math.floor((part.first + index + 0.5) * (part.width / width));
  const first = (): number => Math.min(binOf(one, 0), binOf(other, 0));
  const last = (): number => Math.max(...parts.map((part) => binOf(part, part.counts.length - 1)));
  while (last() - first() >= 2 * BINS) width *= 2;

  const start = first();
  const counts = new Float64Array(last() - start + 1);
  for (const part of parts) {
    for (let index = 0; index < part.counts.length; index++)
      counts[binOf(part, index) - start]! += part.counts[index]!;
  }
  const [least, most] = [Math.min(one.least, other.least), Math.max(one.most, other.most)];
  return { width, first: start, counts, least, most };
}

/** The value with `rank` paths below it, if each bin's paths are spread evenly over it. */
function valueAt({ width, first, counts, least, most }: BinCounts, rank: number): number {
  let bin = 0;
  while (bin < counts.length - 1 && rank > counts[bin]!) rank -= counts[bin++]!;
  return Math.min(most, Math.max(least, (first + bin + rank / counts[bin]!) * width));
}

export function quantile(bins: BinCounts, share: number, paths: number): Figure {
  const sampling = rankStdErr((rank) => valueAt(bins, rank), share, paths);
  return {
    value: valueAt(bins, share * paths),
    stdErr: sampling && Math.hypot(sampling, bins.width * INTERPOLATION_ERROR),
  };
}
