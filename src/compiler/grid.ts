import { contractsOf } from "../hedging/contracts.js";
import { type PerEconomy, perEconomy } from "../model/model.js";
import type { Contract } from "../pricing/futures.js";
import {
  type CashFlow,
  lastDate,
  netCashFlows,
  oppositeSide,
  type Period,
  SAME_DATE,
} from "../pricing/swap.js";
import type { Backtest } from "./backtest.js";

/** A period and its place on the grid. A date beyond the grid has the step Infinity. */
export interface GridPeriod extends Period {
  readonly startStep: number;
  readonly endStep: number;
}

export interface GridFlow extends GridPeriod, CashFlow {
  readonly paymentStep: number;
}

export interface GridContract extends GridPeriod, Contract {}

/** Equal steps, plus any swap or contract date that falls between them. */
export interface Grid {
  readonly times: readonly number[];
  /** The step at which each of the equal steps starts. Rebalancing counts only these. */
  readonly regularSteps: readonly number[];
  /** The net cash flows that the hedge replicates, in order of payment. */
  readonly flows: readonly GridFlow[];
  /** Every futures contract that the hedger can ever trade, in order of expiry. */
  readonly contracts: PerEconomy<readonly GridContract[]>;
}

/** The number of equal steps that start before `time`: 65 for 65/252, whatever the rounding. */
function countSteps(time: number, stepsPerYear: number): number {
  return Math.max(0, Math.ceil((time - SAME_DATE) * stepsPerYear));
}

/** When the backtest ends. */
export function endTime({ swaps, horizon }: Pick<Backtest, "swaps" | "horizon">): number {
  return Math.min(lastDate(swaps), horizon ?? Infinity);
}

export function totalSteps(backtest: Pick<Backtest, "swaps" | "horizon" | "stepsPerYear">): number {
  return countSteps(endTime(backtest), backtest.stepsPerYear);
}

/** The equal steps up to the last of the sorted `dates`, with those dates among them. */
function layOutSteps(
  dates: readonly number[],
  stepsPerYear: number,
): Pick<Grid, "times" | "regularSteps"> & { stepOf: ReadonlyMap<number, number> } {
  const times: number[] = [];
  const regularSteps: number[] = [];
  const stepOf = new Map<number, number>();
  for (const date of dates) {
    while (regularSteps.length / stepsPerYear <= date + SAME_DATE) {
      regularSteps.push(times.push(regularSteps.length / stepsPerYear) - 1);
    }
    if (date > times.at(-1)! + SAME_DATE) times.push(date);
    stepOf.set(date, times.length - 1);
  }
  if (regularSteps.at(-1) === times.length - 1) regularSteps.pop();
  return { times, regularSteps, stepOf };
}

export function buildGrid(backtest: Backtest): Grid {
  const { swaps, hedge, stepsPerYear } = backtest;
  const last = endTime(backtest);
  // To offset a book is to replicate its opposite.
  const flows = netCashFlows(hedge.aim === "offset" ? swaps.map(oppositeSide) : swaps);
  const contracts = contractsOf(backtest, flows, last);
  const dates = [
    ...[...flows, ...contracts.domestic].flatMap(({ start, end }) => [Math.max(start, 0), end]),
    ...flows.map(({ payment }) => payment),
    last,
  ];
  const { times, regularSteps, stepOf } = layOutSteps(
    dates.filter((date) => date <= last + SAME_DATE).sort((a, b) => a - b),
    stepsPerYear,
  );

  const stepAt = (date: number): number => stepOf.get(Math.max(date, 0)) ?? Infinity;
  const place = ({ start, end }: Period): GridPeriod => {
    const [startStep, endStep] = [stepAt(start), stepAt(end)];
    return { start: times[startStep] ?? start, end: times[endStep] ?? end, startStep, endStep };
  };
  return {
    times,
    regularSteps,
    flows: flows.map(({ I1, I2, I3, payment, ...period }) => {
      const paymentStep = stepAt(payment);
      return { I1, I2, I3, payment: times[paymentStep] ?? payment, paymentStep, ...place(period) };
    }),
    contracts: perEconomy((economy) =>
      contracts[economy].map(({ fraction, grown, ...period }) => ({
        fraction,
        grown,
        ...place(period),
      })),
    ),
  };
}

/** The steps at which every so many of the equal steps start, from the first; then the last step. */
export function stepsEvery({ times, regularSteps }: Grid, every: number): number[] {
  return [...regularSteps.filter((_, index) => index % every === 0), times.length - 1];
}
