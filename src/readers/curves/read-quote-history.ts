import { folded, quoted } from "../../base/text.js";
import { isoDate } from "../../calendar/dates.js";
import { currencyNamed } from "../fixings/identify.js";
import { contractName, inFull } from "../quotes/contract-names.js";
import { orderInTitle, readDates } from "../tables/date-column.js";
import { readNumbers } from "../tables/number-column.js";
import { readRateColumn, SWAP_RATE_SIZES } from "../tables/rate-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import type { Cell } from "../tables/sheet.js";
import { findHistoryTables, type HistoryTable } from "./layouts.js";
import {
  type DayQuote,
  nameOf,
  type QuotedDay,
  type QuoteHistory,
  rateOf,
} from "./quote-history.js";

const PRICE_RANGE = { lowest: 50, highest: 110 };
/** No rate leaves by a whole point for one day and then comes back. */
const SPIKE = { size: 0.01, days: 7 };

interface DatedQuote {
  readonly day: number;
  readonly quote: DayQuote;
  readonly cell: Cell;
}

/** Reads par OIS rates or futures prices by date: dates by tenors, dates by contracts, or one row a price. */
export async function readQuoteHistory(
  bytes: Uint8Array,
  { source }: { readonly source?: string } = {},
): Promise<QuoteHistory> {
  const reading = new Reading(source, null);
  const sheets = await readSheets(bytes, reading);
  const tables = reading.gather(() => sheets.flatMap((sheet) => findHistoryTables(sheet, reading)));
  const quotes = reading.gather(() =>
    withoutRepeats(
      tables.flatMap((table) => quotesOf(table, reading)),
      reading,
    ),
  );
  if (quotes.length === 0) {
    throw reading.error(
      "needs a column of dates, and beside it either columns titled by tenor or contract " +
        "(2Y, SR3M26), or the columns tenor and rate, or contract and price",
    );
  }
  const spikes = spikesAmong(quotes);
  const days = byDay(quotes.filter((each) => !spikes.has(each)));
  const currency = currencyNamed(folded(tables.map(({ heading }) => heading).join(" | ")));
  return {
    days,
    source: reading.source,
    currency,
    spikes: [...spikes].map(describeSpike),
    warnings: reading.warnings,
  };
}

function quotesOf({ dates, entries }: HistoryTable, reading: Reading): DatedQuote[] {
  const { days } = readDates(dates, { titled: orderInTitle(dates[0]?.title ?? "") }, reading);
  const swaps = entries.flatMap(({ row, label, value }) =>
    "tenor" in label ? { day: days[row]!, cell: value, ...label } : [],
  );
  const futures = entries.flatMap(({ row, label, value }) =>
    "contract" in label ? { day: days[row]!, cell: value, ...label } : [],
  );
  const rates = readRates(
    swaps.map(({ cell }) => cell),
    reading,
  );
  const prices = readNumbers(
    futures.map(({ cell }) => cell),
    reading,
  );
  return [
    ...swaps.map(({ day, cell, tenor }, at) => ({ day, cell, quote: { tenor, rate: rates[at]! } })),
    ...futures.flatMap(({ day, cell, contract }, at) => {
      const price = prices[at]!;
      // Exchanges write 0 for a contract that has not traded.
      if (price === 0) return [];
      if (price <= PRICE_RANGE.lowest || price >= PRICE_RANGE.highest) {
        reading.reject(
          cell,
          `${quoted(cell.text)} is no price, which is 100 minus the rate in percent, such as 96.35`,
        );
      }
      return [
        { day, cell, quote: { contract: contractName(inFull(contract, isoDate(day))), price } },
      ];
    }),
  ].filter(({ quote }) => !Number.isNaN(rateOf(quote)));
}

/** Over the years a rate in percent can pass through 0.05, so only the largest tell the unit. */
function readRates(cells: readonly Cell[], reading: Reading): number[] {
  const { percent } = SWAP_RATE_SIZES;
  const isLarge = ({ text }: Cell): boolean =>
    parseFloat(text.replace(/^[-−]/, "").replace(",", ".")) >= percent![0];
  return readRateColumn(cells, cells.some(isLarge) ? { percent } : SWAP_RATE_SIZES, reading);
}

/** In order of date. A quote may be given twice, but not with two values. */
function withoutRepeats(quotes: readonly DatedQuote[], reading: Reading): DatedQuote[] {
  const seen = new Map<string, DatedQuote>();
  for (const each of quotes) {
    const key = `${each.day} ${nameOf(each.quote)}`;
    const first = seen.get(key);
    if (!first) seen.set(key, each);
    else if (rateOf(first.quote) !== rateOf(each.quote)) {
      const finding = `${nameOf(each.quote)} on ${isoDate(each.day)} is ${each.cell.text}`;
      reading.reject(
        each.cell,
        `${finding}, but ${first.cell.text} on line ${first.cell.line}; keep one`,
      );
    }
  }
  return [...seen.values()].sort((a, b) => a.day - b.day);
}

function spikesAmong(quotes: readonly DatedQuote[]): Set<DatedQuote> {
  const lastTwo = new Map<string, DatedQuote[]>();
  const spikes = new Set<DatedQuote>();
  for (const each of quotes) {
    const [before, middle] = lastTwo.get(nameOf(each.quote)) ?? [];
    lastTwo.set(nameOf(each.quote), [middle ?? each, each]);
    if (!before || !middle || spikes.has(before) || each.day - before.day > SPIKE.days) continue;
    const gaps = [before, each].map(({ quote }) => rateOf(middle.quote) - rateOf(quote));
    if (Math.min(...gaps) > SPIKE.size || Math.max(...gaps) < -SPIKE.size) spikes.add(middle);
  }
  return spikes;
}

function describeSpike({ quote, cell, day }: DatedQuote): { date: string; description: string } {
  const date = isoDate(day);
  return { date, description: `${nameOf(quote)} of ${cell.text} on ${date} (line ${cell.line})` };
}

function byDay(quotes: readonly DatedQuote[]): QuotedDay[] {
  const days = new Map<number, DayQuote[]>();
  for (const { day, quote } of quotes) {
    if (!days.get(day)?.push(quote)) days.set(day, [quote]);
  }
  return [...days].map(([day, ofDay]) => ({ date: isoDate(day), quotes: ofDay }));
}
