import type { HedgedBook } from "../hedging/contracts.js";

/** All that decides the outcome of a path, besides its index. */
export interface Backtest extends HedgedBook {
  readonly stepsPerYear: number;
  readonly seed: number | string;
  /** Ends the backtest here, if the book has not paid everything by then. */
  readonly horizon?: number;
  /** The times of the grid, the first and the last included, at which the running P&L is marked. */
  readonly profile?: readonly number[];
  readonly controlVariates?: boolean;
}

/** A scenario without its name, settings and all else that a thread has no use for. */
export function backtestOf(scenario: Backtest): Backtest {
  const { model, collateral, swaps, hedge, cycle, stepsPerYear, seed } = scenario;
  const { horizon, profile, controlVariates } = scenario;
  const book = { model, collateral, swaps, hedge, cycle };
  return { stepsPerYear, seed, horizon, profile, controlVariates, ...book };
}
