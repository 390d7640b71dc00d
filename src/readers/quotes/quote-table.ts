// Finds the rows of a file that are quotes, and the day and currency that they are of.
import { folded } from "../../base/text.js";
import { isoDate } from "../../calendar/dates.js";
import { currencyNamed } from "../fixings/identify.js";
import {
  type DateOrder,
  isDate,
  isDateOrSerial,
  orderInTitle,
  possibleDays,
  readDates,
} from "../tables/date-column.js";
import { isNumber } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import { type Cell, isSummaryRow, type Row, type Sheet, textAt } from "../tables/sheet.js";
import {
  cellsIn,
  findTitledTables,
  type TitledTable,
  untitledTable,
  withSoundRows,
} from "../tables/titled-table.js";
import { contractIn, type NamedContract, namedContract, tenorName } from "./contract-names.js";
import { makesQuotes, QUOTE_TITLES, type QuoteField } from "./quote-titles.js";

type Table = TitledTable<QuoteField>;

export interface QuoteOptions {
  /** Picks the day from a file of several. */
  readonly asOf?: string;
  readonly dateOrder?: DateOrder;
}

/** The rows of one day's quotes. */
export interface QuoteTable extends Table {
  readonly date?: string;
  /** Those that its cells or its titles name. */
  readonly currencies: readonly string[];
}

/** The overnight rate itself, which often heads a list of quotes. */
const OVERNIGHT = /^(spot|cash|o\/?n|t\/?n|s\/?n|overnight|1 ?d(ay)?|sofr|[e€]str)$/i;

export function findQuoteTables(
  sheets: readonly Sheet[],
  options: QuoteOptions,
  reading: Reading,
): QuoteTable[] {
  const titled = findTitledTables(sheets, QUOTE_TITLES, makesQuotes, reading);
  const tables = titled.length > 0 ? titled : sheets.flatMap((sheet) => withoutTitles(sheet) ?? []);
  return tables.map((whole) => {
    const sound = withSoundRows(whole, (row) => isQuote(row, whole), "swap or futures", reading);
    const table = ofOneDay(sound, options, reading);
    return { ...table, currencies: currenciesOf(table) };
  });
}

function withoutTitles(sheet: Sheet): Table | undefined {
  const first = sheet.rows[0]!.cells;
  if (first.length === 3 && first.every((text) => isDate(text) || isNumber(text))) {
    return untitledTable(sheet, { start: 0, end: 1, price: 2 });
  }
  const isNamed = first.length === 2 && (tenorName(first[0]!) ?? namedContract(first[0]!));
  return isNamed && isNumber(first[1]!)
    ? untitledTable(sheet, { contract: 0, price: 1 })
    : undefined;
}

/** The cells that say what a row quotes. */
export function labelsOf(row: Row, { columns }: Table): string[] {
  return [columns.contract, columns.tenor].flatMap((column) =>
    column === undefined ? [] : textAt(row, column) || [],
  );
}

/** A date names a contract only where it is the contract's month: under "maturity" it is its end. */
export function contractOf(row: Row, { columns }: Table): NamedContract | undefined {
  const [name, month, tenor] = [columns.contract, columns.month, columns.tenor].map((column) =>
    textAt(row, column ?? -1),
  ) as [string, string, string];
  return contractIn(name, month) ?? (isDateOrSerial(tenor) ? undefined : contractIn(name, tenor));
}

/** A row of a futures may also give its length as a tenor. */
export function parRateTenor(row: Row, table: Table): string | undefined {
  const { start, end, price, rate } = table.columns;
  const isFutures =
    rate === undefined && [start, end, price].every((column) => column !== undefined);
  if (isFutures || contractOf(row, table)) return undefined;
  return labelsOf(row, table).map(tenorName).find(Boolean);
}

function isQuote(row: Row, table: Table): boolean {
  const hasDigits = Object.values(table.columns).some((column) => /\d/.test(textAt(row, column)));
  const isNote = row.cells.filter(Boolean).length === 1 && /\p{L} \p{L}/u.test(row.cells.join(""));
  return (
    hasDigits &&
    !isNote &&
    !isSummaryRow(row) &&
    !labelsOf(row, table).some((label) => OVERNIGHT.test(label))
  );
}

/** Where the same instruments are quoted on several days, only the rows of `asOf`. */
function ofOneDay(
  table: Table,
  { asOf, dateOrder }: QuoteOptions,
  reading: Reading,
): Table & { date?: string } {
  const cells = cellsIn(table, table.columns.date);
  if (cells.length === 0 || !cells.every(({ text }) => isDateOrSerial(text))) return table;
  const distinct = new Set(cells.map(({ text }) => text));
  const instruments = new Set(
    table.rows.map((row) =>
      [...labelsOf(row, table), textAt(row, table.columns.start ?? -1)].join(),
    ),
  );
  // With a date of its own for each instrument, the column tells when they end.
  if (distinct.size > 1 && instruments.size === cells.length) return table;

  if (distinct.size === 1) {
    // Nothing tells whether 09/04 is in April, but the date that is expected.
    const readings = possibleDays(cells[0]!.text).map(isoDate);
    return {
      ...table,
      date: readings.length === 1 ? readings[0] : readings.find((date) => date === asOf),
    };
  }
  const dates = datesOf(cells, dateOrder, reading);
  if (new Set(dates).size === 1) return { ...table, date: dates[0] };
  if (asOf && dates.includes(asOf)) {
    return { ...table, rows: table.rows.filter((_, row) => dates[row] === asOf), date: asOf };
  }
  const sorted = dates.toSorted();
  const remedy = asOf ? `, but none of ${asOf}` : "; keep those of one day";
  throw reading.error(`has quotes from ${sorted[0]} to ${sorted.at(-1)}${remedy}`);
}

export function datesOf(
  cells: readonly Cell[],
  given: DateOrder | undefined,
  reading: Reading,
): string[] {
  const titled = orderInTitle(`${cells[0]?.title} ${cells.at(-1)?.title}`);
  return readDates(cells, { given, titled }, reading).days.map(isoDate);
}

function currenciesOf(table: Table): string[] {
  const stated = cellsIn(table, table.columns.currency).flatMap(
    ({ text }) => text.toUpperCase() || [],
  );
  if (stated.length > 0) return stated;
  const above = [
    table.sheet.name,
    ...[...table.caption, table.titles].flatMap(({ cells }) => cells),
  ];
  const named = currencyNamed(folded(above.join(" | ")));
  return named ? [named] : [];
}
