import { LocalDate } from "@js-joda/core";
import { isWeekend } from "./dates.js";
import type { HolidayRule } from "./holidays.js";
import { endOfMonth } from "./tenor.js";

/** Business days: the weekdays that none of its rules makes a holiday. */
export class Calendar {
  readonly #holidaysByYear = new Map<number, ReadonlySet<number>>();
  readonly #isOpen = new Map<number, boolean>();

  constructor(private readonly rules: readonly HolidayRule[] = []) {}

  /** The days that are business days in both. */
  and(other: Calendar): Calendar {
    return new Calendar([...this.rules, ...other.rules]);
  }

  without(holidays: readonly number[]): Calendar {
    return holidays.length > 0 ? new Calendar([...this.rules, () => [...holidays]]) : this;
  }

  isBusinessDay(day: number): boolean {
    // A large book asks about the same few thousand days a million times.
    let isOpen = this.#isOpen.get(day);
    if (isOpen === undefined) {
      isOpen = !isWeekend(day) && !this.#holidaysOf(LocalDate.ofEpochDay(day).year()).has(day);
      this.#isOpen.set(day, isOpen);
    }
    return isOpen;
  }

  #holidaysOf(year: number): ReadonlySet<number> {
    const holidays =
      this.#holidaysByYear.get(year) ?? new Set(this.rules.flatMap((rule) => rule(year)));
    this.#holidaysByYear.set(year, holidays);
    return holidays;
  }

  following(day: number): number {
    while (!this.isBusinessDay(day)) day++;
    return day;
  }

  preceding(day: number): number {
    while (!this.isBusinessDay(day)) day--;
    return day;
  }

  /** The following business day, or the preceding one where that would be in another month. */
  modifiedFollowing(day: number): number {
    const next = this.following(day);
    return next === day || next <= endOfMonth(day) ? next : this.preceding(day);
  }

  /** So many business days after `day`. */
  advance(day: number, businessDays: number): number {
    for (let count = 0; count < businessDays; count++) day = this.following(day + 1);
    return day;
  }

  /** Whether no later day of its month is a business day. */
  endsMonth(day: number): boolean {
    return this.following(day + 1) > endOfMonth(day);
  }
}
