// What a block keeps of the running P&L e = f − v, where f is the futures' gain and v the swap's.
import type { Gains } from "../compiler/profile.js";
import type { Hedge } from "../hedging/rules.js";
import { mergePeriods, type PeriodSums, periodSums, withoutFutures } from "./effectiveness.js";
import { mergeMoments, type Moments, momentsOf, quickMoments } from "./moments.js";
import { BinCounter, type BinCounts, mergeBins } from "./quantiles.js";
import { countTail, type TailCounts } from "./tail.js";

/** One hedge at one mark. */
export interface MarkTally {
  readonly error: Moments;
  readonly errorBins: BinCounts;
  /** Of f, which H0 does not have. */
  readonly futuresBins: BinCounts | undefined;
  /** The period that ends here. Nothing moves in that of time 0. */
  readonly period: PeriodSums;
}

/** Of an amount that is the largest along its path. */
export interface PeakTally {
  readonly moments: Moments;
  readonly tail: TailCounts;
}

export interface ProfileTally {
  readonly marks: readonly MarkTally[];
  readonly drawdown: PeakTally;
  readonly funding: PeakTally;
}

export function mergeMarks(first: MarkTally, second: MarkTally): MarkTally {
  return {
    error: mergeMoments(first.error, second.error),
    errorBins: mergeBins(first.errorBins, second.errorBins),
    futuresBins: first.futuresBins && mergeBins(first.futuresBins, second.futuresBins!),
    period: mergePeriods(first.period, second.period),
  };
}

/** max(value, 0), with no branch for the processor to guess. */
function positivePart(value: number): number {
  return 0.5 * (value + Math.abs(value));
}

function tallyPeak(tiles: readonly Float64Array[]): PeakTally {
  const peaks = new Float64Array(tiles.reduce((paths, { length }) => paths + length, 0));
  tiles.reduce((offset, tile) => (peaks.set(tile, offset), offset + tile.length), 0);
  return { moments: momentsOf(peaks), tail: countTail(peaks, +1) };
}

/** One hedge on one tile of paths, from mark to mark. */
class Walk {
  readonly error: Float64Array;
  readonly errorMove: Float64Array;
  /** How far e now lies below its highest mark. */
  readonly fall: Float64Array;
  readonly drawdown: Float64Array;
  readonly peakFunding: Float64Array;

  constructor(futuresGain: Float64Array, swapGain: Float64Array) {
    const zeros = (): Float64Array => new Float64Array(swapGain.length);
    this.error = zeros();
    for (let path = 0; path < swapGain.length; path++)
      this.error[path] = futuresGain[path]! - swapGain[path]!;
    this.errorMove = zeros();
    this.fall = zeros();
    this.drawdown = zeros();
    this.peakFunding = zeros();
  }

  advance(futuresGain: Float64Array, swapGain: Float64Array): void {
    const { error, errorMove, fall, drawdown, peakFunding } = this;
    for (let path = 0; path < error.length; path++) {
      const gain = futuresGain[path]!;
      const now = gain - swapGain[path]!;
      const move = now - error[path]!;
      const fallen = positivePart(fall[path]! - move);
      error[path] = now;
      errorMove[path] = move;
      fall[path] = fallen;
      drawdown[path]! += positivePart(fallen - drawdown[path]!);
      peakFunding[path]! += positivePart(-gain - peakFunding[path]!);
    }
  }
}

interface OpenMark {
  error?: Moments;
  period?: PeriodSums;
  readonly errorBins: BinCounter;
  futuresBins?: BinCounter;
}

/** One hedge on one block. */
class HedgeRecorder {
  readonly #walks: Walk[] = [];
  readonly #marks: OpenMark[] = [];

  /** H0 has no `futuresGain`. */
  add(mark: number, swap: SwapWalk, futuresGain?: Float64Array): void {
    const gain = futuresGain ?? swap.nothing;
    if (mark === 0) this.#walks.push(new Walk(gain, swap.gain));
    const walk = this.#walks.at(-1)!;
    walk.advance(gain, swap.gain);
    const open = (this.#marks[mark] ??= { errorBins: new BinCounter() });
    const error = quickMoments(walk.error);
    open.error = open.error ? mergeMoments(open.error, error) : error;
    open.errorBins.add(walk.error);
    if (!futuresGain) return;
    const period = periodSums(swap.move, walk.errorMove);
    open.period = open.period ? mergePeriods(open.period, period) : period;
    (open.futuresBins ??= new BinCounter()).add(futuresGain);
  }

  /** H0's periods follow from those of any `hedged` recorder. */
  finish(hedged: HedgeRecorder): ProfileTally {
    return {
      marks: this.#marks.map(({ error, errorBins, futuresBins, period }, mark) => ({
        error: error!,
        errorBins: errorBins.finish(),
        futuresBins: futuresBins?.finish(),
        period: period ?? withoutFutures(hedged.#marks[mark]!.period!),
      })),
      drawdown: tallyPeak(this.#walks.map(({ drawdown }) => drawdown)),
      funding: tallyPeak(this.#walks.map(({ peakFunding }) => peakFunding)),
    };
  }
}

/** The swap on one tile of paths, from mark to mark. */
class SwapWalk {
  readonly gain: Float64Array;
  readonly move: Float64Array;
  /** H0's futures gain. */
  readonly nothing: Float64Array;

  constructor(swapGain: Float64Array) {
    this.gain = swapGain.slice();
    this.move = new Float64Array(swapGain.length);
    this.nothing = new Float64Array(swapGain.length);
  }

  advance(swapGain: Float64Array): void {
    const { gain, move } = this;
    for (let path = 0; path < gain.length; path++) move[path] = swapGain[path]! - gain[path]!;
    gain.set(swapGain);
  }
}

/** Is shown each tile of a block at each mark in turn. */
export class ProfileRecorder {
  readonly #unhedged = new HedgeRecorder();
  readonly #hedged: Record<"Hd" | "Hdf", HedgeRecorder>[] = [];
  #swap: SwapWalk | undefined;

  add(mark: number, { swapGain, futuresGains }: Gains): void {
    const swap = mark === 0 ? (this.#swap = new SwapWalk(swapGain)) : this.#swap!;
    swap.advance(swapGain);
    this.#unhedged.add(mark, swap);
    futuresGains.forEach(({ Hd, Hdf }, schedule) => {
      this.#hedged[schedule] ??= { Hd: new HedgeRecorder(), Hdf: new HedgeRecorder() };
      this.#hedged[schedule].Hd.add(mark, swap, Hd);
      this.#hedged[schedule].Hdf.add(mark, swap, Hdf);
    });
  }

  finish(schedule: number, hedge: Hedge): ProfileTally {
    const hedged = this.#hedged[schedule]!;
    return (hedge === "H0" ? this.#unhedged : hedged[hedge]).finish(hedged.Hd);
  }
}
