import type { Economy } from "../../model/model.js";
import { isoDate } from "../../calendar/dates.js";
import {
  DATE_ORDERS,
  type DateOrder,
  isDate,
  isSerialDate,
  readDates,
} from "../tables/date-column.js";
import { checkNotSplit, isNumber, readNumbers } from "../tables/number-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { type Cell, cellsAt, isSummaryRow, type Row, type Sheet, textAt } from "../tables/sheet.js";
import { folded, quoted } from "../../base/text.js";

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
}

/** For each of start, end and price: the titles it may have, the best first. */
const TITLES = [
  [/^start$/, /\b(start|from|begin)\b/],
  [/^end$/, /\b(end|to|until)\b/],
  [/^price$/, /\bprice\b/, /^(settle(ment)?|last|close)$/],
];

interface QuoteTable {
  readonly rows: readonly Row[];
  readonly columns: readonly number[];
  readonly width: number;
}

/** Reads a CSV or xlsx table with the columns start, end and price. */
export async function readFuturesQuotes(
  bytes: Uint8Array,
  { source, role, dateOrder }: FuturesOptions = {},
): Promise<FuturesQuotes> {
  const reading = new Reading(source, role && `${role}-futures`);
  reading.checkChoice("date-order", dateOrder, DATE_ORDERS);
  const sheets = await readSheets(bytes, reading);
  const [table, another] = sheets.flatMap((sheet) => findTable(sheet, reading) ?? []);
  if (!table) throw reading.error("needs the columns start, end and price");
  if (another) throw reading.error("has quotes on several sheets; keep one");

  const rows = table.rows.filter((row) => {
    const hasDigits = table.columns.some((column) => /\d/.test(textAt(row, column)));
    if (hasDigits && !isSummaryRow(row)) return true;
    reading.warn(`skipped ${quoted(row.cells.join(" "))}, which is not a quote`, row.line);
    return false;
  });
  if (rows.length === 0) throw reading.error("has no quotes below its titles");
  for (const row of rows) checkNotSplit(row, table.columns[2]!, table.width, reading);

  const [starts, ends, prices] = table.columns.map((column, index) => {
    const cells = cellsAt(rows, column);
    const empty = cells.find(({ text }) => !text);
    if (empty)
      throw reading.error(`the ${["start", "end", "price"][index]} is missing`, empty.line);
    return cells;
  }) as [Cell[], Cell[], Cell[]];
  const times = readTimes([...starts, ...ends], dateOrder, reading);
  const quotes = readNumbers(prices, reading).map((price, index) => ({
    start: times[index]!,
    end: times[rows.length + index]!,
    price,
    line: rows[index]!.line,
  }));
  return { quotes, source: reading.source, warnings: reading.warnings };
}

function findTable({ rows }: Sheet, reading: Reading): QuoteTable | undefined {
  for (const [index, { cells, line }] of rows.entries()) {
    const titles = cells.map(folded);
    const matches = TITLES.map(
      (patterns) =>
        patterns
          .map((pattern) => titles.flatMap((title, column) => (pattern.test(title) ? column : [])))
          .find(({ length }) => length) ?? [],
    );
    if (matches.some(({ length }) => length === 0) || new Set(matches.flat()).size < 3) continue;
    const doubled = matches
      .find(({ length }) => length > 1)
      ?.map((column) => quoted(cells[column]!));
    if (doubled) throw reading.error(`has both ${doubled.join(" and ")}; keep one`, line);
    const width = cells.findLastIndex(Boolean) + 1;
    return { rows: rows.slice(index + 1), columns: matches.flat(), width };
  }
  const first = rows[0]!.cells;
  const untitled = first.length === 3 && first.every((text) => isDate(text) || isNumber(text));
  return untitled ? { rows, columns: [0, 1, 2], width: 3 } : undefined;
}

function readTimes(
  cells: readonly Cell[],
  given: DateOrder | undefined,
  reading: Reading,
): (string | number)[] {
  if (!cells.some(({ text }) => isDate(text) || isSerialDate(text))) {
    return readNumbers(cells, reading);
  }
  return readDates(cells, { given }, reading).days.map(isoDate);
}
