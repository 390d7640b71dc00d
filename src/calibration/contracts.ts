import { type Period, SAME_DATE } from "../pricing/swap.js";
import type { RateHistory } from "../history/align-history.js";
import { dayNumber, DAYS_PER_YEAR } from "../calendar/dates.js";
import { DAYS_IN_YEAR } from "../calendar/conventions.js";
import type { Reading } from "../readers/tables/reading.js";
import type { FuturesQuote } from "../readers/quotes/futures-quotes.js";

/** The part of a futures' period that still lies ahead, in model years. */
export interface Contract extends Period {
  /** log E[exp ∫r] over that part, as the price implies it. */
  readonly logGrowth: number;
  readonly line?: number;
}

const PRICE_RANGE = { lowest: 50, highest: 110 };
const LONGEST_YEARS = 100;

/** Quotes in model time, with `today` at 0, ordered by the middle of what is left of them. */
export function resolveContracts(
  quotes: readonly FuturesQuote[],
  rate: RateHistory,
  today: string,
  reading: Reading,
): Contract[] {
  if (quotes.length === 0) throw reading.error("has no quotes");
  const contracts = quotes
    .map((quote) => resolve(quote, rate, today, reading))
    .sort((a, b) => middleOf(a) - middleOf(b));
  contracts.slice(1).forEach((contract, index) => {
    const before = contracts[index]!;
    if (middleOf(contract) - middleOf(before) > SAME_DATE) return;
    const other = before.line === undefined ? "another" : `the one on line ${before.line}`;
    throw reading.error(
      `the contract is centred on the same day as ${other}; keep one`,
      contract.line,
    );
  });
  return contracts;
}

export function middleOf({ start, end }: Period): number {
  return (start + end) / 2;
}

function resolve(
  quote: FuturesQuote,
  rate: RateHistory,
  today: string,
  reading: Reading,
): Contract {
  const { price, line } = quote;
  const fail = (problem: string): Error =>
    reading.error(`the contract from ${quote.start} to ${quote.end} ${problem}`, line);
  if (!(price > PRICE_RANGE.lowest && price < PRICE_RANGE.highest)) {
    throw fail(`has the price ${price}; a price is 100 minus the rate in percent, such as 96.35`);
  }
  if (typeof quote.start !== typeof quote.end) throw fail("mixes a date with years");
  const [start, end] = [quote.start, quote.end].map((time) =>
    typeof time === "number"
      ? time
      : (dayNumber(time, reading.source) - dayNumber(today)) / DAYS_PER_YEAR,
  ) as [number, number];
  if (!(end - start > SAME_DATE)) throw fail("must end after it starts");
  if (end <= 0) throw fail(`has expired by ${today}, the last date of the fixings; remove it`);
  if (end > LONGEST_YEARS) throw fail(`ends more than ${LONGEST_YEARS} years from now`);

  // Dates accrue by the rate's day count. Years are the model's own, where δ = end − start.
  const dated = typeof quote.start === "string";
  const accrual = (end - start) * (dated ? DAYS_PER_YEAR / DAYS_IN_YEAR[rate.dayCount] : 1);
  const logGrowth = Math.log1p((accrual * (100 - price)) / 100);
  if (start >= 0) return { start, end, logGrowth, line };
  if (!dated)
    throw fail("is running; give it by dates, so that its past fixings can be compounded");
  return { start: 0, end, logGrowth: logGrowth - rate.logGrowth(quote.start, today), line };
}
