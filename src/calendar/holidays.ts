// The weekdays of a year on which an overnight rate is not published.
import { DayOfWeek, LocalDate, TemporalAdjusters } from "@js-joda/core";
import { dayNumber } from "./dates.js";

export type HolidayRule = (year: number) => number[];

const { MONDAY, THURSDAY, SATURDAY, SUNDAY } = DayOfWeek;
const LAST = -1;
/** Days of mourning for Presidents Reagan and Bush, and Hurricane Sandy. */
const BOND_MARKET_CLOSURES = ["2004-06-11", "2012-10-30", "2018-12-05"];

/** Easter Sunday, by the anonymous Gregorian algorithm. */
function easter(year: number): number {
  const { floor } = Math;
  const [cycle, century, rest] = [year % 19, floor(year / 100), year % 100];
  const lunar = floor((century - floor((century + 8) / 25) + 1) / 3);
  const toFullMoon = (19 * cycle + century - floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * floor(rest / 4) - toFullMoon - (rest % 4)) % 7;
  const weeksEarlier = floor((cycle + 11 * toFullMoon + 22 * toSunday) / 451);
  return LocalDate.of(year, 3, 22).toEpochDay() + toFullMoon + toSunday - 7 * weeksEarlier;
}

/** The US bond market's holidays, and every Good Friday. */
export const sofrHolidays: HolidayRule = (year) => {
  const nth = (count: number, weekday: DayOfWeek, month: number): number =>
    LocalDate.of(year, month, 1)
      .with(TemporalAdjusters.dayOfWeekInMonth(count, weekday))
      .toEpochDay();
  const observed = (month: number, day: number, { onFriday }: { onFriday: boolean }): number => {
    const date = LocalDate.of(year, month, day);
    const weekday = date.dayOfWeek();
    return date.toEpochDay() + (weekday === SUNDAY ? 1 : weekday === SATURDAY && onFriday ? -1 : 0);
  };
  return [
    observed(1, 1, { onFriday: false }),
    nth(3, MONDAY, 1), // Martin Luther King Day
    nth(3, MONDAY, 2), // Presidents' Day
    easter(year) - 2,
    nth(LAST, MONDAY, 5), // Memorial Day
    ...(year >= 2022 ? [observed(6, 19, { onFriday: true })] : []),
    observed(7, 4, { onFriday: true }),
    nth(1, MONDAY, 9), // Labor Day
    nth(2, MONDAY, 10), // Columbus Day
    observed(11, 11, { onFriday: false }),
    nth(4, THURSDAY, 11), // Thanksgiving
    observed(12, 25, { onFriday: true }),
    ...BOND_MARKET_CLOSURES.map((date) => dayNumber(date)),
  ];
};

/** TARGET's closing days, as they have been since 2002. */
export const targetHolidays: HolidayRule = (year) => {
  const on = (month: number, day: number): number => LocalDate.of(year, month, day).toEpochDay();
  return [on(1, 1), easter(year) - 2, easter(year) + 1, on(5, 1), on(12, 25), on(12, 26)];
};
