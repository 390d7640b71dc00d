import { effectiveness } from "./effectiveness.js";
import { type Columns, columnsFor, type Figure } from "./figure.js";
import { meanOf, mergeMoments, type Moments, variance } from "./moments.js";
import { type MarkTally, mergeMarks, type PeakTally, type ProfileTally } from "./profile-tally.js";
import { quantile } from "./quantiles.js";
import { Tail } from "./tail.js";

/** Of the largest fall of the running P&L from an earlier mark, and of the most cash that the futures take. */
export type PeakFigures = Columns<
  "meanDrawdown" | "drawdown99" | "meanPeakFunding" | "peakFunding99"
>;

/** The running P&L and the futures' cash at one mark, and the period that ends there. */
export type MarkFigures = Columns<
  "mean" | `quantile${"01" | "05" | "50" | "95" | "99"}` | "funding95" | "funding99"
> &
  Columns<"stdDev" | "slope" | "rSquared" | "offsetShare", number | null>;

class PeakTotal {
  moments: Moments | undefined;
  readonly tail = new Tail();

  add({ moments, tail }: PeakTally): void {
    this.moments = this.moments ? mergeMoments(this.moments, moments) : moments;
    this.tail.add(tail);
  }
}

function stdDev(moments: Moments): Figure | null {
  const spread = variance(moments);
  if (!spread) return null;
  const value = Math.sqrt(spread.value);
  return { value, stdErr: value && spread.stdErr / (2 * value) };
}

function markFigures({ error, errorBins, futuresBins, period }: MarkTally): MarkFigures {
  const ofError = (share: number): Figure => quantile(errorBins, share, error.count);
  const funding = (share: number): Figure => {
    if (!futuresBins) return { value: 0, stdErr: 0 };
    const { value, stdErr } = quantile(futuresBins, 1 - share, error.count);
    return { value: Math.max(0, -value), stdErr };
  };
  return columnsFor({
    mean: meanOf(error),
    stdDev: stdDev(error),
    quantile01: ofError(0.01),
    quantile05: ofError(0.05),
    quantile50: ofError(0.5),
    quantile95: ofError(0.95),
    quantile99: ofError(0.99),
    funding95: funding(0.95),
    funding99: funding(0.99),
    ...effectiveness(period),
  });
}

/** One hedge's profile so far. */
export class ProfileTotal {
  #marks: readonly MarkTally[] | undefined;
  readonly #drawdown = new PeakTotal();
  readonly #funding = new PeakTotal();

  add({ marks, drawdown, funding }: ProfileTally): void {
    this.#marks = this.#marks?.map((mark, index) => mergeMarks(mark, marks[index]!)) ?? marks;
    this.#drawdown.add(drawdown);
    this.#funding.add(funding);
  }

  marks(): MarkFigures[] {
    return this.#marks!.map(markFigures);
  }

  peaks(): PeakFigures {
    const at99 = ({ tail, moments }: PeakTotal): Figure => tail.valueAtRisk(99, moments!.count);
    return columnsFor({
      meanDrawdown: meanOf(this.#drawdown.moments!),
      drawdown99: at99(this.#drawdown),
      meanPeakFunding: meanOf(this.#funding.moments!),
      peakFunding99: at99(this.#funding),
    });
  }
}
