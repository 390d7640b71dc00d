import type { Outcomes, Trading } from "../compiler/outcomes.js";
import { type Hedge, HEDGES } from "../hedging/rules.js";
import { type BatchSums, tallyBatches } from "./batches.js";
import { type ControlTally, tallyControls } from "./controlled.js";
import { mergeMoments, type Moments, momentsOf } from "./moments.js";
import type { ProfileRecorder, ProfileTally } from "./profile-tally.js";
import { countTail, type TailCounts } from "./tail.js";

/** Trading over some paths: sums of turnover and trades, and the largest position on any. */
export interface TradingTally {
  readonly cost: Moments;
  readonly turnover: number;
  readonly trades: number;
  readonly largestPosition: number;
}

/** All that the summary needs from one hedge on one block of paths. */
export interface Tally {
  /** Of the error, with H0's as the reference. */
  readonly moments: Moments;
  readonly tail: TailCounts;
  readonly trading: TradingTally | undefined;
  readonly controls?: ControlTally;
  readonly profile?: ProfileTally;
  /** Blocks that the first release stored lack these, even where trading has a price. */
  readonly batches?: BatchSums;
}

interface Extras {
  /** What saw the block's marks. */
  readonly recorder?: ProfileRecorder;
  readonly inBatches?: boolean;
}

/** One entry per rebalancing schedule. */
export type Tallies = readonly Readonly<Record<Hedge, Tally>>[];

function tallyTrading({ cost, turnover, trades, largestPositions }: Trading): TradingTally {
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value);
  const largest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b));
  return {
    cost: momentsOf(cost),
    turnover: sum(turnover),
    trades: sum(trades),
    largestPosition: Math.max(...largestPositions.map(largest)),
  };
}

export function mergeTrading(first: TradingTally, second: TradingTally): TradingTally {
  return {
    cost: mergeMoments(first.cost, second.cost),
    turnover: first.turnover + second.turnover,
    trades: first.trades + second.trades,
    largestPosition: Math.max(first.largestPosition, second.largestPosition),
  };
}

export function tally(outcomes: Outcomes, { recorder, inBatches }: Extras = {}): Tallies {
  const unhedged = outcomes[0]!.H0;
  const of = (schedule: number, hedge: Hedge): Tally => {
    const outcome = outcomes[schedule]![hedge];
    const { error, trading, controls } = outcome;
    return {
      moments: momentsOf(error, unhedged.error),
      tail: countTail(error),
      trading: trading && tallyTrading(trading),
      ...(controls && { controls: tallyControls(outcome, unhedged) }),
      ...(recorder && { profile: recorder.finish(schedule, hedge) }),
      ...(inBatches && { batches: tallyBatches(outcome) }),
    };
  };
  const H0 = of(0, "H0");
  return outcomes.map((_, schedule) => ({ H0, Hd: of(schedule, "Hd"), Hdf: of(schedule, "Hdf") }));
}

/** Whether every figure, and so every error behind it, is a finite number. */
export function allFinite(tallies: Tallies): boolean {
  const finite = (value: unknown): boolean =>
    typeof value === "object" ? Object.values(value!).every(finite) : Number.isFinite(value ?? 0);
  return tallies.every((hedges) =>
    HEDGES.every((hedge) => finite(hedges[hedge].moments) && finite(hedges[hedge].trading)),
  );
}
