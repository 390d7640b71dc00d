// What a block keeps of the running P&L e = f − v, where f is the futures' gain and v the swap's.
import type { Gains } from "../compiler/profile.js";
import type { Hedge } from "../hedging/rules.js";
import { mergePeriods, type PeriodSums, periodSums } from "./effectiveness.js";
import { mergeMoments, type Moments, momentsOf } from "./moments.js";
import { BinCounter, type BinCounts, mergeBins } from "./quantiles.js";
import { countTail, type TailCounts } from "./tail.js";

/** One hedge at one mark. */
export interface MarkTally {
  readonly error: Moments;
  readonly errorBins: BinCounts;
  /** Of f. */
  readonly futuresBins: BinCounts;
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
    futuresBins: mergeBins(first.futuresBins, second.futuresBins),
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
    this.error = swapGain.map((gain, path) => futuresGain[path]! - gain);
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
  readonly futuresBins: BinCounter;
}

/** One hedge on one block. */
class HedgeRecorder {
  readonly #walks: Walk[] = [];
  readonly #marks: OpenMark[] = [];

  add(mark: number, futuresGain: Float64Array, swap: SwapWalk): void {
    if (mark === 0) this.#walks.push(new Walk(futuresGain, swap.gain));
    const walk = this.#walks.at(-1)!;
    walk.advance(futuresGain, swap.gain);
    const open = (this.#marks[mark] ??= {
      errorBins: new BinCounter(),
      futuresBins: new BinCounter(),
    });
    const error = momentsOf(walk.error);
    const period = periodSums(swap.move, walk.errorMove);
    open.error = open.error ? mergeMoments(open.error, error) : error;
    open.period = open.period ? mergePeriods(open.period, period) : period;
    open.errorBins.add(walk.error);
    open.futuresBins.add(futuresGain);
  }

  finish(): ProfileTally {
    return {
      marks: this.#marks.map(({ error, errorBins, futuresBins, period }) => ({
        error: error!,
        errorBins: errorBins.finish(),
        futuresBins: futuresBins.finish(),
        period: period!,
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
    this.#unhedged.add(mark, swap.nothing, swap);
    futuresGains.forEach(({ Hd, Hdf }, schedule) => {
      this.#hedged[schedule] ??= { Hd: new HedgeRecorder(), Hdf: new HedgeRecorder() };
      this.#hedged[schedule].Hd.add(mark, Hd, swap);
      this.#hedged[schedule].Hdf.add(mark, Hdf, swap);
    });
  }

  finish(schedule: number, hedge: Hedge): ProfileTally {
    return (hedge === "H0" ? this.#unhedged : this.#hedged[schedule]![hedge]).finish();
  }
}
