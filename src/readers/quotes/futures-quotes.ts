import type { Economy } from "../../model/model.js";
import { DATE_ORDERS, type DateOrder } from "../tables/date-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { contractName, periodOf } from "./contract-names.js";
import { writtenQuotes } from "./read-quotes.js";

/** A futures on the overnight rate compounded from `start` to `end`. */
export interface FuturesQuote {
  /** Both are dates (YYYY-MM-DD), or both years from the last date of the calibration. */
  readonly start: string | number;
  readonly end: string | number;
  /** 100 minus the rate in percent. */
  readonly price: number;
  /** Its line in the file, for messages. */
  readonly line?: number;
}

export interface FuturesQuotes {
  readonly quotes: readonly FuturesQuote[];
  readonly source?: string;
  readonly warnings?: readonly string[];
}

export interface FuturesOptions {
  /** The file's name, for messages. */
  readonly source?: string;
  /** Messages then name flags such as `--domestic-futures-date-order`. */
  readonly role?: Economy;
  readonly dateOrder?: DateOrder;
  /** YYYY-MM-DD. It picks the day from a file of several, and the decade of a name such as SFRM6. */
  readonly asOf?: string;
}

/** Reads a CSV or xlsx table of futures prices, each with its start and end or its contract's name. */
export function readFuturesQuotes(
  bytes: Uint8Array,
  { source, role, dateOrder }?: FuturesOptions,
): Promise<FuturesQuotes>;
export async function readFuturesQuotes(
  bytes: Uint8Array,
  { source, role, dateOrder, asOf }: FuturesOptions = {},
): Promise<FuturesQuotes> {
  const reading = new Reading(source, role && `${role}-futures`);
  reading.checkChoice("date-order", dateOrder, DATE_ORDERS);
  const needs = "start, end and price, or contract and price";
  const written = writtenQuotes(
    await readSheets(bytes, reading),
    { asOf, dateOrder },
    needs,
    reading,
  );
  if (asOf && written.date && written.date !== asOf) {
    reading.warn(`has the quotes of ${written.date}, but time 0 is ${asOf}`);
  }
  const quotes = written.quotes.map((quote) => {
    const { line } = quote;
    if ("tenor" in quote) {
      const remedy = "only a scenario's curve takes those";
      throw reading.error(`${quote.tenor} is a par rate and not a futures; ${remedy}`, line);
    }
    const { contract, period, price } = quote;
    if (!period && contract!.year < 10) {
      throw reading.error(
        `${contractName(contract!)} needs a year of two digits, or a column of the quotes' date`,
        line,
      );
    }
    return { ...(period ?? periodOf(contract!)), price, line };
  });
  return { quotes, source: reading.source, warnings: reading.warnings };
}
