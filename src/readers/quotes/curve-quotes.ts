import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { contractName, type NamedContract, namedContract, periodOf } from "./contract-names.js";
import { type WrittenFutures, type WrittenQuote, writtenQuotes } from "./read-quotes.js";

/** An entry of a scenario's `curve`: a par OIS rate in decimals, or the price of a futures. */
export type CurveQuote =
  | { readonly tenor: string; readonly rate: number }
  | { readonly contract: string; readonly price: number };

export interface CurveQuotes {
  readonly quotes: readonly CurveQuote[];
  /** The line of each quote. */
  readonly lines: readonly number[];
  /** The day of the quotes, and their currency, where the file states them. */
  readonly date?: string;
  readonly currency?: string;
  readonly source?: string;
  readonly warnings: readonly string[];
}

export interface CurveOptions {
  /** The file's name, for messages. */
  readonly source?: string;
  /** YYYY-MM-DD. It picks the day from a file of several, and the decade of a name such as SFRM6. */
  readonly asOf?: string;
}

/** A rate further than this from both of its neighbours is more often a typing error than a market. */
const SUSPECT_STEP = 0.0075;

/** Reads a CSV or xlsx table of par OIS rates, three-month futures, or both. */
export async function readCurveQuotes(
  bytes: Uint8Array,
  { source, asOf }: CurveOptions = {},
): Promise<CurveQuotes> {
  const reading = new Reading(source, null);
  const needs = "tenor and rate, or contract and price";
  const { quotes: written, ...stated } = writtenQuotes(
    await readSheets(bytes, reading),
    { asOf },
    needs,
    reading,
  );
  const quotes = reading.gather(() =>
    written.map((quote) => {
      if ("tenor" in quote) return { tenor: quote.tenor, rate: quote.rate };
      const contract = contractOf(quote, reading);
      return { contract: contract ? contractName(contract) : "", price: quote.price };
    }),
  );
  warnOfStray(
    written.filter((quote) => "tenor" in quote),
    reading,
  );
  warnOfStray(
    written.filter((quote) => "price" in quote),
    reading,
  );
  const lines = written.map(({ line }) => line);
  return { quotes, lines, ...stated, source: reading.source, warnings: reading.warnings };
}

/** By its name, or else by its period. An end may be given as the last day that accrues. */
function contractOf(
  { contract, period, line }: WrittenFutures,
  reading: Reading,
): NamedContract | undefined {
  if (!period) return contract;
  const found = contract ?? namedContract(String(period.start));
  const cycle = found && periodOf(found);
  const isNear = (date: string | number, to: string): boolean =>
    Math.abs(Date.parse(String(date)) - Date.parse(to)) <= 86_400_000;
  if (cycle && period.start === cycle.start && isNear(period.end, cycle.end)) return found;
  const finding = `${period.start} to ${period.end} is ${contract ? `not the period of ${contractName(contract)}` : "no contract of the IMM cycle"}`;
  return reading.reject(
    { line },
    `${finding}, which runs from a third Wednesday to the one three months later`,
  );
}

/** Names the quote that lies furthest from those beside it, where they agree with each other. */
function warnOfStray(quotes: readonly WrittenQuote[], reading: Reading): void {
  if (quotes.length < 3) return;
  const rates = quotes.map((quote) => ("rate" in quote ? quote.rate : 1 - quote.price / 100));
  for (const [index, quote] of quotes.entries()) {
    const first = Math.min(Math.max(index - 1, 0), quotes.length - 3);
    const [a, b] = [first, first + 1, first + 2]
      .filter((at) => at !== index)
      .map((at) => rates[at]!) as [number, number];
    const distance = Math.min(Math.abs(rates[index]! - a), Math.abs(rates[index]! - b));
    if (distance <= Math.max(SUSPECT_STEP, 2 * Math.abs(a - b))) continue;
    const written = "rate" in quote ? `the rate of ${quote.tenor}` : `the price ${quote.price}`;
    reading.warn(
      `${written} is ${Math.round(1e4 * distance)} bp from the quotes beside it; check it`,
      quote.line,
    );
  }
}
