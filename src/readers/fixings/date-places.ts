import { folded } from "../../base/text.js";
import { isDate, isDateOrSerial, isSerialDate } from "../tables/date-column.js";
import { isNumber } from "../tables/number-column.js";
import { columnsOf, type Row, textAt } from "../tables/sheet.js";

const DATE_TITLE = /\bdates?\b|^(time )?period|^(datum|day|fecha|data|time(stamp)?)$|日付|年月日/;
/** Dates about an observation, such as the day it was published. */
const OTHER_DATE_TITLE =
  /publi|realtime|release|revis|update|vintage|maturity|settle|payment|\bend\b/;
/** Export details above a table may hold a date or two in the table's date column. */
const MOST_DATES_IN_HEADING = 3;

/** How far a column looks like the observations' dates. */
export interface DatePlace {
  readonly column: number;
  /** The index of the row that titles it as dates, or −1. */
  readonly titleRow: number;
  readonly title: string;
  /** Of its dates. */
  readonly count: number;
  /** Most of its figures are dates, however few. */
  readonly isDates: boolean;
  /** 0 if titled as the observation's date, 1 if untitled, 2 if titled as some other date. */
  readonly rank: number;
}

export function datePlaces(rows: readonly Row[]): DatePlace[] {
  return columnsOf(rows).map((column) => {
    const texts = rows.map((row) => textAt(row, column));
    const titleRow = findTitleRow(rows, column);
    const figures = texts.slice(titleRow + 1).filter((text) => /\d/.test(text));
    // Elsewhere, a five-digit number is more likely a volume.
    const maySerial = titleRow >= 0 || column === 0 || runsLikeDays(figures);
    const count = figures.filter(maySerial ? isDateOrSerial : isDate).length;
    const title = folded(texts[titleRow] ?? texts.find(Boolean) ?? "");
    const rank = OTHER_DATE_TITLE.test(title) ? 2 : titleRow < 0 ? 1 : 0;
    return { column, titleRow, title, count, isDates: count > figures.length / 2, rank };
  });
}

/** Whether numbers move one way by a few at a time, as a spreadsheet's day numbers do. */
function runsLikeDays(texts: readonly string[]): boolean {
  const days = texts.filter(isSerialDate).map((text) => parseInt(text));
  const steps = days.slice(1).map((day, index) => day - days[index]!);
  return steps.length > 1 && steps.every((step) => step * steps[0]! > 0 && Math.abs(step) < 7);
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
