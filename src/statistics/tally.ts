import { HEDGES, type Hedge } from "../compiler/backtest.js";
import type { Outcome, Outcomes, Trading } from "../compiler/outcomes.js";
import { mergeMoments, type Moments, momentsOf } from "./moments.js";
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

export function tally(outcomes: Outcomes): Tallies {
  const unhedged = outcomes[0]!.H0;
  const of = ({ error, trading }: Outcome): Tally => ({
    moments: momentsOf(error, unhedged.error),
    tail: countTail(error),
    trading: trading && tallyTrading(trading),
  });
  const H0 = of(unhedged);
  return outcomes.map(({ Hd, Hdf }) => ({ H0, Hd: of(Hd), Hdf: of(Hdf) }));
}

/** Whether every figure, and so every error behind it, is a finite number. */
export function allFinite(tallies: Tallies): boolean {
  const finite = (value: unknown): boolean =>
    typeof value === "object" ? Object.values(value!).every(finite) : Number.isFinite(value ?? 0);
  return tallies.every((hedges) =>
    HEDGES.every((hedge) => finite(hedges[hedge].moments) && finite(hedges[hedge].trading)),
  );
}
