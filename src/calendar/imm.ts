// Three-month futures run from the third Wednesday of one month to that of the third month after.
import { DayOfWeek, LocalDate, TemporalAdjusters } from "@js-joda/core";

/** A contract's period in days, and the month, from 1, in which it starts and by which it is named. */
export interface ImmPeriod {
  readonly year: number;
  readonly month: number;
  readonly start: number;
  readonly end: number;
}

const THIRD_WEDNESDAY = TemporalAdjusters.dayOfWeekInMonth(3, DayOfWeek.WEDNESDAY);

export function immPeriod({ year, month }: Pick<ImmPeriod, "year" | "month">): ImmPeriod {
  const first = LocalDate.of(year, month, 1);
  const start = first.with(THIRD_WEDNESDAY).toEpochDay();
  return { year, month, start, end: first.plusMonths(3).with(THIRD_WEDNESDAY).toEpochDay() };
}

/** The March cycle, from the contract that is running on `from` to the last of those listed on `until`. */
export function immCycle(from: number, until: number, listed: number): ImmPeriod[] {
  const cycle: ImmPeriod[] = [];
  let month = LocalDate.of(LocalDate.ofEpochDay(from).year() - 1, 12, 1);
  for (let unexpired = 0; unexpired < listed; month = month.plusMonths(3)) {
    const period = immPeriod({ year: month.year(), month: month.monthValue() });
    if (period.end > from) cycle.push(period);
    if (period.end > until) unexpired++;
  }
  return cycle;
}
