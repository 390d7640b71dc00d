import { folded, quoted } from "../base/text.js";
import { isoDate } from "../calendar/dates.js";
import { isDateOrSerial, orderInTitle, readDates } from "./tables/date-column.js";
import { readSheets } from "./tables/read-sheets.js";
import { Reading } from "./tables/reading.js";
import type { Cell, Row } from "./tables/sheet.js";

export interface Holidays {
  /** YYYY-MM-DD, oldest first, each once. */
  readonly dates: readonly string[];
  readonly source?: string;
  readonly warnings: readonly string[];
}

/** Reads a list of dates, one to a row, with or without titles and the holidays' names. */
export async function readHolidays(
  bytes: Uint8Array,
  { source }: { readonly source?: string } = {},
): Promise<Holidays> {
  const reading = new Reading(source, null);
  const hasDate = (row: Row): boolean => row.cells.some(isDateOrSerial);
  const sheets = (await readSheets(bytes, reading)).filter(({ rows }) => rows.some(hasDate));
  const [sheet, another] = sheets;
  if (!sheet) throw reading.error("has no dates, such as 2026-07-03");
  if (another) throw reading.error("has dates on several sheets; keep one");

  const { rows } = sheet;
  const first = rows.findIndex((row) => hasDate(row) || row.cells.some(isDamagedDate));
  const heading = rows.slice(0, first).flatMap(({ cells }) => cells);
  const { days } = reading.gather(() => {
    const cells = rows.slice(first).flatMap((row) => dateIn(row, reading) ?? []);
    return readDates(cells, { titled: orderInTitle(folded(heading.join(" "))) }, reading);
  });
  const dates = [...new Set(days)].sort((a, b) => a - b).map(isoDate);
  return { dates, source: reading.source, warnings: reading.warnings };
}

function isDamagedDate(text: string): boolean {
  return /^\W?\d+[-/.]\w+[-/.]/.test(text);
}

function dateIn({ line, cells }: Row, reading: Reading): Cell | undefined {
  const [text, second] = new Set(
    cells.filter((cell) => isDateOrSerial(cell) || isDamagedDate(cell)),
  );
  if (second) return reading.reject({ line }, "has two dates; keep only the day of the closure");
  if (text) return { line, text };
  const written = quoted(cells.filter(Boolean).join(" "));
  if (/\d/.test(written))
    return reading.reject({ line }, `${written} has no date, such as 2026-07-03`);
  reading.warn(`skipped ${written}, which has no date`, line);
}
