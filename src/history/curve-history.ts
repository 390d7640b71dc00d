// Histories of curves, set beside the fixings of their currencies.
import { InputError } from "../base/errors.js";
import { counted } from "../base/format.js";
import { listed } from "../base/text.js";
import { type Conventions, conventionsOf } from "../calendar/conventions.js";
import { dayNumber, isoDate, nextWeekday } from "../calendar/dates.js";
import type { Curve } from "../model/curve.js";
import { ECONOMIES, type PerEconomy } from "../model/model.js";
import {
  type DayQuote,
  nameOf,
  type QuotedDay,
  type QuoteHistory,
} from "../readers/curves/quote-history.js";
import type { Series } from "../readers/fixings/fixings.js";
import { namedContract } from "../readers/quotes/contract-names.js";
import { Reading } from "../readers/tables/reading.js";
import { bootstrap } from "../scenario/dated/bootstrap.js";
import type { RateHistory } from "./align-history.js";
import { warnIfFarFromFixings, warnOfSpikes } from "./doubtful-quotes.js";
import { fillHoles } from "./fill-holes.js";
import { periodOf, termsOf, yearsOf } from "./quote-terms.js";

export interface CurveInput {
  /** Par OIS rates or futures prices by date, such as readQuoteHistory gives. */
  readonly domesticCurves?: QuoteHistory;
  readonly foreignCurves?: QuoteHistory;
}

export type Curves = Partial<PerEconomy<CurveHistory>>;

interface Range {
  readonly from?: string;
  readonly to?: string;
}

const PRODUCT_CURRENCY = { SR3: "USD", ESR: "EUR" } as const;

/** Refuses what is no history of quotes, or is that of another currency than the fixings. */
export function checkQuotes(
  history: QuoteHistory,
  key: string,
  { currency }: RateHistory,
): Reading {
  if (!Array.isArray(history.days) || history.days.length === 0) {
    throw new InputError({
      key,
      message: "must be quotes by date, such as readQuoteHistory gives",
    });
  }
  const reading = new Reading(history.source ?? key);
  const { quotes }: QuotedDay = history.days.at(-1);
  const stated = quotes.map((quote) => {
    const product = "contract" in quote && namedContract(quote.contract)?.product;
    return product ? PRODUCT_CURRENCY[product] : history.currency;
  });
  const other = stated.find((each) => each && each !== currency.toUpperCase());
  if (other)
    throw reading.error(`has quotes in ${other}, but the fixings beside it are in ${currency}`);
  return reading;
}

/** One currency's curve on each of its business days. */
export class CurveHistory {
  readonly source: string | undefined;
  readonly warnings: readonly string[];
  readonly #quotes: ReadonlyMap<string, readonly DayQuote[]>;
  readonly #conventions: Conventions;
  readonly #forwards = new Map<string, Curve>();

