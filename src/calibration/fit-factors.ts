// Factors from the changes of forward rates. A shock to a factor with mean reversion b moves the
// forward rate u years ahead by exp(−b·u), so the mean reversions alone decide which shapes of move
// the model can make. They are chosen so that those shapes explain the most variance. Each week's
// shocks then follow by regression, and give the volatilities and correlations.
import { Matrix, solve } from "ml-matrix";
import { forwardDuration } from "../model/decay.js";
import type { Period } from "../pricing/swap.js";

export const MOST_FACTORS = 5;

/** The search runs over levels log₂(1 + b/SCALE), which are 0 at b = 0 and one apart per doubling. */
const SCALE = 0.1;
/** b = 12.7, a half-life of 20 days. Anything faster is gone within the first forward rate. */
const TOP_LEVEL = 7;
/** Closer factors would fit as a spread of two huge volatilities, with a correlation next to −1. */
const LEAST_GAP = 1;
const GRID_STEP = 1 / 2;
const FINEST_STEP = 2 ** -14;

export interface FactorFit {
  /** The slowest first. */
  readonly meanReversions: readonly number[];
  /** For each, whether the data would push it past a limit of the search. */
  readonly atLimit: readonly boolean[];
  /** By factor, and then by week. */
  readonly shocks: readonly (readonly number[])[];
  /** The share of the forwards' variance that the shocks account for. */
  readonly explained: number;
}

/** How far a factor's shock moves the average forward rate of a bucket. */
export function loading(meanReversion: number, { start, end }: Period): number {
  return forwardDuration(meanReversion, start, end) / (end - start);
}

/** `changes` has a row for each week and a column for each bucket. */
export function fitFactors(
  changes: readonly (readonly number[])[],
  buckets: readonly Period[],
  count: number,
): FactorFit {
  const centred = new Matrix(changes as number[][]).center("column");
  const squares = centred.transpose().mmul(centred);
  const shapes = (levels: readonly number[]): Matrix =>
    new Matrix(buckets.map((bucket) => levels.map((at) => loading(reversionAt(at), bucket))));
  // The trace of L·L⁺·S: what is left of the squares S after projecting on the shapes L.
  const explained = (levels: readonly number[]): number => {
    const matrix = shapes(levels);
    return solve(matrix, squares.mmul(matrix)).trace() / squares.trace();
  };

  const levels = climb(highest(gridOf(count), explained), explained);
  const isHeld = (at: number): boolean =>
    levels[at] === TOP_LEVEL ||
    [levels[at - 1], levels[at + 1]].some((other) => Math.abs(other! - levels[at]!) === LEAST_GAP);
  return {
    meanReversions: levels.map(reversionAt),
    atLimit: levels.map((_, at) => isHeld(at)),
    shocks: solve(shapes(levels), centred.transpose()).to2DArray(),
    explained: explained(levels),
  };
}

function reversionAt(level: number): number {
  return SCALE * (2 ** level - 1);
}

type Height = (levels: readonly number[]) => number;

/** Every allowed set of `count` levels on the grid, from `lowest` up. */
function gridOf(count: number, lowest = 0): number[][] {
  if (count === 0) return [[]];
  const sets: number[][] = [];
  for (let level = lowest; level <= TOP_LEVEL; level += GRID_STEP) {
    for (const rest of gridOf(count - 1, level + LEAST_GAP)) sets.push([level, ...rest]);
  }
  return sets;
}

/** The first of them, where several are as high. */
function highest(candidates: readonly number[][], height: Height): number[] {
  const heights = candidates.map(height);
  return candidates[heights.indexOf(Math.max(...heights))]!;
}

/** A pattern search. It moves runs of neighbours together, so that it can slide along a limit. */
function climb(start: number[], height: Height): number[] {
  let levels = start;
  for (let step = GRID_STEP / 2; step >= FINEST_STEP;) {
    const best = highest([levels, ...neighbours(levels, step).filter(isAllowed)], height);
    if (best === levels) step /= 2;
    levels = best;
  }
  return levels;
}

function neighbours(levels: readonly number[], step: number): number[][] {
  return levels.flatMap((_, first) =>
    levels.slice(first).flatMap((_, more) => {
      const moves = (at: number): boolean => at >= first && at <= first + more;
      return [step, -step].map((by) => levels.map((level, at) => (moves(at) ? level + by : level)));
    }),
  );
}

function isAllowed(levels: readonly number[]): boolean {
  const isApart = (level: number, at: number): boolean =>
    level >= (at === 0 ? 0 : levels[at - 1]! + LEAST_GAP);
  return levels.every(isApart) && levels.at(-1)! <= TOP_LEVEL;
}
