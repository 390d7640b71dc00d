import { type Hedge, HEDGES } from "../hedging/rules.js";
import {
  BATCHES,
  type BatchFigures,
  batchFigures,
  type BatchSums,
  mergeBatches,
} from "./batches.js";
import {
  controlledRatio,
  controlledVariance,
  type ControlTally,
  type Fit,
  mergeControls,
  plainInfluence,
} from "./controlled.js";
import {
  type Estimate,
  meanStdErr,
  mergeMoments,
  type Moments,
  variance,
  varianceRatio,
} from "./moments.js";
import { type MarkFigures, type PeakFigures, ProfileTotal } from "./profile-total.js";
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

export type TailErrors = Readonly<
  Record<`${"valueAtRisk" | "expectedShortfall"}${95 | 99}StdErr`, number | null>
>;

class HedgeTotal {
  moments: Moments;
  trading: TradingTally | undefined;
  controls: ControlTally | undefined;
  batches: BatchSums | undefined;
  readonly tail = new Tail();
  readonly profile: ProfileTotal | undefined;

  /** `unhedged` is H0's total, for any other hedge. */
  constructor(
    first: Tally,
    private readonly unhedged?: HedgeTotal,
  ) {
    this.moments = first.moments;
    this.trading = first.trading;
    this.controls = first.controls;
    this.batches = first.batches;
    this.tail.add(first.tail);
    this.profile = first.profile && new ProfileTotal();
    this.profile?.add(first.profile!);
  }

  add({ moments, trading, controls, batches, tail, profile }: Tally): void {
    this.moments = mergeMoments(this.moments, moments);
    this.trading = this.trading && trading && mergeTrading(this.trading, trading);
    this.controls = this.controls && controls && mergeControls(this.controls, controls);
    this.batches = this.batches && batches && mergeBatches(this.batches, batches);
    this.tail.add(tail);
    this.profile?.add(profile!);
  }

  /** Controlled, wherever that is better. */
  variance(): Fit | null {
    if (this.#isIdle()) return this.unhedged!.variance();
    const plain = variance(this.moments);
    if (!plain) return null;
    const controlled = this.controls && controlledVariance(this.controls, plain);
    return controlled ?? { ...plain, influence: plainInfluence(this.moments.meanA) };
  }

  /** Plain for a hedge so like H0 that their noise cancels better than the controls remove it. */
  ratio(): Estimate | null {
    const { moments, controls, unhedged } = this;
    const plain = varianceRatio(moments, (unhedged ?? this).moments);
    if (!plain || !controls || !unhedged || this.#isIdle()) return plain;
    const controlled = controlledRatio(controls, this.variance()!, unhedged.variance()!);
    return controlled.stdErr < plain.stdErr ? controlled : plain;
  }

  /** A hedge that never trades has H0's errors, and so must have its estimate, whatever its controls. */
  #isIdle(): boolean {
    const { aa, ab, bb } = this.moments;
    return this.unhedged !== undefined && aa === bb && ab === bb;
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
      Hd: new HedgeTotal(Hd, H0),
      Hdf: new HedgeTotal(Hdf, H0),
    }));
  }

  /** The largest standard error of any variance, relative to that variance. */
  relativeError(): number {
    const errors = this.#schedules.flatMap((hedges) =>
      HEDGES.map((hedge) => {
        const estimate = hedges[hedge].variance();
        return estimate ? estimate.stdErr && estimate.stdErr / estimate.value : Infinity;
      }),
    );
    return Math.max(...errors);
  }

  figures(schedule: number, hedge: Hedge): ErrorFigures {
    const total = this.#schedules[schedule]![hedge];
    const { moments, trading, tail } = total;
    const { paths } = this;
    const spread = total.variance();
    const ratio = total.ratio();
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
      valueAtRisk95: tail.valueAtRisk(95, paths).value,
      valueAtRisk99: tail.valueAtRisk(99, paths).value,
      expectedShortfall95: tail.expectedShortfall(95, paths).value,
      expectedShortfall99: tail.expectedShortfall(99, paths).value,
      meanCost: trading ? trading.cost.meanA : 0,
      meanCostStdErr: trading ? meanStdErr(trading.cost) : 0,
      turnover: trading ? trading.turnover / paths : uncounted,
      trades: trading ? trading.trades / paths : uncounted,
      largestPosition: trading ? trading.largestPosition : uncounted,
    };
  }

  tailErrors(schedule: number, hedge: Hedge): TailErrors {
    const { tail } = this.#schedules[schedule]![hedge];
    return {
      valueAtRisk95StdErr: tail.valueAtRisk(95, this.paths).stdErr,
      valueAtRisk99StdErr: tail.valueAtRisk(99, this.paths).stdErr,
      expectedShortfall95StdErr: tail.expectedShortfall(95, this.paths).stdErr,
      expectedShortfall99StdErr: tail.expectedShortfall(99, this.paths).stdErr,
    };
  }

  peaks(schedule: number, hedge: Hedge): PeakFigures | undefined {
    return this.#schedules[schedule]![hedge].profile?.peaks();
  }

  /** Empty without a profile. */
  marks(schedule: number, hedge: Hedge): MarkFigures[] {
    return this.#schedules[schedule]![hedge].profile?.marks() ?? [];
  }

  /** Undefined unless every block kept them, and every batch has a path. */
  batches(schedule: number, hedge: Hedge): BatchFigures | undefined {
    const total = this.#schedules[schedule]![hedge];
    if (!total.batches || this.paths < BATCHES) return undefined;
    return batchFigures(total.batches, this.paths, total.variance()!);
  }
}
