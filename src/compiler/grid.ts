import { type CashFlow, lastDate, netCashFlows, type Period, SAME_DATE } from "../pricing/swap.js";
import type { Backtest } from "./backtest.js";

/** A period and its place on the grid. A date beyond the grid has the step Infinity. */
export interface GridPeriod extends Period {
  readonly startStep: number;
  readonly endStep: number;
}

export interface GridFlow extends GridPeriod, CashFlow {}

/** Equal steps, plus any swap or contract date that falls between them. */
export interface Grid {
  readonly times: readonly number[];
  /** The step at which each of the equal steps starts. Rebalancing counts only these. */
  readonly regularSteps: readonly number[];
  /** The book's net cash flows, in order of payment. */
  readonly flows: readonly GridFlow[];
  /** Every futures contract that the hedger can ever trade, in order of expiry. */
  readonly contracts: readonly GridPeriod[];
}

/** The number of equal steps that start before `time`: 65 for 65/252, whatever the rounding. */
function countSteps(time: number, stepsPerYear: number): number {
  return Math.max(0, Math.ceil((time - SAME_DATE) * stepsPerYear));
}

export function totalSteps({
  swaps,
  stepsPerYear,
}: Pick<Backtest, "swaps" | "stepsPerYear">): number {
  return countSteps(lastDate(swaps), stepsPerYear);
}

function quarters(count: number): Period[] {
  return Array.from({ length: count }, (_, index) => ({ start: index / 4, end: (index + 1) / 4 }));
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

export function buildGrid({ swaps, hedge, stepsPerYear }: Backtest): Grid {
  const maturity = lastDate(swaps);
  const flows = netCashFlows(swaps);
  const listed =
    hedge.futures === "quarterly" ? quarters(countSteps(maturity, 4) + hedge.listed - 1) : [];
  const dates = [...flows, ...listed]
    .flatMap(({ start, end }) => [start, end])
    .filter((date) => date <= maturity + SAME_DATE)
    .sort((a, b) => a - b);
  const { times, regularSteps, stepOf } = layOutSteps(dates, stepsPerYear);

  const place = ({ start, end }: Period): GridPeriod => {
    const startStep = stepOf.get(start) ?? Infinity;
    const endStep = stepOf.get(end) ?? Infinity;
    return { start: times[startStep] ?? start, end: times[endStep] ?? end, startStep, endStep };
  };
  const placed = flows.map(({ I1, I2, I3, ...period }) => ({ I1, I2, I3, ...place(period) }));
  const contracts = hedge.futures === "quarterly" ? listed.map(place) : placed;
  return { times, regularSteps, flows: placed, contracts };
}

/** The steps at which positions are set, then the last step. */
export function rebalancingSteps({ times, regularSteps }: Grid, every: number): number[] {
  return [...regularSteps.filter((_, index) => index % every === 0), times.length - 1];
}