  constructor(
    history: QuoteHistory,
    fixings: Series,
    private readonly rate: RateHistory,
    range: Required<Range>,
    reading: Reading,
  ) {
    this.#conventions = conventionsOf(rate.currency);
    const fixed = new Set(fixings.observations.map(({ date }) => date));
    const next = dayNumber(dayAfter(fixings));
    if (this.#conventions.calendar.following(next) === next) fixed.add(isoDate(next));
    // A contract that has ended, or that began before the fixings do, says nothing of the future.
    const isLive = (quote: DayQuote, date: string): boolean =>
      "tenor" in quote ||
      (yearsOf(quote, date) > 0 && periodOf(quote.contract).start >= dayNumber(rate.since));
    // A day without a fixing is a holiday, and its row repeats the day before or is half empty.
    const isUsed = (date: string): boolean =>
      fixed.has(date) && date >= range.from && date <= range.to;
    const live = history.days
      .filter(({ date }) => isUsed(date))
      .map(({ date, quotes }) => ({ date, quotes: quotes.filter((quote) => isLive(quote, date)) }))
      .filter(({ quotes }) => quotes.length > 0);
    warnIfFarFromFixings(live, rate, reading);
    warnOfSpikes(history, isUsed, reading);
    const { days, filled, dropped } = fillHoles(live);
    if (filled.length > 0) {
      reading.warn(
        `${counted(filled.length, "missing quote")} moved with the neighbouring maturities: ${listed(filled, 3)}`,
      );
    }
    if (dropped.length > 0) {
      reading.warn(
        `left out ${counted(dropped.length, "day")} with most quotes missing: ${listed(dropped, 3)}`,
      );
    }
    this.source = reading.source;
    this.warnings = [...(history.warnings ?? []), ...reading.warnings];
    this.#quotes = new Map(days.map(({ date, quotes }) => [date, quotes]));
  }

  get dates(): string[] {
    return [...this.#quotes.keys()];
  }

  has(date: string): boolean {
    return this.#quotes.has(date);
  }

  /** The nearest first. */
  quotesOn(date: string): DayQuote[] {
    return this.#quotes.get(date)!.toSorted((a, b) => yearsOf(a, date) - yearsOf(b, date));
  }

  maturitiesOn(date: string): number[] {
    return this.#quotes.get(date)!.map((quote) => yearsOf(quote, date));
  }

  /** The instantaneous forward rate, by years from that date. */
  forwardOn(date: string): Curve {
    if (!this.#forwards.has(date)) this.#forwards.set(date, this.#bootstrap(date));
    return this.#forwards.get(date)!;
  }

  /** Without convexity, which shifts a curve of futures a little but hardly changes how it moves. */
  #bootstrap(date: string): Curve {
    const quotes = this.#quotes.get(date)!;
    const pieces = bootstrap(quotes.map(termsOf), {
      asOf: dayNumber(date),
      conventions: this.#conventions,
      growthSince: (start) => Math.exp(this.rate.logGrowth(isoDate(start), date)),
    });
    const unfitted = pieces.find(({ value }) => !(Math.abs(value) < 1));
    if (!unfitted) return pieces;
    const message =
      `on ${date}, no forward rate fits ${nameOf(quotes[unfitted.quote]!)} after the quotes before it; ` +
      "check it, and keep only one of any two that end together";
    throw new InputError({ source: this.source, message });
  }
}

/** A fixing is published the next morning, so a day's curve may come before it. */
function dayAfter({ observations }: Series): string {
  return isoDate(nextWeekday(dayNumber(observations.at(-1)!.date)));
}

/** Each currency's curves, and the dates on which all of them stand and the fixings reach. */
export function alignCurves(
  input: CurveInput & Range & Partial<Record<"domestic" | "foreign" | "fx", Series>>,
  rates: Partial<PerEconomy<RateHistory>> & { readonly dates: readonly string[] },
): { curves: Curves; dates: string[]; warnings: string[] } {
  const ends = [input.domestic, input.foreign, input.fx].flatMap((series) =>
    series ? dayAfter(series) : [],
  );
  const range = {
    from: [rates.dates[0]!, input.from ?? ""].sort()[1]!,
    to: [...ends, input.to ?? ends[0]!].sort()[0]!,
  };
  const entries = ECONOMIES.flatMap((economy) => {
    const history = input[`${economy}Curves`];
    if (!history) return [];
    const reading = checkQuotes(history, `${economy}Curves`, rates[economy]!);
    const [first, last] = [history.days[0]!.date, history.days.at(-1)!.date];
    if (last < range.from || first > range.to) {
      throw reading.error(
        `covers ${first} to ${last}, but ${range.from} to ${range.to} is to be used`,
      );
    }
    if (last > range.to && range.to !== input.to) {
      reading.warn(`runs to ${last}, but the fixings allow no curve after ${range.to}`);
    }
    return [
      [
        economy,
        new CurveHistory(history, input[economy]!, rates[economy]!, range, reading),
      ] as const,
    ];
  });
  const all = entries.map(([, curves]) => curves);
  const dates = all[0]!.dates.filter((date) => all.every((curves) => curves.has(date)));
  if (dates.length < 2)
    throw new InputError("the curves and the fixings share fewer than two dates");
  return {
    curves: Object.fromEntries(entries),
    dates,
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}
