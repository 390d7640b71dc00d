// The layouts of a history: dates by tenors or by contracts, or one row for each price.
import { listed, quoted } from "../../base/text.js";
import { type DatedTable, findDatedTables, looksLikeData } from "../fixings/dated-table.js";
import { namesOneMonth } from "../quotes/one-month.js";
import { QUOTE_TITLES } from "../quotes/quote-titles.js";
import { isMissing, isNumber } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import {
  type Cell,
  cellsAt,
  columnsOf,
  isSummaryRow,
  type Row,
  type Sheet,
  textAt,
} from "../tables/sheet.js";
import { findTitledTables } from "../tables/titled-table.js";
import { type Label, labelOf, labelsOf } from "./labels.js";

/** One value of the file, as it is written. */
export interface Entry {
  /** Its place among its table's `dates`. */
  readonly row: number;
  readonly label: Label;
  readonly value: Cell;
}

export interface HistoryTable {
  readonly dates: readonly Cell[];
  readonly entries: readonly Entry[];
  /** All the text above the data. */
  readonly heading: string;
}

export function findHistoryTables(sheet: Sheet, reading: Reading): HistoryTable[] {
  return findDatedTables(sheet).flatMap((table) => {
    // A row of titles that are all numbers looks like data without a date.
    const firstLine = table.dated[0]?.line ?? Infinity;
    const above = [...table.heading, ...table.undated.filter(({ line }) => line < firstLine)];
    const heading = above.flatMap(({ cells }) => cells.filter(Boolean)).join(" | ");
    const found =
      oneRowAPrice(table, above, reading) ?? datesByLabels(table, above, heading, reading);
    if (!found) return [];
    checkRows(table, found.titles, sheet, reading);
    const title = textAt(found.titles, table.dateColumn) || undefined;
    const dates = cellsAt(table.dated, table.dateColumn).map((cell) => ({ ...cell, title }));
    const entries = found.entries.filter(({ value }) => !isMissing(value.text));
    return [{ dates, entries, heading }];
  });
}

interface Layout {
  readonly titles: Row;
  readonly entries: readonly Entry[];
}

function oneRowAPrice(
  { dated }: DatedTable,
  above: readonly Row[],
  reading: Reading,
): Layout | undefined {
  const { contract, tenor, price, mid, rate } = QUOTE_TITLES;
  const [table] = findTitledTables(
    [{ name: "", rows: above }],
    { contract, tenor, mid, price, rate },
    (has) =>
      (has.contract ?? has.tenor) !== undefined && (has.mid ?? has.price ?? has.rate) !== undefined,
    reading,
  );
  if (!table) return undefined;
  const { titles, columns, caption } = table;
  const cellsOf = (column: number): Cell[] =>
    cellsAt(dated, column).map((cell) => ({ ...cell, title: textAt(titles, column) }));
  const names = [columns.tenor, columns.contract]
    .filter((column) => column !== undefined)
    .map(cellsOf);
  const labels = names.map((cells) => labelsOf(cells, cells[0]?.title ?? "", reading));
  const [prices, rates] = [
    columns.price ?? columns.mid ?? columns.rate,
    columns.mid ?? columns.rate ?? columns.price,
  ].map((column) => cellsOf(column!));

  const entries = dated.flatMap((line, row): Entry[] => {
    if (namesOneMonth(line, caption, reading)) return [];
    const label = labels.map((column) => column[row]).find(Boolean);
    if (label) return [{ row, label, value: ("tenor" in label ? rates : prices)![row]! }];
    const name = names[0]![row]!;
    if (!OVERNIGHT.test(name.text)) reading.reject(name, `${quoted(name.text)} ${NO_LABEL}`);
    return [];
  });
  return { titles, entries };
}

const OVERNIGHT = /^(o\/?n|t\/?n|overnight|1 ?d(ay)?|sofr|[e€]str)$/i;
const NO_LABEL = "is neither a tenor such as 18M nor a three-month contract such as SR3M26";

function datesByLabels(
  table: DatedTable,
  above: readonly Row[],
  heading: string,
  reading: Reading,
): Layout | undefined {
  const { dated, dateColumns } = table;
  const columns = columnsOf(dated).filter(
    (column) =>
      !dateColumns.includes(column) && dated.some((row) => !isMissing(textAt(row, column))),
  );
  // Over a block of one series, its name may stand above the dates.
  const titleOf = (row: Row, column: number): string =>
    textAt(row, column) || (columns.length === 1 ? textAt(row, table.dateColumn) : "");
  const count = (row: Row, test: (text: string) => unknown): number =>
    columns.filter((column) => test(titleOf(row, column))).length;
  const score = (row: Row): number => count(row, labelOf) + count(row, isNumber) / 2;
  const titles = above.findLast(
    (row) => score(row) > 0 && above.every((other) => score(other) <= score(row)),
  );
  const isOneMonth = above.some((row) => namesOneMonth(row, [], reading));
  if (!titles || isOneMonth) return undefined;

  const names = columns.map((column) => ({ line: titles.line, text: titleOf(titles, column) }));
  const labels = labelsOf(names, heading, reading);
  const others = names.filter((_, at) => !labels[at]).map(({ text }) => quoted(text));
  if (others.length > 0)
    reading.warn(`skipped each column whose title ${NO_LABEL}: ${listed(others)}`, titles.line);
  const entries = columns.flatMap((column, at) => {
    const [label, title] = [labels[at], names[at]!.text];
    return label
      ? dated.map((each, row) => ({
          row,
          label,
          value: { line: each.line, text: textAt(each, column), title },
        }))
      : [];
  });
  return { titles, entries };
}

/** No row of data may be lost for its date, or have slipped from under its titles. */
function checkRows(
  { dated, undated, dateColumn }: DatedTable,
  titles: Row,
  { delimiter }: Sheet,
  reading: Reading,
): void {
  for (const row of undated) {
    const repeatsTitles = String(row.cells) === String(titles.cells);
    if (row.line < titles.line || repeatsTitles || isSummaryRow(row) || !looksLikeData(row))
      continue;
    reading.reject(row, `${quoted(textAt(row, dateColumn))} is not a date`);
  }
  for (const row of delimiter ? dated : []) {
    if (!row.cells.slice(titles.cells.length).some(isNumber)) continue;
    reading.reject(
      row,
      `the row has ${row.cells.length} cells under ${titles.cells.length} titles; a number with a decimal comma needs quotation marks`,
    );
  }
}
