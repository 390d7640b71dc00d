import { InputError } from "../base/errors.js";
import { type Economy, type PerEconomy, perEconomy } from "../model/model.js";
import { DailySeries } from "./daily-series.js";
import { dayNumber } from "../calendar/dates.js";
import type { Series } from "../readers/fixings/fixings.js";
import { usualDayCount } from "../readers/fixings/identify.js";
import { type OvernightRate, overnightRate } from "./overnight-rate.js";
import { Reading } from "../readers/tables/reading.js";
import { oneLine } from "../base/text.js";

export const FX_QUOTES = ["domestic-per-foreign", "foreign-per-domestic"] as const;
export type FxQuote = (typeof FX_QUOTES)[number];

export interface HistoryInput extends PerEconomy<Series> {
  readonly fx: Series;
  /** The first and last date to use, YYYY-MM-DD. By default, all that the three series share. */
  readonly from?: string;
  readonly to?: string;
  /** Needed only if the FX series does not name its pair. */
  readonly fxQuote?: FxQuote;
}

export interface SeriesHistory {
  readonly series: string;
  readonly source?: string;
  /** Its own dates, from the first shared date to the last. Other dates can still be looked up. */
  readonly dates: readonly string[];
}

export interface RateHistory extends SeriesHistory, OvernightRate {
  readonly currency: string;
  /** The date of its first fixing, from which it can be compounded. */
  readonly since: string;
}

export interface FxHistory extends SeriesHistory {
  /** How the series was quoted. */
  readonly quote: FxQuote;
  /** Domestic per foreign: the latest fixing on or before the date. */
  spotOn(date: string): number;
}

/** Two overnight rates and their exchange rate, in the model's conventions. */
export interface History extends PerEconomy<RateHistory> {
  readonly fx: FxHistory;
  /** The dates on which all three were fixed, oldest first. There are at least two. */
  readonly dates: readonly string[];
  /** Those of the three series included. */
  readonly warnings: readonly string[];
}

/** What is left of a history for a study with no foreign exposure. */
export type DomesticHistory = Pick<History, "domestic" | "dates" | "warnings">;
type DomesticInput = Omit<HistoryInput, "foreign" | "fx"> & Partial<HistoryInput>;

/** Finds the dates that three series share, and settles currencies, day counts and the FX quote. */
export function alignHistory(input: HistoryInput): History {
  const readings = {
    ...perEconomy((economy) => readingOf(input, economy)),
    fx: readingOf(input, "fx"),
  };
  if (input.fx.kind !== "fx") throw readings.fx.error("is not an exchange rate");
  const currencies = perEconomy((economy) => currencyOf(input, economy, readings[economy]));
  if (currencies.domestic === currencies.foreign) {
    throw new InputError(`the domestic and the foreign rate are both in ${currencies.domestic}`);
  }
  const rates = perEconomy((economy) =>
    rateOf(input[economy], currencies[economy], readings[economy]),
  );
  const quote = quoteOf(input, currencies, readings.fx);
  const spots = new DailySeries(input.fx);

  const roles = ["domestic", "foreign", "fx"] as const;
  const dates = sharedDates(
    roles.map((role) => input[role]),
    input,
  );
  return {
    ...perEconomy((economy) => ({ ...within(input[economy], dates), ...rates[economy] })),
    fx: {
      ...within(input.fx, dates),
      quote,
      spotOn: (date) =>
        quote === "domestic-per-foreign" ? spots.valueOn(date) : 1 / spots.valueOn(date),
    },
    dates,
    warnings: [
      ...roles.flatMap((role) => [...(input[role].warnings ?? []), ...readings[role].warnings]),
      ...shortfalls(input, dates),
    ],
  };
}

export function alignDomestic(input: DomesticInput): DomesticHistory {
  const reading = readingOf(input, "domestic");
  const rate = rateOf(input.domestic, currencyOf(input, "domestic", reading), reading);
  const dates = sharedDates([input.domestic], input);
  const warnings = [...(input.domestic.warnings ?? []), ...reading.warnings];
  return { domestic: { ...within(input.domestic, dates), ...rate }, dates, warnings };
}

function readingOf(input: DomesticInput, role: Economy | "fx"): Reading {
  const series = input?.[role];
  if (series && Array.isArray(series.observations))
    return new Reading(series.source ?? series.series, role);
  throw new InputError({
    key: role,
    message: "must be a series of observations, such as readFixings gives",
  });
}

