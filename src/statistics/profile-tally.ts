// What a block keeps of the running P&L e = f − v, where f is the futures' gain and v the swap's.
import type { Mark, Standing } from "../compiler/profile.js";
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

function tallyPeak(tiles: readonly Float64Array[]): PeakTally {
  const peaks = new Float64Array(tiles.reduce((paths, { length }) => paths + length, 0));
  tiles.reduce((offset, tile) => (peaks.set(tile, offset), offset + tile.length), 0);
  return { moments: momentsOf(peaks), tail: countTail(peaks, +1) };
}

interface OpenMark {
  error?: Moments;
  period?: PeriodSums;
  readonly errorBins: BinCounter;
  futuresBins?: BinCounter;
}

/** One hedge on one block. */
class HedgeRecorder {
  readonly #marks: OpenMark[] = [];
  /** By tile. */
  readonly #drawdowns: Float64Array[] = [];
  readonly #peakFundings: Float64Array[] = [];

  /** H0 has no futures, and so is given no `swapMove`. */
  add(mark: number, walk: Standing, isLast: boolean, swapMove?: Float64Array): void {
    if (isLast) {
      this.#drawdowns.push(walk.drawdown.slice());
      this.#peakFundings.push(walk.peakFunding.slice());
    }
    const open = (this.#marks[mark] ??= { errorBins: new BinCounter() });
    const error = quickMoments(walk.error);
    open.error = open.error ? mergeMoments(open.error, error) : error;
    open.errorBins.add(walk.error);
    if (!swapMove) return;
    const period = periodSums(swapMove, walk.errorMove);
    open.period = open.period ? mergePeriods(open.period, period) : period;
    (open.futuresBins ??= new BinCounter()).add(walk.futuresGain);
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
      drawdown: tallyPeak(this.#drawdowns),
      funding: tallyPeak(this.#peakFundings),
    };
  }
}

/** Is shown each tile of a block at each mark in turn. */
export class ProfileRecorder {
  readonly #unhedged = new HedgeRecorder();
  readonly #hedged: Record<"Hd" | "Hdf", HedgeRecorder>[] = [];
  #swapMove = new Float64Array();

  add(index: number, { unhedged, hedged }: Mark, isLast: boolean): void {
    const { errorMove } = unhedged;
    if (index === 0) this.#swapMove = new Float64Array(errorMove.length);
    const swapMove = this.#swapMove;
    for (let path = 0; path < swapMove.length; path++) swapMove[path] = 0 - errorMove[path]!;
    this.#unhedged.add(index, unhedged, isLast);
    hedged.forEach(({ Hd, Hdf }, schedule) => {
      this.#hedged[schedule] ??= { Hd: new HedgeRecorder(), Hdf: new HedgeRecorder() };
      this.#hedged[schedule].Hd.add(index, Hd, isLast, swapMove);
      this.#hedged[schedule].Hdf.add(index, Hdf, isLast, swapMove);
    });
  }

  finish(schedule: number, hedge: Hedge): ProfileTally {
    const hedged = this.#hedged[schedule]!;
    return (hedge === "H0" ? this.#unhedged : hedged[hedge]).finish(hedged.Hd);
  }
}
