import { isDate, isSerialDate } from "../tables/date-column.js";
import { isNumber } from "../tables/number-column.js";
import { columnsOf, type Row, type Sheet, textAt } from "../tables/sheet.js";
import { folded } from "../../base/text.js";

/** The part of a sheet that has a date in each row. */
export interface DatedTable {
  readonly sheet: string;
  readonly dateColumn: number;
  /** The row that names the columns, if there is one. */
  readonly titles: Row | undefined;
  /** All rows above the data: captions, titles, series codes, units. */
  readonly heading: readonly Row[];
  readonly dated: readonly Row[];
  /** Rows among and below the data that have no date. */
  readonly undated: readonly Row[];
}

const DATE_TITLE = /\bdate\b|^(time )?period|^(datum|day|fecha|data|time(stamp)?)$|日付|年月日/;
/** Dates about an observation, such as the day it was published. */
const OTHER_DATE_TITLE = /publi|realtime|release|revis|update|vintage|maturity|\bend\b/;
const MOSTLY_DIGITS = /^\W{0,2}\d(\D{0,5}\d){4}/;
/** Export details above a table may hold a date or two in the table's date column. */
const MOST_DATES_IN_HEADING = 3;
const ROWS_SAMPLED = 200;

export function findDatedTable({ name, rows }: Sheet): DatedTable | undefined {
  const found = findDateColumn(rows.slice(0, ROWS_SAMPLED));
  if (!found) return undefined;
  const { column, titleRow } = found;
  const hasDate = (row: Row): boolean => isDateOrSerial(textAt(row, column));

  let start = rows.findIndex((row, index) => index > titleRow && hasDate(row));
  // A first row whose date is damaged is data all the same, and must not pass for a heading.
  while (start > titleRow + 1 && looksLikeData(rows[start - 1]!)) start--;
  const heading = rows.slice(0, start);
  const body = rows.slice(start);
  return {
    sheet: name,
    dateColumn: column,
    titles:
      rows[titleRow] ??
      heading.findLast((row) => row.cells.some((text, at) => text && at !== column)),
    heading,
    dated: body.filter(hasDate),
    undated: body.filter((row) => !hasDate(row)),
  };
}

/** Whether a row with no date in the date column is the remains of an observation. */
export function looksLikeData({ cells }: Row): boolean {
  const others = cells.filter((text) => !isDate(text));
  if (others.length < cells.length) return others.some((text) => /\d/.test(text));
  return others.some((text) => isNumber(text) || MOSTLY_DIGITS.test(text));
}

function isDateOrSerial(text: string): boolean {
  return isDate(text) || isSerialDate(text);
}

interface DateColumnPlace {
  readonly column: number;
  /** The index of the row that titles it as dates, or −1. */
  readonly titleRow: number;
}

/** The leftmost column that is full of dates, preferring one titled as the observation's date. */
function findDateColumn(rows: readonly Row[]): DateColumnPlace | undefined {
  const places = columnsOf(rows).map((column) => {
    const texts = rows.map((row) => textAt(row, column));
    const titleRow = findTitleRow(rows, column);
    // Elsewhere, a five-digit number is more likely a volume.
    const test = titleRow >= 0 || column === 0 ? isDateOrSerial : isDate;
    const count = texts.slice(titleRow + 1).filter(test).length;
    const title = folded(texts[titleRow] ?? "");
    const rank = titleRow < 0 ? 1 : OTHER_DATE_TITLE.test(title) ? 2 : 0;
    return { column, titleRow, count, rank };
  });
  const most = Math.max(...places.map(({ count }) => count));
  return places.filter(({ count }) => count > most / 2).sort((a, b) => a.rank - b.rank)[0];
}

function findTitleRow(rows: readonly Row[], column: number): number {
  let titleRow = -1;
  let datesAbove = 0;
  for (const [index, row] of rows.entries()) {
    const text = textAt(row, column);
    if (isDateOrSerial(text)) {
      if (titleRow >= 0 || ++datesAbove > MOST_DATES_IN_HEADING) break;
    } else if (DATE_TITLE.test(folded(text)) && row.cells.filter(Boolean).length > 1) {
      if (!row.cells.some(isDate)) titleRow = index;
    }
  }
  const observationAbove = rows
    .slice(0, Math.max(titleRow, 0))
    .some((row) => isDate(textAt(row, column)) && row.cells.some(isNumber));
  return observationAbove ? -1 : titleRow;
}
