import { quoted } from "../../base/text.js";
import { readAmounts } from "../tables/amount-column.js";
import { isFilled, readNumbers, shifted } from "../tables/number-column.js";
import { readRateColumn, SPREAD_SIZES, SWAP_RATE_SIZES } from "../tables/rate-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { type Cell, isSummaryRow, type Row, textAt } from "../tables/sheet.js";
import {
  cellsIn,
  findTitledTables,
  readWhere,
  soleTable,
  type TitledTable,
  withSoundRows,
} from "../tables/titled-table.js";
import { BOOK_TITLES, type BookField } from "./book-titles.js";
import { dayCountOf, frequencyOf, lagOf, sideOf, truthOf } from "./book-words.js";
import type { Book, BookedSwap } from "./book.js";
import { checkOtherColumns, checkTerms, currencyOfBook } from "./check-terms.js";
import { readTimes } from "./read-times.js";

type Table = TitledTable<BookField>;
type Terms = { [Key in keyof BookedSwap]-?: readonly (BookedSwap[Key] | undefined)[] };

/** Reads a CSV or xlsx table of swaps, one to a row. One InputError reports every bad cell. */
export async function readBook(
  bytes: Uint8Array,
  { source }: { readonly source?: string } = {},
): Promise<Book> {
  const reading = new Reading(source, null);
  const tables = findTitledTables(
    await readSheets(bytes, reading),
    BOOK_TITLES,
    (columns) =>
      "maturity" in columns &&
      ["start", "fixedRate", "notional", "side"].some((field) => field in columns),
    reading,
  );
  const whole = soleTable(tables, "start, maturity, fixedRate, notional and side", reading);
  const book = reading.gather(() => {
    const table = withSoundRows(whole, (row) => isTrade(row, whole), "trade", reading);
    const swaps = byRow(readTerms(table, reading), table.rows.length);
    const currency = currencyOfBook(table, reading);
    checkTerms(table, swaps, currency, reading);
    checkOtherColumns(table, reading);
    return { swaps, lines: table.rows.map(({ line }) => line), currency };
  });
  if (book.swaps.length === 0) throw reading.error("has no trades below its titles");
  return { ...book, source: reading.source, warnings: reading.warnings };
}

/** Notes and totals are no trades. A counterparty may be called Total, but its row has a maturity. */
function isTrade(row: Row, { columns }: Table): boolean {
  if (textAt(row, columns.maturity!) !== "") return true;
  const [only, second] = row.cells.filter(Boolean);
  // One cell that holds a date is a whole trade with the wrong separators.
  return second === undefined ? /[,;|]\d.*[,;|]\d/.test(only!) : !isSummaryRow(row);
}

function byRow(terms: Terms, count: number): BookedSwap[] {
  const columns = Object.entries(terms);
  return Array.from({ length: count }, (_, row) => {
    const swap: Record<string, unknown> = {};
    for (const [key, values] of columns) if (values[row] !== undefined) swap[key] = values[row];
    return swap as unknown as BookedSwap;
  });
}

