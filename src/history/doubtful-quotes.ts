// Warnings about quotes that can be read, but are hard to believe.
import { counted } from "../base/format.js";
import { listed } from "../base/text.js";
import { type QuotedDay, type QuoteHistory, rateOf } from "../readers/curves/quote-history.js";
import type { Reading } from "../readers/tables/reading.js";
import type { RateHistory } from "./align-history.js";
import { yearsOf } from "./quote-terms.js";

/** How far a quote may be from the overnight rate. Rises of 4 points a year put a 1Y rate 2 above it. */
const PLAUSIBLE_GAP = { atOnce: 0.0025, perYear: 0.02 };

export function warnOfSpikes(
  { spikes = [] }: QuoteHistory,
  isUsed: (date: string) => boolean,
  reading: Reading,
): void {
  const names = spikes.filter(({ date }) => isUsed(date)).map(({ description }) => description);
  if (names.length === 0) return;
  reading.warn(
    `left out ${counted(names.length, "quote")} over a point away from the days before and after: ${listed(names, 3)}`,
  );
}

/** A curve starts from its own overnight rate, which is all that tells the currency of an untitled file. */
export function warnIfFarFromFixings(
  days: readonly QuotedDay[],
  rate: RateHistory,
  reading: Reading,
): void {
  const gaps = days.map(({ date, quotes }) => {
    const shortest = quotes.reduce((a, b) => (yearsOf(b, date) < yearsOf(a, date) ? b : a));
    const size = Math.abs(rateOf(shortest) - rate.fixingOn(date));
    const plausible = PLAUSIBLE_GAP.atOnce + PLAUSIBLE_GAP.perYear * yearsOf(shortest, date);
    return { size, isFar: size > plausible };
  });
  if (2 * gaps.filter(({ isFar }) => isFar).length <= gaps.length) return;
  const median = gaps.map(({ size }) => size).sort((a, b) => a - b)[gaps.length >> 1]!;
  reading.warn(
    `its shortest quote is typically ${(100 * median).toFixed(2)} points from the ${rate.series} fixing ` +
      `of the same day; check that these are ${rate.currency} curves, and their unit`,
  );
}
