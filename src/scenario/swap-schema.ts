import type * as z from "zod";
import { list, number, RATE, rule, section, word, wordOrNumber } from "./fields.js";
import { LIMITS } from "./limits.js";
import { MULTIPLES, TIME_UNITS } from "./quantity.js";

/** Half a minute. Anything shorter is a mistake, and too short to place on a grid. */
export const SHORTEST_PERIOD = 1e-6;
const DEFAULT_PAYMENTS_PER_YEAR = 2;

const time = number({ units: TIME_UNITS, min: 0, max: LIMITS.years });

interface Schedule {
  start?: number;
  maturity?: number;
  paymentsPerYear?: number;
  dates?: number[];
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
        if (index === 0 || date >= dates[index - 1]! + SHORTEST_PERIOD) return;
        report(
          `must be later than the date before, ${dates[index - 1]} (got ${date})`,
          "dates",
          index,
        );
      });
    } else if (maturity === undefined) {
      report("is required, or else dates", "maturity");
    } else if (maturity < start + SHORTEST_PERIOD) {
      report(`counts from today and must be after start, ${start} (got ${maturity})`, "maturity");
    } else if ((maturity - start) * paymentsPerYear > LIMITS.periods) {
      const periods = Math.ceil((maturity - start) * paymentsPerYear);
      report(`must give at most ${LIMITS.periods} periods (got ${periods})`, "paymentsPerYear");
    }
  },
);

export const swapSchema = section({
  start: time.optional().describe("When the first period starts, in years. Default 0."),
  maturity: time.optional().describe("When the last period ends, in years from today."),
  paymentsPerYear: number({ above: 0, max: 1000 }).optional().describe("Default 2."),
  dates: list(time, 2, LIMITS.periods + 1)
    .optional()
    .describe("[T0, …, Tn], in place of start, maturity and paymentsPerYear."),
  fixedRate: wordOrNumber(["par"], RATE).default("par"),
  fixedRateOffset: number(RATE).default(0).describe("Added to the fixed rate."),
  gamma: number().default(0).describe("The weight of the foreign floating leg."),
  notional: number({ units: MULTIPLES, above: 0 }).default(1).describe("In domestic currency."),
  side: word(["payer", "receiver"]).default("payer").describe("The payer pays fixed."),
}).check(soundSchedule);

export type SwapSettings = z.output<typeof swapSchema>;

/** T0 … Tn. Where the term is not a whole number of periods, the last one is a short stub. */
export function swapDates(swap: Schedule): { dates: number[]; hasStub: boolean } {
  const { start = 0, maturity = 0, paymentsPerYear = DEFAULT_PAYMENTS_PER_YEAR } = swap;
  if (swap.dates) return { dates: swap.dates, hasStub: false };
  const term = maturity - start;
  const periods = Math.max(1, Math.ceil((term - SHORTEST_PERIOD) * paymentsPerYear));
  const starts = Array.from({ length: periods }, (_, index) => start + index / paymentsPerYear);
  const hasStub = periods > 1 && periods / paymentsPerYear > term + SHORTEST_PERIOD;
  return { dates: [...starts, maturity], hasStub };
}