function rateOf(
  series: Series,
  currency: string,
  reading: Reading,
): Omit<RateHistory, keyof SeriesHistory> {
  const dayCount = series.dayCount ?? usualDayCount(currency);
  if (dayCount)
    return {
      ...overnightRate({ ...series, dayCount }),
      currency,
      since: series.observations[0]!.date,
    };
  const remedy = `pass ${reading.flag("day-count")} ACT/360 or ACT/365`;
  throw reading.error(`the day count of ${currency} is unknown; ${remedy}`);
}

function within(
  { series, source, observations }: Series,
  shared: readonly string[],
): SeriesHistory {
  const dates = observations
    .map(({ date }) => date)
    .filter((date) => date >= shared[0]! && date <= shared.at(-1)!);
  return { series, source, dates };
}

/** A rate's own currency, or else the one that the FX pair and the other rate leave for it. */
function currencyOf(input: DomesticInput, economy: Economy, reading: Reading): string {
  const currency = input[economy]?.currency;
  if (currency) return oneLine(currency);
  const other = input[economy === "domestic" ? "foreign" : "domestic"]?.currency;
  const pair = input.fx?.pair;
  const left = [pair?.base, pair?.quote].filter((code) => code !== other);
  if (left.length !== 1 || !left[0]) {
    throw reading.error(`does not name its currency; pass ${reading.flag("currency")}`);
  }
  reading.warn(`taken to be in ${left[0]}, the other currency of the exchange rate`);
  return left[0];
}

function quoteOf(
  { fx: { pair }, fxQuote }: HistoryInput,
  { domestic, foreign }: PerEconomy<string>,
  reading: Reading,
): FxQuote {
  reading.checkChoice("quote", fxQuote, FX_QUOTES);
  const flag = reading.flag("quote");
  if (!pair) {
    if (fxQuote) return fxQuote;
    throw reading.error(
      `does not say which way it is quoted; pass ${flag} domestic-per-foreign if it is ` +
        `${domestic} per ${foreign}, or foreign-per-domestic if it is ${foreign} per ${domestic}`,
    );
  }
  const titled = `${pair.quote} per ${pair.base}`;
  const quote =
    FX_QUOTES[[`${domestic} per ${foreign}`, `${foreign} per ${domestic}`].indexOf(titled)];
  if (!quote) throw reading.error(`is ${titled}, but the rates are in ${domestic} and ${foreign}`);
  if (fxQuote && fxQuote !== quote) reading.warn(`is titled as ${titled}, which ${flag} overrides`);
  return fxQuote ?? quote;
}

function sharedDates(all: readonly Series[], { from, to }: DomesticInput): string[] {
  const first = from === undefined ? -Infinity : dayNumber(from, "--from");
  const last = to === undefined ? Infinity : dayNumber(to, "--to");
  if (first > last) throw new InputError(`--from ${from} is after --to ${to}`);
  const sets = all.map(({ observations }) => new Set(observations.map(({ date }) => date)));
  const dates = [...sets[0]!].filter(
    (date) => sets.every((set) => set.has(date)) && date >= (from ?? date) && date <= (to ?? date),
  );
  if (dates.length >= 2) return dates;
  const ranges = all.map(
    ({ series, observations }) =>
      `${oneLine(series)} covers ${observations[0]!.date} to ${observations.at(-1)!.date}`,
  );
  const window = (from ? ` from ${from}` : "") + (to ? ` to ${to}` : "");
  const finding = all.length > 1 ? "the three series share" : "the fixings have";
  throw new InputError(`${finding} fewer than two dates${window}: ${ranges.join(", ")}`);
}

/** Says so where the shared dates fall more than a week short of the window that was asked for. */
function shortfalls({ from, to }: HistoryInput, dates: readonly string[]): string[] {
  const ends = [
    { flag: "--from", asked: from, found: dates[0]!, which: "first" },
    { flag: "--to", asked: to, found: dates.at(-1)!, which: "last" },
  ];
  return ends
    .filter(({ asked, found }) => asked && Math.abs(dayNumber(asked) - dayNumber(found)) > 7)
    .map(
      ({ flag, asked, found, which }) =>
        `${flag} is ${asked}, but the ${which} date that the three series share is ${found}`,
    );
}
