import { DAYS_PER_YEAR, dayNumber, weekdaysBetween } from "../calendar/dates.js";

/**
 * When shocks arrive. On the `calendar` clock a weekend has the variance of three days; on the
 * `weekdays` clock it has that of one. A week is the same length on both.
 */
export const CLOCKS = ["weekdays", "calendar"] as const;
export type Clock = (typeof CLOCKS)[number];

/** The move of a series from one observation to the next. */
export interface Step {
  readonly years: number;
  readonly from: number;
  readonly to: number;
}

export function stepsOf(
  dates: readonly string[],
  valueOn: (date: string) => number,
  clock: Clock,
): Step[] {
  const days = dates.map((date) => dayNumber(date));
  const values = dates.map(valueOn);
  return days.slice(1).map((day, index) => {
    const before = days[index]!;
    const elapsed = clock === "calendar" ? day - before : (7 / 5) * weekdaysBetween(before, day);
    return { years: elapsed / DAYS_PER_YEAR, from: values[index]!, to: values[index + 1]! };
  });
}

export interface Estimate {
  readonly value: number;
  readonly stdErr: number;
}

export function sumOf<T>(items: readonly T[], term: (item: T, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + term(item, index), 0);
}

/**
 * The correlation of two series of shocks with mean zero. Its standard error comes from each
 * day's influence, x·y − ρ·(x² + y²)/2, and so does not assume that they are Gaussian.
 */
export function correlate(first: readonly number[], second: readonly number[]): Estimate {
  const [x, y] = [first, second].map((shocks) => {
    const norm = Math.sqrt(sumOf(shocks, (shock) => shock * shock));
    return shocks.map((shock) => shock / norm);
  }) as [number[], number[]];
  const value = Math.max(
    -1,
    Math.min(
      1,
      sumOf(x, (a, index) => a * y[index]!),
    ),
  );
  const influence = (a: number, b: number): number => a * b - (value * (a * a + b * b)) / 2;
  return { value, stdErr: Math.sqrt(sumOf(x, (a, index) => influence(a, y[index]!) ** 2)) };
}
