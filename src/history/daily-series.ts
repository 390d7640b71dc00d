import { InputError } from "../base/errors.js";
import { dayNumber, isoDate, nextWeekday } from "../calendar/dates.js";
import type { Series } from "../readers/fixings/fixings.js";

/** A series as a step function: each value holds until the next, the last until the next weekday. */
export class DailySeries {
  readonly days: readonly number[];
  readonly values: readonly number[];
  private readonly source: string;
  private readonly lastDay: number;

  constructor({ series, source = series, kind, observations }: Series) {
    this.source = source;
    this.days = observations.map(({ date }) => dayNumber(date, source));
    this.values = observations.map(({ value }) => value);
    if (observations.length === 0) throw new InputError({ source, message: "has no observations" });
    observations.forEach(({ date, value }, index) => {
      const fail = (message: string): Error => new InputError({ source, key: date, message });
      if (index > 0 && this.days[index]! <= this.days[index - 1]!) {
        throw fail("observations must be oldest first, one for each date");
      }
      const valid = Number.isFinite(value) && (kind === "fx" ? value > 0 : Math.abs(value) < 1);
      if (!valid) {
        throw fail(`must be ${kind === "fx" ? "positive" : "a rate in decimals"}; got ${value}`);
      }
    });
    this.lastDay = nextWeekday(this.days.at(-1)!);
  }

  /** The index of the latest observation on or before the day. */
  indexOn(day: number): number {
    const { days, source, lastDay } = this;
    if (day < days[0]! || day > lastDay) {
      const range = `${isoDate(days[0]!)} to ${isoDate(days.at(-1)!)}`;
      throw new InputError({ source, message: `covers ${range}, but ${isoDate(day)} is needed` });
    }
    let [low, high] = [0, days.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (days[middle]! <= day) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  valueOn(date: string): number {
    return this.values[this.indexOn(dayNumber(date))]!;
  }
}
