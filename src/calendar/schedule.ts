import type { Calendar } from "./calendar.js";
import { addTenor, endOfMonth, type Tenor } from "./tenor.js";

/** An accrual period and its payment, as business days. */
export interface DatedPeriod {
  readonly start: number;
  readonly end: number;
  readonly payment: number;
}

/** The length of a period, if it is a whole number of months or of weeks. */
export function periodTenor(paymentsPerYear: number): Tenor | undefined {
  if (Number.isInteger(12 / paymentsPerYear)) return { months: 12 / paymentsPerYear, days: 0 };
  if (Number.isInteger(52 / paymentsPerYear)) return { months: 0, days: 364 / paymentsPerYear };
  return undefined;
}

/**
 * The dates from `start` to `maturity`, before any is moved to a business day. They count backwards
 * from the maturity, so the first period may be a short one.
 */
export function rollDates(
  start: number,
  maturity: number,
  every: Tenor,
  onMonthEnds = false,
): number[] {
  const dates = [maturity];
  for (;;) {
    const counted = addTenor(maturity, every, -dates.length);
    const date = onMonthEnds ? endOfMonth(counted) : counted;
    if (date <= start) return [start, ...dates.reverse()];
    dates.push(date);
  }
}

/** The periods between the dates, modified following. Two that move to the same day become one. */
export function periodsBetween(
  dates: readonly number[],
  calendar: Calendar,
  paymentLag: number,
): DatedPeriod[] {
  const days = [...new Set(dates.map((date) => calendar.modifiedFollowing(date)))];
  return days.slice(1).map((end, index) => ({
    start: days[index]!,
    end,
    payment: calendar.advance(end, paymentLag),
  }));
}
