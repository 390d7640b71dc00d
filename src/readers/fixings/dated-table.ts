import { isDate, isDateOrSerial } from "../tables/date-column.js";
import { isNumber } from "../tables/number-column.js";
import { isSummaryRow, type Row, type Sheet, textAt } from "../tables/sheet.js";
import { datePlaces } from "./date-places.js";

/** The part of a sheet that has a date in each row. */
export interface DatedTable {
  readonly sheet: string;
  readonly dateColumn: number;
  /** That one, and any other that is full of dates. */
  readonly dateColumns: readonly number[];
  /** The last text that stands alone above the dates, such as a ticker. */
  readonly caption: string;
  /** The row that names the columns, if there is one. */
  readonly titles: Row | undefined;
  /** All rows above the data: captions, titles, series codes, units. */
  readonly heading: readonly Row[];
  readonly dated: readonly Row[];
  /** Rows among and below the data that have no date. */
  readonly undated: readonly Row[];
}

const MOSTLY_DIGITS = /^\W{0,2}\d(\D{0,5}\d){4}/;
const ROWS_SAMPLED = 200;

/** A sheet's table, or one for each block where series stand side by side with their own dates. */
export function findDatedTables({ name, rows }: Sheet): DatedTable[] {
  const edges = blockEdges(rows.slice(0, ROWS_SAMPLED));
  return edges.flatMap((from, index) => {
    // Columns keep their numbers, for messages.
    const block = rows
      .filter((row) => from === 0 || !isSummaryRow(row) || isDate(textAt(row, from)))
      .map(({ line, cells }) => ({
        line,
        cells: cells.slice(0, edges[index + 1]).fill("", 0, from),
      }))
      .filter(({ cells }) => cells.some(Boolean));
    return findDatedTable(name, block) ?? [];
  });
}

/** The first column of each block. A block ends where values are followed by another's dates. */
function blockEdges(rows: readonly Row[]): number[] {
  const all = datePlaces(rows);
  const first = all.find(({ isDates }) => isDates);
  if (!first) return [0];
  const holds = (figure: RegExp, from: number, to?: number): boolean =>
    rows.some(({ cells }) =>
      cells
        .slice(from, to)
        .some((text) => figure.test(text) && isNumber(text) && !isDateOrSerial(text)),
    );
  // Under the first block's title, even dates that cannot be read are another block's.
  const starts = all
    .filter(
      ({ isDates, rank, title, titleRow }) =>
        (isDates && rank < 2) || (title === first.title && (isDates || titleRow >= 0)),
    )
    .map(({ column }) => column)
    .filter(
      (column, index, columns) => index === 0 || holds(/\d/, columns[index - 1]! + 1, column),
    );
  const afterLast = (starts.at(-1) ?? 0) + 1;
  const valuesFirst = holds(/[.,]/, 0, first.column) && !holds(/[.,]/, afterLast);
  if (valuesFirst) return [0, ...starts.slice(0, -1).map((column) => column + 1)];
  // Dates with no values on their right are only a remark.
  return [0, ...starts.slice(1, holds(/\d/, afterLast) ? undefined : -1)];
}

function findDatedTable(sheet: string, rows: readonly Row[]): DatedTable | undefined {
  const places = datePlaces(rows.slice(0, ROWS_SAMPLED));
  // The leftmost column that is full of dates, preferring one titled as the observation's date.
  const most = Math.max(...places.map(({ count }) => count));
  const full = places.filter(({ count }) => count > most / 2);
  const [found] = full.toSorted((a, b) => a.rank - b.rank);
  if (!found) return undefined;
  const { column, titleRow } = found;
  const hasDate = (row: Row): boolean => isDateOrSerial(textAt(row, column));
  const isDetail = (row: Row): boolean => titleRow < 0 && isExportDetail(row, column);

  let start = rows.findIndex((row, index) => index > titleRow && hasDate(row));
  // A first row whose date is damaged is data all the same, and must not pass for a heading.
  while (start > titleRow + 1 && looksLikeData(rows[start - 1]!) && !isDetail(rows[start - 1]!))
    start--;
  const heading = rows.slice(0, start);
  const body = rows.slice(start);
  const beside = heading.filter((row) => row.cells.some((text, at) => text && at !== column));
  const captions = heading.filter((row) => !beside.includes(row) && row !== rows[titleRow]);
  return {
    sheet,
    dateColumn: column,
    dateColumns: full.map((place) => place.column),
    // Details follow the titles that they are about.
    titles: rows[titleRow] ?? beside.at(heading.some(isDetail) ? 0 : -1),
    caption: captions.map((row) => textAt(row, column)).at(-1) ?? "",
    heading,
    dated: body.filter(hasDate),
    undated: body.filter((row) => !hasDate(row)),
  };
}

/** A label with a date or a small count beside it, as in "Last update, 2025-03-07" or "Decimals, 4". */
function isExportDetail(row: Row, dateColumn: number): boolean {
  const [label, ...rest] = row.cells.slice(dateColumn).filter(Boolean);
  const isLabel = label === textAt(row, dateColumn) && /^\D{4,}$/.test(label);
  const isCount = (text: string): boolean => /^\d$/.test(text);
  const isStamp = (text: string): boolean =>
    isDate(text) || (MOSTLY_DIGITS.test(text) && !isNumber(text));
  return isLabel && rest.length > 0 && (rest.every(isStamp) || rest.every(isCount));
}

/** Whether a row with no date in the date column is the remains of an observation. */
export function looksLikeData({ cells }: Row): boolean {
  const others = cells.filter((text) => !isDate(text));
  if (others.length < cells.length) return others.some((text) => /\d/.test(text));
  return others.some((text) => isNumber(text) || MOSTLY_DIGITS.test(text));
}
