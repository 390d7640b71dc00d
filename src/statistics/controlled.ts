// Variances and their ratios, sharpened by regression on variates whose mean is known to be zero.
import type { Outcome } from "../compiler/outcomes.js";
import {
  addScaled,
  type CoMoments,
  coMomentsOf,
  column,
  crossProduct,
  mergeCoMoments,
  weighted,
  type Weights,
} from "./co-moments.js";
import type { Estimate } from "./moments.js";

/** With fewer paths, the fitted coefficients bias the estimate by a good part of its error. */
const FEWEST_PATHS = 500;
/** A control is left out if the ones before it explain all but this share of it. */
const COLLINEAR = 1e-10;
/** A control is left out if one path holds this share of its sum of squares: the fit would follow that path. */
const LARGEST_LEVERAGE = 0.5;
/** Beyond this mean² / variance, the error's square has too few digits left for its spread. */
const LARGEST_OFFSET = 1e8;

export interface ControlTally {
  /** Of the hedge's `columnsOf`, and then of H0's, unless it is H0. */
  readonly moments: CoMoments;
  /** For each of the hedge's own controls, its largest square on any path. */
  readonly largestSquares: readonly number[];
}

/** A variance, and the combination of `columnsOf` whose mean moves as that estimate does. */
export interface Fit extends Estimate {
  readonly influence: Weights;
}

const [ERROR, SQUARE] = [column(0), column(1)];
const FIRST_CONTROL = 2;

/** The error, its square and its controls. */
export function columnsOf({ error, controls = [] }: Outcome): Float64Array[] {
  const squares = new Float64Array(error.length);
  for (let path = 0; path < error.length; path++) squares[path] = error[path]! * error[path]!;
  return [error, squares, ...controls];
}

function largestSquare(values: Float64Array): number {
  let largest = 0;
  for (let path = 0; path < values.length; path++)
    largest = Math.max(largest, values[path]! * values[path]!);
  return largest;
}

export function tallyControls(outcome: Outcome, unhedged: Outcome): ControlTally {
  const reference = outcome === unhedged ? [] : columnsOf(unhedged);
  return {
    moments: coMomentsOf([...columnsOf(outcome), ...reference]),
    largestSquares: outcome.controls!.map(largestSquare),
  };
}

export function mergeControls(first: ControlTally, second: ControlTally): ControlTally {
  return {
    moments: mergeCoMoments(first.moments, second.moments),
    largestSquares: first.largestSquares.map((each, i) =>
      Math.max(each, second.largestSquares[i]!),
    ),
  };
}

/** Since Var e = E e² − (E e)², a path moves the estimate by e² − 2μe. */
export function plainInfluence(mean: number): Weights {
  return addScaled(SQUARE, -2 * mean, ERROR);
}

/** What least squares on an orthogonal basis leaves of a combination. */
function residual(moments: CoMoments, of: Weights, basis: readonly Weights[]): Weights {
  return basis.reduce((rest, axis) => {
    const slope = crossProduct(moments, rest, axis) / crossProduct(moments, axis, axis);
    return addScaled(rest, -slope, axis);
  }, of);
}

/** The controls that can be trusted, made orthogonal by Gram and Schmidt. */
function usableControls({ moments, largestSquares }: ControlTally): Weights[] {
  const basis: Weights[] = [];
  largestSquares.forEach((largest, index) => {
    const control = column(FIRST_CONTROL + index);
    const size = crossProduct(moments, control, control);
    if (!Number.isFinite(size) || largest >= LARGEST_LEVERAGE * size) return;
    const axis = residual(moments, control, basis);
    if (crossProduct(moments, axis, axis) > COLLINEAR * size) basis.push(axis);
  });
  return basis;
}

/** The controlled variance, or undefined wherever the `plain` one is as good or safer. */
export function controlledVariance(tally: ControlTally, plain: Estimate): Fit | undefined {
  const { moments } = tally;
  const { count, means } = moments;
  if (count < FEWEST_PATHS || means[0]! ** 2 >= LARGEST_OFFSET * plain.value) return undefined;
  const basis = usableControls(tally);
  if (basis.length === 0) return undefined;

  const meanOf = (weights: Weights): number => weighted(weights, (i) => means[i]!);
  // Fitting k slopes takes k degrees of freedom, and adds k/n to the variance of the intercept.
  const noiseOf = (weights: Weights): number =>
    Math.max(crossProduct(moments, weights, weights), 0) / (count - basis.length - 1) ** 2;
  const error = residual(moments, ERROR, basis);
  const square = residual(moments, SQUARE, basis);
  const mean = meanOf(error);
  const influence = addScaled(square, -2 * mean, error);
  // The square of an estimated mean is too large by that estimate's variance.
  const value = meanOf(square) - mean * mean + noiseOf(error);
  const stdErr = Math.sqrt(noiseOf(influence));
  return value > 0 && stdErr < plain.stdErr ? { value, stdErr, influence } : undefined;
}

/** A hedge's variance over H0's, by the delta method on their shared paths. */
export function controlledRatio(tally: ControlTally, hedged: Fit, unhedged: Fit): Estimate {
  const { moments, largestSquares } = tally;
  const value = hedged.value / unhedged.value;
  const ownColumns = new Array<number>(FIRST_CONTROL + largestSquares.length).fill(0);
  const influence = addScaled(hedged.influence, -value, [...ownColumns, ...unhedged.influence]);
  const spread = Math.max(crossProduct(moments, influence, influence), 0);
  return { value, stdErr: Math.sqrt(spread) / (moments.count - 1) / unhedged.value };
}
