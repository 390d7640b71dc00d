// Markets close at different hours, which blurs a day's move far more than a week's.
import { InputError } from "../base/errors.js";
import { dayNumber, DAYS_PER_YEAR, isoDate } from "../calendar/dates.js";
import type { CurveHistory } from "../history/curve-history.js";
import { integrateCurve } from "../model/curve.js";
import type { Period } from "../pricing/swap.js";

const DAYS_PER_WEEK = 7;
export const WEEK = DAYS_PER_WEEK / DAYS_PER_YEAR;
const FEWEST_WEEKS = 12;

/** Where the fitted forward rates end, in years. They are densest where futures trade. */
const EDGES = [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10];
/** Half a futures' period, and a few days. */
const NEAR = 0.14;

export type Week = readonly [from: string, to: string];

/** A week from every date that has a date seven days later. They overlap. */
export function weeksOf(dates: readonly string[]): Week[] {
  const known = new Set(dates);
  const weeks = dates
    .map((date): Week => [date, isoDate(dayNumber(date) + DAYS_PER_WEEK)])
    .filter(([, to]) => known.has(to));
  const count = distinctWeeks(weeks);
  if (count >= FEWEST_WEEKS) return weeks;
  throw new InputError(
    `the curves and the fixings share ${count} weeks whose first and last day both have a curve; ` +
      `fitting factors needs ${FEWEST_WEEKS}`,
  );
}

/** How many weeks of the calendar they start in. */
export function distinctWeeks(weeks: readonly Week[]): number {
  return new Set(weeks.map(([from]) => Math.floor(dayNumber(from) / DAYS_PER_WEEK))).size;
}

/** The forward periods that the quotes tell apart, on nine days in ten at least. */
export function bucketsOf(curves: CurveHistory, weeks: readonly Week[]): Period[] {
  const maturities = weeks.map(([, to]) => curves.maturitiesOn(to));
  const isQuoted = (edge: number): boolean =>
    maturities.filter((ofDay) => ofDay.some((years) => Math.abs(years - edge) < NEAR)).length >=
    0.9 * weeks.length;
  return EDGES.filter(isQuoted).map((end, at, ends) => ({ start: ends[at - 1] ?? 0, end }));
}

/** A bucket counts from the week's end, and is the same dates at its start, so roll-down is no move. */
export function weeklyChanges(
  curves: CurveHistory,
  weeks: readonly Week[],
  buckets: readonly Period[],
): number[][] {
  return weeks.map((week) => {
    const [before, after] = week.map((date) => curves.forwardOn(date));
    return buckets.map(
      ({ start, end }) =>
        (integrateCurve(after!, start, end) - integrateCurve(before!, start + WEEK, end + WEEK)) /
        (end - start),
    );
  });
}
