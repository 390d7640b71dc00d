import { isoDate } from "../../calendar/dates.js";
import { type DateOrder, orderInTitle, readDates } from "../tables/date-column.js";
import { checkNotSplit, isMissing, readNumbers } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import { type Cell, cellsAt, isSummaryRow, textAt } from "../tables/sheet.js";
import { counted } from "../../base/format.js";
import { folded, listed, quoted } from "../../base/text.js";
import type { Candidate } from "./candidates.js";
import { type DatedTable, looksLikeData } from "./dated-table.js";
import type { FixingsOptions, SkippedRow } from "./fixings.js";

/** A value in the file's own unit, with its cell. */
export interface Entry extends Cell {
  readonly day: number;
  readonly value: number;
}

export interface Entries {
  /** Oldest first, one for each day. */
  readonly entries: readonly Entry[];
  readonly dateOrder: DateOrder;
  readonly skipped: readonly SkippedRow[];
}

/** Accounts for every row of the chosen series' table: as an entry, a skipped row or an error. */
export function readEntries(series: Candidate, options: FixingsOptions, reading: Reading): Entries {
  const { table, rows, column } = series;
  checkUndatedRows(table, reading);
  if (table.titles) {
    const width = Math.max(table.titles.cells.findLastIndex(Boolean), table.dateColumn, column) + 1;
    for (const row of rows) checkNotSplit(row, column, width, reading);
  }

  const titled = table.titles && orderInTitle(textAt(table.titles, table.dateColumn));
  const hints = { given: options.dateOrder, titled, usual: usualDateOrder(table) };
  const dates = readDates(cellsAt(rows, table.dateColumn), hints, reading);
  const cells = cellsAt(rows, column).map((cell, index) => ({ ...cell, day: dates.days[index]! }));
  const filled = cells.filter(({ text }) => !isMissing(text));
  const values = readNumbers(filled, reading);
  const inFileOrder = filled.map((cell, index) => ({ ...cell, value: values[index]! }));
  checkOrder(inFileOrder, dates.mixed, reading);
  const entries = withoutDuplicates(inFileOrder, options, reading);

  const kept = new Set(entries);
  const own = new Set(rows);
  const skip = (list: readonly { line: number }[], reason: SkippedRow["reason"]): SkippedRow[] =>
    list.map(({ line }) => ({ line, reason }));
  const empty = cells.filter(({ text }) => isMissing(text));
  const repeated = inFileOrder.filter((entry) => !kept.has(entry));
  const foreign = table.dated.filter((row) => !own.has(row));
  const skipped = [
    ...skip(empty, "no value"),
    ...skip(repeated, "duplicate"),
    ...skip(foreign, "another series"),
    ...skip(table.undated, "not data"),
  ].sort((a, b) => a.line - b.line);
  return { entries, dateOrder: dates.order, skipped };
}

function usualDateOrder({ titles }: DatedTable): DateOrder | undefined {
  const names = titles?.cells.map(folded) ?? [];
  const newYorkFed = names.includes("effective date") && names.includes("rate type");
  return newYorkFed ? "month-first" : undefined;
}

/** Notes, totals and repeated titles may be passed over; an observation without its date may not. */
function checkUndatedRows({ undated, dateColumn }: DatedTable, reading: Reading): void {
  const damaged = undated.find((row) => looksLikeData(row) && !isSummaryRow(row));
  if (damaged) {
    const text = textAt(damaged, dateColumn);
    const message = text ? `${quoted(text)} is not a date` : "the date is missing";
    throw reading.error(message, damaged.line);
  }
  if (undated.length === 0) return;
  const lines = listed(undated.map(({ line }) => line));
  reading.warn(`skipped ${counted(undated.length, "row")} without a date, on line ${lines}`);
}

function checkOrder(entries: readonly Entry[], mixedSpellings: boolean, reading: Reading): void {
  const steps = entries.slice(1).map(({ day }, index) => Math.sign(day - entries[index]!.day));
  const direction = steps.reduce((sum, step) => sum + step, 0) < 0 ? -1 : 1;
  const stray = entries[steps.indexOf(-direction) + 1]!;
  if (stray === entries[0]) return;
  const finding = `${isoDate(stray.day)} is out of order`;
  if (!mixedSpellings) return reading.warn(`${finding}; the rows were sorted`, stray.line);
  throw reading.error(
    `${finding}, and the dates are spelt in two ways: a spreadsheet has probably swapped ` +
      "the day and month of some. Download the file again",
    stray.line,
  );
}

function withoutDuplicates(
  entries: readonly Entry[],
  { duplicates }: FixingsOptions,
  reading: Reading,
): Entry[] {
  const byDay = new Map<number, Entry>();
  for (const entry of entries) {
    const earlier = byDay.get(entry.day);
    if (earlier && earlier.value !== entry.value && !duplicates) {
      const choose = reading.hasFlags
        ? `, or pass ${reading.flag("duplicates")} first or last`
        : "";
      throw reading.error(
        `${isoDate(entry.day)} has the value ${entry.text} here and ${earlier.text} on line ` +
          `${earlier.line}; remove one${choose}`,
        entry.line,
      );
    }
    if (!earlier || duplicates === "last") byDay.set(entry.day, entry);
  }
  const repeats = entries.length - byDay.size;
  if (repeats > 0) reading.warn(`skipped ${counted(repeats, "row")} with a repeated date`);
  return [...byDay.values()].sort((a, b) => a.day - b.day);
}
