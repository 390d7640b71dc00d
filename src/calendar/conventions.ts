// What is usual in each currency's overnight-rate market.
import { Calendar } from "./calendar.js";
import { sofrHolidays, targetHolidays } from "./holidays.js";

export const DAYS_IN_YEAR = { "ACT/360": 360, "ACT/365": 365 } as const;

export interface Conventions {
  readonly calendar: Calendar;
  /** Of the overnight rate, and of the fixed leg of a quoted swap. */
  readonly dayCount: keyof typeof DAYS_IN_YEAR;
  /** Business days from a trade to its start. */
  readonly spotLag: number;
  /** Business days from the end of a quoted swap's period to its payment. */
  readonly paymentLag: number;
  /** The ticker of its three-month futures. Only the currencies that have one know their holidays. */
  readonly product?: "SR3" | "ESR";
}

const USUAL: Conventions = {
  calendar: new Calendar(),
  dayCount: "ACT/360",
  spotLag: 2,
  paymentLag: 2,
};

const DEPARTURES = new Map<string, Partial<Conventions>>([
  ["USD", { calendar: new Calendar([sofrHolidays]), product: "SR3" }],
  ["EUR", { calendar: new Calendar([targetHolidays]), product: "ESR", paymentLag: 1 }],
  ["GBP", { dayCount: "ACT/365", spotLag: 0, paymentLag: 0 }],
  ...["AUD", "CAD", "HKD", "INR", "JPY", "NOK", "NZD", "PLN", "SGD", "ZAR"].map(
    (currency) => [currency, { dayCount: "ACT/365" }] as const,
  ),
]);

/** `holidays` are closures besides those that the currency's calendar knows. */
export function conventionsOf(currency: string, holidays: readonly number[] = []): Conventions {
  const conventions = { ...USUAL, ...DEPARTURES.get(currency.toUpperCase()) };
  return { ...conventions, calendar: conventions.calendar.without(holidays) };
}

/** When a swap that is traded on `day` starts. */
export function spotDay(
  day: number,
  { calendar, spotLag }: Pick<Conventions, "calendar" | "spotLag">,
): number {
  return calendar.following(calendar.advance(day, spotLag));
}
