// Path p belongs to batch p mod 64 in every scenario. So the spread of the batches' differences gives
// the error of any difference between two rules, without their paths ever having to meet.
import type { Outcome } from "../compiler/outcomes.js";
import { weighted } from "./co-moments.js";
import { columnsOf, type Fit } from "./controlled.js";
import { mean, meanStdErr, momentsOf } from "./moments.js";

/** It divides the size of every block but a scenario's last. */
export const BATCHES = 64;

/** Sums by batch: of the cost, and then of each of `columnsOf`. */
export type BatchSums = readonly Float64Array[];

/** What each batch would estimate alone, to first order. */
export interface BatchFigures {
  readonly meanCosts: readonly number[];
  readonly variances: readonly number[];
}

function sumByBatch(values: Float64Array): Float64Array {
  const sums = new Float64Array(BATCHES);
  for (let path = 0; path < values.length; path++) sums[path % BATCHES]! += values[path]!;
  return sums;
}

export function tallyBatches(outcome: Outcome): BatchSums {
  return [outcome.trading?.cost ?? new Float64Array(), ...columnsOf(outcome)].map(sumByBatch);
}

export function mergeBatches(first: BatchSums, second: BatchSums): BatchSums {
  return first.map((sums, i) => sums.map((sum, batch) => sum + second[i]![batch]!));
}

/** For at least as many paths as batches. */
export function batchFigures(sums: BatchSums, paths: number, variance: Fit): BatchFigures {
  const [costs, ...columns] = sums.map((each) =>
    each.map((sum, batch) => sum / Math.ceil((paths - batch) / BATCHES)),
  );
  const moves = costs!.map((_, batch) => weighted(variance.influence, (i) => columns[i]![batch]!));
  const centre = mean(moves);
  return {
    meanCosts: [...costs!],
    variances: Array.from(moves, (move) => variance.value + move - centre),
  };
}

/** The standard error of a − b, given each batch's estimate of both. */
export function pairedStdErr(a: readonly number[], b: readonly number[]): number {
  return meanStdErr(momentsOf(Float64Array.from(a, (each, batch) => each - b[batch]!)))!;
}
