import type * as z from "zod";
import { timeOrDate } from "./dated-schema.js";
import { flag, list, number, RATE, rule, section, text, word, wordOrNumber } from "./fields.js";
import { LIMITS } from "./limits.js";
import { MULTIPLES, TIME_UNITS } from "./quantity.js";

/** Half a minute. Anything shorter is a mistake, and too short to place on a grid. */
export const SHORTEST_PERIOD = 1e-6;
export const DEFAULT_PAYMENTS_PER_YEAR = 2;
const MOST_LAG = 30;

const TIMES = { units: TIME_UNITS, min: 0, max: LIMITS.years };
const time = timeOrDate(TIMES);

/** Years, or a date. */
type When = number | string;

interface Schedule {
  start?: When;
  maturity?: When;
  paymentsPerYear?: number;
  dates?: When[];
}

/** A date and a time can be compared only once the calendar is known. */
function isLater(when: When, before: When): boolean {
  if (typeof when !== typeof before) return true;
  return typeof when === "string" ? when > before : when >= Number(before) + SHORTEST_PERIOD;
}

const soundSchedule = rule<Schedule>(
  ["start", "maturity", "paymentsPerYear", "dates"],
  (swap, report) => {
    const { start = 0, maturity, paymentsPerYear = DEFAULT_PAYMENTS_PER_YEAR, dates } = swap;
    if (dates) {
      for (const key of ["start", "maturity", "paymentsPerYear"] as const) {
        if (swap[key] !== undefined) report("cannot stand beside dates, which replace it", key);
      }
      dates.forEach((date, index) => {
        if (typeof date !== typeof dates[0]) report("cannot mix dates and times", "dates", index);
        if (index === 0 || isLater(date, dates[index - 1]!)) return;
        report(
          `must be later than the date before, ${dates[index - 1]} (got ${date})`,
          "dates",
          index,
        );
      });
    } else if (maturity === undefined) {
      report("is required, or else dates", "maturity");
    } else if (!isLater(maturity, start)) {
      const counts = typeof maturity === "number" ? "counts from today and " : "";
      report(`${counts}must be after start, ${start} (got ${maturity})`, "maturity");
    } else if (typeof maturity === "number" && typeof start === "number") {
      const periods = Math.ceil((maturity - start) * paymentsPerYear);
      if (periods <= LIMITS.periods) return;
      report(`must give at most ${LIMITS.periods} periods (got ${periods})`, "paymentsPerYear");
    }
  },
);

export const swapSchema = section({
  start: timeOrDate(TIMES, { spot: 0 })
    .optional()
    .describe("When the first period starts: years, a date, or spot. Default 0, which is spot."),
  maturity: time.optional().describe("When the last period ends: years from today, or a date."),
  paymentsPerYear: number({ above: 0, max: 1000 }).optional().describe("Default 2."),
  dates: list(time, 2, LIMITS.periods + 1)
    .optional()
    .describe("[T0, …, Tn], in place of start, maturity and paymentsPerYear."),
  fixedRate: wordOrNumber(["par"], RATE).default("par"),
  fixedRateOffset: number(RATE).default(0).describe("Added to the fixed rate."),
  gamma: number().default(0).describe("The weight of the foreign floating leg."),
  notional: number({ units: MULTIPLES, above: 0 }).default(1).describe("In domestic currency."),
  side: word(["payer", "receiver"]).default("payer").describe("The payer pays fixed."),
  id: text().optional().describe("Names the trade in prices and errors."),
  spread: number(RATE).optional().describe("Added to the floating rate. Default 0."),
  dayCount: word(["ACT/360", "ACT/365"])
    .optional()
    .describe("Of the fixed leg. Default: the currency's."),
  paymentLag: number({ min: 0, max: MOST_LAG, whole: true })
    .optional()
    .describe("Business days from a period's end to its payment. Default 0."),
  endOfMonth: flag().optional().describe("A maturity at a month's end puts every date at one."),
}).check(soundSchedule);

export type SwapSettings = z.output<typeof swapSchema>;

/** T0 … Tn without `asOf`. Where the term is no whole number of periods, the last is a short stub. */
export function swapDates(swap: Schedule): { dates: number[]; hasStub: boolean } {
  if (swap.dates) return { dates: swap.dates.map(Number), hasStub: false };
  const { paymentsPerYear = DEFAULT_PAYMENTS_PER_YEAR } = swap;
  const [start, maturity] = [Number(swap.start ?? 0), Number(swap.maturity)];
  const term = maturity - start;
  const periods = Math.max(1, Math.ceil((term - SHORTEST_PERIOD) * paymentsPerYear));
  const starts = Array.from({ length: periods }, (_, index) => start + index / paymentsPerYear);
  const hasStub = periods > 1 && periods / paymentsPerYear > term + SHORTEST_PERIOD;
  return { dates: [...starts, maturity], hasStub };
}
