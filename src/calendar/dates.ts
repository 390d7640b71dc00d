import { InputError } from "../base/errors.js";
import { quoted } from "../base/text.js";

/** Calendar days in one model year: model time is ACT/365, whatever a rate's own day count. */
export const DAYS_PER_YEAR = 365;

const MILLISECONDS_PER_DAY = 86_400_000;

/** Days since 1970-01-01, or undefined if the calendar has no such date. */
export function civilDay(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / MILLISECONDS_PER_DAY : undefined;
}

/** Days since 1970-01-01 of a date written YYYY-MM-DD. `source` names it if it is not one. */
export function dayNumber(date: string, source?: string): number {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(date);
  const day = parts ? civilDay(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
  if (day !== undefined) return day;
  throw new InputError({ source, message: `must be a date, YYYY-MM-DD; got ${quoted(date)}` });
}

export function isoDate(day: number): string {
  return new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

/** Mondays to Fridays among the days after `from`, up to and including `to`. */
export function weekdaysBetween(from: number, to: number): number {
  return weekdaysUpTo(to) - weekdaysUpTo(from);
}

function weekdaysUpTo(day: number): number {
  const sinceMonday = day + 3; // Day 0 was a Thursday.
  const weeks = Math.floor(sinceMonday / 7);
  return 5 * weeks + Math.min(sinceMonday - 7 * weeks, 4);
}

export function isWeekend(day: number): boolean {
  return weekdaysBetween(day - 1, day) === 0;
}

export function nextWeekday(day: number): number {
  return isWeekend(day + 1) ? nextWeekday(day + 1) : day + 1;
}

/** The date nearest to a time of the model, which counts from `asOf`. */
export function dateAt(asOf: string, time: number): string {
  return isoDate(dayNumber(asOf) + Math.round(time * DAYS_PER_YEAR));
}
