import { InputError } from "../base/errors.js";
import { DailySeries } from "./daily-series.js";
import { DAYS_IN_YEAR } from "../calendar/conventions.js";
import { dayNumber, DAYS_PER_YEAR } from "../calendar/dates.js";
import type { DayCount, Series } from "../readers/fixings/fixings.js";

/** An overnight rate on any calendar date (YYYY-MM-DD) that its fixings cover. */
export interface OvernightRate {
  readonly dayCount: DayCount;
  /** The fixing in force, as published: on a holiday, that of the business day before. */
  fixingOn(date: string): number;
  /** The model's r: the continuous rate per model year that earns one day of that fixing. */
  shortRateOn(date: string): number;
  /**
   * log Π (1 + fixing·days/basis), the model's ∫r. Each fixing earns simple interest for those of
   * its days that lie in the period, so the result is additive only when split on a fixing date.
   */
  logGrowth(from: string, to: string): number;
}

export function overnightRate(fixings: Series): OvernightRate {
  const { series, source = series, kind, dayCount } = fixings;
  if (kind !== "rate") throw new InputError({ source, message: "is not an overnight rate" });
  if (!dayCount || !Object.hasOwn(DAYS_IN_YEAR, dayCount)) {
    throw new InputError({ source, key: "dayCount", message: "must be ACT/360 or ACT/365" });
  }
  const basis = DAYS_IN_YEAR[dayCount];
  const daily = new DailySeries(fixings);
  const { days, values } = daily;
  const accrue = (index: number, from: number, to: number): number =>
    Math.log1p((values[index]! * (to - from)) / basis);

  const logIndex = [0];
  for (let index = 0; index + 1 < days.length; index++) {
    logIndex.push(logIndex[index]! + accrue(index, days[index]!, days[index + 1]!));
  }

  return {
    dayCount,
    fixingOn: (date) => daily.valueOn(date),
    shortRateOn: (date) => DAYS_PER_YEAR * Math.log1p(daily.valueOn(date) / basis),
    logGrowth(from, to) {
      const [start, end] = [dayNumber(from), dayNumber(to)];
      if (end < start) throw new InputError(`a period cannot run from ${from} back to ${to}`);
      const [first, last] = [daily.indexOn(start), daily.indexOn(end)];
      if (first === last) return accrue(first, start, end);
      const whole = logIndex[last]! - logIndex[first + 1]!;
      return accrue(first, start, days[first + 1]!) + whole + accrue(last, days[last]!, end);
    },
  };
}
