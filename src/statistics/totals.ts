import { type Hedge, HEDGES } from "../compiler/backtest.js";
import { meanStdErr, mergeMoments, type Moments, variance, varianceRatio } from "./moments.js";
import { Tail } from "./tail.js";
import { mergeTrading, type Tallies, type Tally, type TradingTally } from "./tally.js";

/**
 * One hedge's error X − G at maturity, in domestic currency. A figure that does not exist is null.
 * docs/results.md defines each one.
 */
export interface ErrorFigures {
  readonly paths: number;
  readonly mean: number;
  readonly meanStdErr: number | null;
  readonly stdDev: number | null;
  readonly variance: number | null;
  readonly varianceStdErr: number | null;
  readonly varianceRatio: number | null;
  readonly varianceRatioStdErr: number | null;
  readonly share: number | null;
  readonly valueAtRisk95: number;
  readonly valueAtRisk99: number;
  readonly expectedShortfall95: number;
  readonly expectedShortfall99: number;
  readonly meanCost: number;
  readonly meanCostStdErr: number | null;
  readonly turnover: number | null;
  readonly trades: number | null;
  readonly largestPosition: number | null;
}

class HedgeTotal {
  moments: Moments;
  trading: TradingTally | undefined;
  readonly tail = new Tail();

  constructor(first: Tally) {
    this.moments = first.moments;
    this.trading = first.trading;
    this.tail.add(first.tail);
  }

  add({ moments, trading, tail }: Tally): void {
    this.moments = mergeMoments(this.moments, moments);
    this.trading = this.trading && trading && mergeTrading(this.trading, trading);
    this.tail.add(tail);
  }
}

/** One scenario's statistics so far. Blocks must be added in order for the same bits every time. */
export class Totals {
  #unhedged: HedgeTotal | undefined;
  #schedules: Record<Hedge, HedgeTotal>[] = [];

  get paths(): number {
    return this.#unhedged?.moments.count ?? 0;
  }

  add(block: Tallies): void {
    if (this.#unhedged) {
      this.#unhedged.add(block[0]!.H0);
      this.#schedules.forEach(({ Hd, Hdf }, schedule) => {
        Hd.add(block[schedule]!.Hd);
        Hdf.add(block[schedule]!.Hdf);
      });
      return;
    }
    const H0 = (this.#unhedged = new HedgeTotal(block[0]!.H0));
    this.#schedules = block.map(({ Hd, Hdf }) => ({
      H0,
      Hd: new HedgeTotal(Hd),
      Hdf: new HedgeTotal(Hdf),
    }));
  }

  /** The largest standard error of any variance, relative to that variance. */
  relativeError(): number {
    const errors = this.#schedules.flatMap((hedges) =>
      HEDGES.map((hedge) => {
        const estimate = variance(hedges[hedge].moments);
        return estimate ? estimate.stdErr && estimate.stdErr / estimate.value : Infinity;
      }),
    );
    return Math.max(...errors);
  }

  figures(schedule: number, hedge: Hedge): ErrorFigures {
    const { moments, trading, tail } = this.#schedules[schedule]![hedge];
    const { paths } = this;
    const spread = variance(moments);
    const ratio = varianceRatio(moments, this.#unhedged!.moments);
    const at95 = tail.risk(95, paths);
    const at99 = tail.risk(99, paths);
    const uncounted = hedge === "H0" ? 0 : null;
    return {
      paths,
      mean: moments.meanA,
      meanStdErr: meanStdErr(moments),
      stdDev: spread && Math.sqrt(spread.value),
      variance: spread && spread.value,
      varianceStdErr: spread && spread.stdErr,
      varianceRatio: ratio && ratio.value,
      // Two paths are always proportional to H0's two, which says nothing of the ratio's error.
      varianceRatioStdErr: ratio && paths > 2 ? ratio.stdErr : null,
      share: ratio && 1 - ratio.value,
      valueAtRisk95: at95.valueAtRisk,
      valueAtRisk99: at99.valueAtRisk,
      expectedShortfall95: at95.expectedShortfall,
      expectedShortfall99: at99.expectedShortfall,
      meanCost: trading ? trading.cost.meanA : 0,
      meanCostStdErr: trading ? meanStdErr(trading.cost) : 0,
      turnover: trading ? trading.turnover / paths : uncounted,
      trades: trading ? trading.trades / paths : uncounted,
      largestPosition: trading ? trading.largestPosition : uncounted,
    };
  }
}
