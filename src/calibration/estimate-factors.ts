// Every currency's factors, and all correlations, from one set of weeks.
import { InputError } from "../base/errors.js";
import type { History } from "../history/align-history.js";
import type { Curves } from "../history/curve-history.js";
import { duration } from "../model/decay.js";
import { ECONOMIES, type Economy, type Factor, type PerEconomy } from "../model/model.js";
import type { Period } from "../pricing/swap.js";
import { type ModelEstimate, movesOf } from "./estimate-model.js";
import { type FactorFit, fitFactors, loading } from "./fit-factors.js";
import { shockOf } from "./fit-vasicek.js";
import { correlate, type Estimate, sumOf } from "./sample.js";
import { bucketsOf, distinctWeeks, WEEK, weeklyChanges, weeksOf } from "./weekly-changes.js";

/** Standard errors come from fitting again without each of so many stretches of the history. */
const STRETCHES = 10;
/** Drawing correlations this far towards 0 keeps their matrix valid when they are rounded. */
const SHRINKAGE = 1e-5;

export interface FittedFactor extends Pick<Factor, "name"> {
  readonly moves: Economy;
  readonly meanReversion: Estimate;
  readonly volatility: Estimate;
  readonly atLimit: boolean;
}

/** The volatility of the forward rate from `start` to `end` years ahead, per √year. */
export interface ForwardVolatility extends Period {
  readonly observed: number;
  readonly fitted: number;
}

/** How well one currency's factors describe its curves. */
export interface CurveFit {
  readonly source?: string;
  readonly from: string;
  readonly to: string;
  readonly weeks: number;
  /** The share of the variance of the forwards' weekly changes that the factors account for. */
  readonly explained: number;
  readonly forwards: readonly ForwardVolatility[];
}

export interface FactorEstimate {
  /** A currency's slowest factor is its first, and has its name: `domestic`, `domestic2`, … */
  readonly factors: readonly FittedFactor[];
  readonly fits: Partial<PerEconomy<CurveFit>>;
  /** Between any two of the factors, `domestic`, `foreign` and `fx`. */
  correlation(one: string, other: string): Estimate;
}

interface Moves {
  readonly economy: Economy;
  readonly buckets: readonly Period[];
  readonly changes: readonly (readonly number[])[];
}

/** What some of the weeks give: a fit for each currency with curves, and all shocks by name. */
interface Trial {
  readonly fits: readonly FactorFit[];
  readonly shocks: ReadonlyMap<string, readonly number[]>;
}

export function estimateFactors(
  history: History,
  curves: Curves,
  daily: ModelEstimate,
  count: number,
): FactorEstimate {
  const economies = ECONOMIES.filter((economy) => curves[economy]);
  const weeks = weeksOf(
    history.dates.filter((date) => economies.every((economy) => curves[economy]!.has(date))),
  );
  const moves = economies.map((economy): Moves => {
    const buckets = bucketsOf(curves[economy]!, weeks);
    const changes = weeklyChanges(curves[economy]!, weeks, buckets);
    checkMoves(buckets, changes, count, curves[economy]!.source);
    return { economy, buckets, changes };
  });
  const others = [...ECONOMIES.filter((economy) => !curves[economy]), "fx" as const].map(
    (name) => ({
      name,
      shocks: weeks.map((week) =>
        shockOf(movesOf(history, name, "calendar", week)[0]!, daily[name].estimate),
      ),
    }),
  );

  const tryOn = (keeps: (row: unknown, week: number) => boolean): Trial => {
    const fits = moves.map(({ changes, buckets }) =>
      fitFactors(changes.filter(keeps), buckets, count),
    );
    const shocks = new Map<string, readonly number[]>(
      others.map(({ name, shocks }) => [name, centred(shocks.filter(keeps))]),
    );
    fits.forEach((fit, at) =>
      fit.shocks.forEach((each, place) => shocks.set(nameOf(economies[at]!, place), each)),
    );
    return { fits, shocks };
  };
  const whole = tryOn(() => true);
  const parts = Array.from({ length: STRETCHES }, (_, left) =>
    tryOn((_, week) => Math.floor((STRETCHES * week) / weeks.length) !== left),
  );
  const jackknife = (of: (trial: Trial) => number): Estimate => ({
    value: of(whole),
    stdErr: (Math.sqrt(variance(parts.map(of))) * (STRETCHES - 1)) / Math.sqrt(STRETCHES),
  });

  const factors = economies.flatMap((economy, at) =>
    whole.fits[at]!.atLimit.map((atLimit, place) => ({
      name: nameOf(economy, place),
      moves: economy,
      meanReversion: jackknife(({ fits }) => fits[at]!.meanReversions[place]!),
      volatility: jackknife(({ fits }) => volatilityOf(fits[at]!, place)),
      atLimit,
    })),
  );
  const sample = { from: weeks[0]![0], to: weeks.at(-1)![1], weeks: distinctWeeks(weeks) };
  const fits = moves.map((each, at): [Economy, CurveFit] => {
    const fit = whole.fits[at]!;
    const { source } = curves[each.economy]!;
    return [
      each.economy,
      { source, ...sample, explained: fit.explained, forwards: forwardsOf(each, fit) },
    ];
  });
  return {
    factors,
    fits: Object.fromEntries(fits),
    // The correlations of one sample can always hold together.
    correlation: (one, other) =>
      jackknife(
        ({ shocks }) =>
          (1 - SHRINKAGE) * (correlate(shocks.get(one)!, shocks.get(other)!).value || 0),
      ),
  };
}

function nameOf(economy: Economy, place: number): string {
  return place === 0 ? economy : `${economy}${place + 1}`;
}

function checkMoves(
  buckets: readonly Period[],
  changes: Moves["changes"],
  count: number,
  source?: string,
): void {
  if (buckets.length < count) {
    const message =
      `has quotes for ${buckets.length} of the forward periods up to 10 years, too few for ` +
      `--factors ${count}; add tenors, or fit fewer factors`;
    throw new InputError({ source, message });
  }
  if (variance(changes.map((week) => sumOf(week, Math.abs))) > 0) return;
  throw new InputError({ source, message: "never moves, so nothing can be estimated" });
}

function volatilityOf({ meanReversions, shocks }: FactorFit, place: number): number {
  return Math.sqrt(variance(shocks[place]!) / duration(2 * meanReversions[place]!, WEEK));
}

function forwardsOf(
  { buckets, changes }: Moves,
  { meanReversions, shocks }: FactorFit,
): ForwardVolatility[] {
  const perYear = (weekly: readonly number[]): number => Math.sqrt(variance(weekly) / WEEK);
  return buckets.map((bucket, at) => ({
    ...bucket,
    observed: perYear(changes.map((week) => week[at]!)),
    fitted: perYear(
      changes.map((_, week) =>
        sumOf(meanReversions, (b, place) => loading(b, bucket) * shocks[place]![week]!),
      ),
    ),
  }));
}

function centred(values: readonly number[]): number[] {
  const mean = sumOf(values, Number) / values.length;
  return values.map((value) => value - mean);
}

function variance(values: readonly number[]): number {
  return sumOf(centred(values), (value) => value * value) / (values.length - 1);
}
