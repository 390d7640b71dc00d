import { quoted } from "../../base/text.js";
import { isoDate } from "../../calendar/dates.js";
import { tenorName } from "../quotes/contract-names.js";
import { isDateOrSerial, orderInTitle, readDates } from "../tables/date-column.js";
import { isFilled, isNumber, readNumbers } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import type { Cell } from "../tables/sheet.js";
import { readWhere } from "../tables/titled-table.js";

/** A date (YYYY-MM-DD), a tenor or years; nothing for a swap that starts at spot. */
type Time = string | number | undefined;

const DAY_AND_MONTH_IN_DIGITS = /^\d\d?[-/.] ?\d\d?[-/.]/;

/** The two columns decide together whether the day or the month is first. */
export function readTimes(
  starts: readonly Cell[],
  maturities: readonly Cell[],
  reading: Reading,
): { start: Time[]; maturity: Time[] } {
  const cells = [...starts, ...maturities];
  const count = starts.length;
  const titled = orderInTitle(`${starts[0]?.title} ${maturities[0]?.title}`);
  const dates = readWhere(cells, isDateOrSerial, (dated) =>
    readDates(dated, { titled }, reading).days.map(isoDate),
  );
  checkNotSwapped(starts, dates.slice(0, count), reading);
  checkNotSwapped(maturities, dates.slice(count), reading);
  const years = readWhere(
    cells,
    (text) => isNumber(text) && !isDateOrSerial(text),
    (numbers) =>
      readNumbers(numbers, reading).map((count, at) => inYears(count, numbers[at]!, reading)),
  );
  const times = cells.map((cell, index) => {
    const { text, title } = cell;
    const time = dates[index] ?? years[index] ?? tenorName(text);
    if (time !== undefined || (index < count && /^spot$/i.test(text))) return time;
    if (isFilled(text)) {
      return reading.reject(cell, `${quoted(text)} is neither a date nor a tenor such as 5Y`);
    }
    // Beside a maturity date, a blank start is more likely lost than meant as spot.
    const isLost = title !== undefined && dates[count + index] !== undefined;
    return isLost ? reading.reject(cell, "needs a date, or the word spot") : undefined;
  });
  return { start: times.slice(0, count), maturity: times.slice(count) };
}

function inYears(count: number, cell: Cell, reading: Reading): number | undefined {
  if (!/[([] ?(in )?(m|mths?|months?|w|weeks?|d|days?) ?[)\]]/i.test(cell.title ?? ""))
    return count;
  return reading.reject(
    cell,
    `${quoted(cell.text)} must be a date, or a tenor with its unit, such as 18M`,
  );
}

/** A spreadsheet that expects the other order leaves 13/01 as text, and makes 12/01 a wrong date. */
function checkNotSwapped(
  cells: readonly Cell[],
  dates: readonly (string | undefined)[],
  reading: Reading,
): void {
  const dated = cells.flatMap((cell, row) =>
    dates[row] ? { cell, day: Number(dates[row].slice(8)) } : [],
  );
  const left = dated.filter(({ cell }) => DAY_AND_MONTH_IN_DIGITS.test(cell.text));
  const made = dated.filter(({ cell }) => !DAY_AND_MONTH_IN_DIGITS.test(cell.text));
  const isSplit = left.every(({ day }) => day > 12) && made.every(({ day }) => day <= 12);
  if (!left[0] || !made[0] || !isSplit) return;
  reading.reject(
    made[0].cell,
    `${quoted(made[0].cell.text)} is spelt unlike ${quoted(left[0].cell.text)}: a spreadsheet may ` +
      "have swapped its day and month. Check such dates, and write them all as YYYY-MM-DD",
  );
}
