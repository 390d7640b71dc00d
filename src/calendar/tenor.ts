// Lengths of time in months and days. Here, as in all of calendar/, a day is its number since 1970.
import { LocalDate } from "@js-joda/core";
import { DAYS_PER_YEAR } from "./dates.js";

export interface Tenor {
  readonly months: number;
  readonly days: number;
}

const TENOR = /^(?=\d)(?:(\d+)Y)? ?(?:(\d+)M)? ?(?:(\d+)W)? ?(?:(\d+)D)?$/i;

/** 5Y, 18M, 2W, 10D, or several of them from the longest down: 1Y6M. */
export function parseTenor(text: string): Tenor | undefined {
  const parts = TENOR.exec(text);
  if (!parts) return undefined;
  const count = (place: number): number => Number(parts[place] ?? 0);
  return { months: 12 * count(1) + count(2), days: 7 * count(3) + count(4) };
}

export function yearsOf({ months, days }: Tenor): number {
  return months / 12 + days / DAYS_PER_YEAR;
}

/** Whole months where the years come to that, and otherwise the nearest number of days. */
export function tenorOf(years: number): Tenor {
  const months = Math.round(12 * years);
  if (Math.abs(12 * years - months) < 1e-6) return { months, days: 0 };
  return { months: 0, days: Math.round(years * DAYS_PER_YEAR) };
}

/** A day that the month does not have becomes its last: 31 January and 1M give 28 February. */
export function addTenor(day: number, { months, days }: Tenor, times = 1): number {
  const date = LocalDate.ofEpochDay(day).plusMonths(times * months);
  return date.toEpochDay() + times * days;
}

export function endOfMonth(day: number): number {
  const date = LocalDate.ofEpochDay(day);
  return day + date.lengthOfMonth() - date.dayOfMonth();
}