function readTerms(table: Table, reading: Reading): Terms {
  const cells = (field: BookField): Cell[] => cellsIn(table, table.columns[field]);
  const required = (field: BookField): Cell[] => {
    const all = cells(field);
    for (const cell of all) {
      if (cell.title && !isFilled(cell.text)) reading.reject(cell, "needs a value");
    }
    return all;
  };
  const words = <T>(
    all: Cell[],
    read: (text: string) => T | undefined,
    rule: string,
  ): (T | undefined)[] =>
    readWhere(all, isFilled, (filled) =>
      filled.map((cell) => read(cell.text) ?? reading.reject(cell, `${quoted(cell.text)} ${rule}`)),
    );

  const rates = required("fixedRate");
  const isPar = (text: string): boolean => /^(par|atm)$/i.test(text);
  const side = words(required("side"), sideOf, "must be pay or receive, of the fixed rate");
  return {
    id: readIds(cells("id"), reading),
    ...readTimes(cells("start"), required("maturity"), reading),
    paymentsPerYear: readWhere(required("paymentsPerYear"), isFilled, (filled) =>
      filled.map((cell) => readFrequency(cell, reading)),
    ),
    fixedRate: readWhere(
      rates,
      (text) => isFilled(text) && !isPar(text),
      (filled) => readRateColumn(filled, SWAP_RATE_SIZES, reading),
    ).map((rate, row) => (isPar(rates[row]!.text) ? "par" : rate)),
    notional: readNotionals(table, required("notional"), side, reading),
    side,
    gamma: readWhere(cells("gamma"), isFilled, (filled) =>
      readNumbers(filled, reading).map((gamma, row) => {
        const { text, title } = filled[row]!;
        return `${text}${title}`.includes("%") && gamma ? shifted(gamma, -2) : gamma;
      }),
    ),
    spread: readWhere(cells("spread"), isFilled, (filled) =>
      readRateColumn(filled, SPREAD_SIZES, reading),
    ),
    dayCount: words(cells("dayCount"), dayCountOf, "must be ACT/360 or ACT/365"),
    paymentLag: words(cells("paymentLag"), lagOf, "must be a whole number of business days"),
    endOfMonth: words(cells("endOfMonth"), truthOf, "must be yes or no"),
  };
}

/** Unless its title tells, a 12 may count the payments of a year or the months between them. */
function readFrequency(cell: Cell, reading: Reading): number | undefined {
  const { title = "" } = cell;
  const text = cell.text.replace(/[.,]0+$/, "");
  if (/^(3|6|12)$/.test(text) && !/month|year/i.test(title)) {
    return reading.reject(
      cell,
      `${quoted(text)} may be payments a year or months; write it as ${text}M, or in a word such as monthly`,
    );
  }
  const rule = "must be annual, semiannual, quarterly or monthly, or 1, 2 or 4 payments a year";
  const inMonths = /^\d+$/.test(text) && /month/i.test(title);
  return (
    frequencyOf(inMonths ? `${text}m` : text) ?? reading.reject(cell, `${quoted(text)} ${rule}`)
  );
}

/** An id that comes twice is a row pasted twice, or a swap with a row for each leg. */
function readIds(cells: readonly Cell[], reading: Reading): (string | undefined)[] {
  const lines = new Map<string, number>();
  return cells.map((cell) => {
    if (cell.text === "") return undefined;
    const first = lines.get(cell.text);
    if (first === undefined) lines.set(cell.text, cell.line);
    else
      reading.reject(
        cell,
        `${quoted(cell.text)} is also on line ${first}; a trade has one row and its own id`,
      );
    return cell.text;
  });
}

/**
 * Some systems sign the notional by the side. That is safe to drop only where the two always agree,
 * and it takes trades on both sides to show that they do.
 */
function readNotionals(
  table: Table,
  cells: readonly Cell[],
  sides: Terms["side"],
  reading: Reading,
): (number | undefined)[] {
  const rates = cellsIn(table, table.columns.fixedRate);
  const amounts = readWhere(cells, isFilled, (filled) =>
    readAmounts(filled, table.sheet, rates, reading),
  );
  const negativeSide = sides[amounts.findIndex((amount) => amount! < 0)];
  const signsRepeatSides =
    negativeSide &&
    amounts.every((amount, row) => !amount || amount < 0 === (sides[row] === negativeSide));
  if (signsRepeatSides && !amounts.some((amount) => amount! > 0)) {
    const finding = `every notional is negative and every trade is a ${negativeSide}`;
    const doubt = "if the sign is meant to reverse a trade, change its side";
    reading.warn(`${finding}, so the signs are dropped; ${doubt}`, cells[0]!.line);
  }
  return amounts.map((amount, row) => {
    const cell = cells[row]!;
    if (amount === 0 || (amount! < 0 && !signsRepeatSides)) {
      reading.reject(cell, `${quoted(cell.text)} must be above 0; the side says who pays fixed`);
    }
    return amount && Math.abs(amount);
  });
}
