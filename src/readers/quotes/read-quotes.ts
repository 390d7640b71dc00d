// A file's quotes as it writes them. The curve and the calibration each take them from here.
import { counted } from "../../base/format.js";
import { listed, quoted } from "../../base/text.js";
import { isDateOrSerial } from "../tables/date-column.js";
import { readNumbers } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import type { Row, Sheet } from "../tables/sheet.js";
import { cellsIn } from "../tables/titled-table.js";
import { inFull, type NamedContract } from "./contract-names.js";
import { checkNotMonthly, checkNotOneMonth, namesOneMonth } from "./one-month.js";
import {
  datesOf,
  findQuoteTables,
  labelsOf,
  contractOf,
  parRateTenor,
  type QuoteOptions,
  type QuoteTable,
} from "./quote-table.js";
import { readParRates, readPrices } from "./quote-values.js";

/** Dates (YYYY-MM-DD), or years. */
interface Period {
  readonly start: string | number;
  readonly end: string | number;
}

/** It has a name, a period or both. */
export interface WrittenFutures {
  readonly line: number;
  readonly contract?: NamedContract;
  readonly period?: Period;
  readonly price: number;
}

export type WrittenQuote =
  WrittenFutures | { readonly line: number; readonly tenor: string; readonly rate: number };

export interface WrittenQuotes {
  readonly quotes: readonly WrittenQuote[];
  /** The day of the quotes, and their currency, where the file states them. */
  readonly date?: string;
  readonly currency?: string;
}

const CURRENCY_OF = { SR3: "USD", ESR: "EUR" } as const;
const OTHER_INSTRUMENT = /\b(depo(sit)?s?|fras?|basis swaps?|zero|term sofr)\b|ibor\b/i;
const NOT_NAMED =
  "is neither a tenor such as 18M nor a three-month contract such as SR3M26 or Jun26";

/** `needs` names the columns to a file that lacks them. One InputError reports every bad cell. */
export function writtenQuotes(
  sheets: readonly Sheet[],
  options: QuoteOptions,
  needs: string,
  reading: Reading,
): WrittenQuotes {
  const sole = (what: string, values: readonly string[]): string | undefined => {
    const distinct = [...new Set(values)];
    if (distinct.length < 2) return distinct[0];
    throw reading.error(`has quotes of several ${what}, ${listed(distinct)}; keep one`);
  };
  const written = reading.gather(() => {
    const tables = findQuoteTables(sheets, options, reading);
    if (tables.length === 0) throw reading.error(`needs the columns ${needs}`);
    const quotes = tables.flatMap((table) => quotesOf(table, options, reading));
    const contracts = quotes.flatMap((quote) => ("price" in quote && quote.contract) || []);
    const date = sole(
      "days",
      tables.flatMap((table) => table.date ?? []),
    );
    const currency = sole("currencies", [
      ...tables.flatMap(({ currencies }) => currencies),
      ...contracts.flatMap(({ product }) => (product ? CURRENCY_OF[product] : [])),
    ]);
    checkDistinct(quotes, reading);
    checkNotMonthly(contracts, reading);
    return { quotes, date, currency };
  });
  if (written.quotes.length === 0) throw reading.error("has no quotes with a price");
  return written;
}

function quotesOf(table: QuoteTable, options: QuoteOptions, reading: Reading): WrittenQuote[] {
  const tenorOf = (row: Row): string | undefined => parRateTenor(row, table);
  const isFutures = (row: Row): boolean =>
    !tenorOf(row) && !namesOneMonth(row, table.caption, reading);
  const swaps = { ...table, rows: table.rows.filter(tenorOf) };
  const futures = { ...table, rows: table.rows.filter(isFutures) };
  checkSpotSwaps(swaps, reading);
  const [rates, prices] = [readParRates(swaps, reading), readPrices(futures, reading)];
  const periods = readPeriods(futures, options, reading);

  const parRates = swaps.rows.flatMap((row, index) => {
    const rate = rates[index];
    return rate === undefined ? [] : { line: row.line, tenor: tenorOf(row)!, rate };
  });
  const contracts = futures.rows.flatMap((row, index) => {
    const [price, period, labels] = [prices[index], periods?.[index], labelsOf(row, table)];
    const named = contractOf(row, table);
    if (!named && !period) {
      const finding = labels[0] ? `${quoted(labels[0])} ${NOT_NAMED}` : "has no tenor or contract";
      return reading.reject(row, finding) ?? [];
    }
    const contract = named && inFull(named, table.date ?? options.asOf);
    return price === undefined ? [] : { line: row.line, contract, period, price };
  });
  const quotes = [...parRates, ...contracts].sort((a, b) => a.line - b.line);

  const unpriced = [
    ...swaps.rows.filter((_, index) => rates[index] === undefined),
    ...futures.rows.filter((_, index) => prices[index] === undefined),
  ].map((row) => `${labelsOf(row, table)[0] ?? "one"} on line ${row.line}`);
  if (unpriced.length > 0) {
    reading.warn(`skipped ${counted(unpriced.length, "row")} with no price: ${listed(unpriced)}`);
  }
  return quotes;
}

/** A tenor may also be that of a deposit, of a swap on a term rate, or of one that starts later. */
function checkSpotSwaps(table: QuoteTable, reading: Reading): void {
  const starts = cellsIn(table, table.columns.start);
  for (const [index, row] of table.rows.entries()) {
    const other = row.cells.find((text) => OTHER_INSTRUMENT.test(text));
    if (other)
      reading.reject(row, `${quoted(other)} is not an overnight-indexed swap; remove the row`);
    else if (starts[index]!.text !== starts[0]!.text) {
      reading.reject(
        starts[index]!,
        `differs from line ${starts[0]!.line}; a par rate must be of a swap that starts at spot`,
      );
    }
  }
}

function readPeriods(
  table: QuoteTable,
  { dateOrder }: QuoteOptions,
  reading: Reading,
): Period[] | undefined {
  const { columns, rows } = table;
  if (columns.start === undefined || columns.end === undefined) return undefined;
  const cells = [...cellsIn(table, columns.start), ...cellsIn(table, columns.end)];
  const areDates = cells.some(({ text }) => isDateOrSerial(text));
  const times = areDates ? datesOf(cells, dateOrder, reading) : readNumbers(cells, reading);
  return rows.map(({ line }, row) => {
    const [start, end] = [times[row]!, times[rows.length + row]!];
    if (areDates) checkNotOneMonth(start as string, end as string, line, reading);
    return { start, end };
  });
}

/** Periods are left to whoever fits them, since some that differ still cannot stand together. */
function checkDistinct(quotes: readonly WrittenQuote[], reading: Reading): void {
  const lines = new Map<string, number>();
  for (const quote of quotes) {
    if ("price" in quote && quote.period) continue;
    const name =
      "tenor" in quote ? quote.tenor : `${quote.contract!.year}-${quote.contract!.month}`;
    const first = lines.get(name);
    if (first === undefined) lines.set(name, quote.line);
    else reading.reject(quote, `quotes the same as line ${first}; keep one`);
  }
}
