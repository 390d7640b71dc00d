// One-month futures settle on an arithmetic average, so a compounded rate must not be fitted to them.
import { quoted } from "../../base/text.js";
import { dayNumber, isoDate } from "../../calendar/dates.js";
import type { Reading } from "../tables/reading.js";
import type { Row } from "../tables/sheet.js";
import type { NamedContract } from "./contract-names.js";

/** One-month SOFR and federal funds futures, by their exchange's and vendors' tickers. */
const TICKER = /^\/?(SR1|SER|S1R|ZQ|FF) ?[FGHJKMNQUVXZ] ?\d{1,4}\b|^(SR1|ZQ)\b/i;
const NAME = /\b(one|1)[- ]month\b.*\b(sofr|e?€?str|sonia|futures?)\b|\b30[- ]day fed/i;
const CAUSE =
  "a one-month futures, which settles on an average and not on the compounded rate; " +
  "use three-month futures";

/** Rejects a row that names such a contract, or stands under a caption that does. */
export function namesOneMonth(row: Row, caption: readonly Row[], reading: Reading): boolean {
  const name = [row, ...caption]
    .flatMap(({ cells }) => cells)
    .find((text) => TICKER.test(text) || NAME.test(text));
  if (name) reading.reject(row, `${quoted(name)} is ${CAUSE}`);
  return name !== undefined;
}

/** Rejects a period that is one month of the calendar, as no three-month contract's is. */
export function checkNotOneMonth(start: string, end: string, line: number, reading: Reading): void {
  const days = dayNumber(end) - dayNumber(start);
  const endsWithMonth = [end, isoDate(dayNumber(end) + 1)].some((date) => date.endsWith("-01"));
  if (start.endsWith("-01") && endsWithMonth && days > 0 && days <= 31) {
    reading.reject({ line }, `the contract from ${start} to ${end} is ${CAUSE}`);
  }
}

/** Three-month futures are listed for each month only at the front, and then by quarters. */
export function checkNotMonthly(contracts: readonly NamedContract[], reading: Reading): void {
  const isMonthly = contracts.every(
    ({ product, month }, index) => !product && (month - contracts[0]!.month - index) % 12 === 0,
  );
  if (!isMonthly || contracts.length < 3) return;
  throw reading.error(
    "lists every month in turn, as one-month futures do, which settle on an average; " +
      "if these are three-month futures, name them by their tickers, such as SR3N26",
  );
}
