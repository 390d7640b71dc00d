import { isoDate, isWeekend, weekdaysBetween } from "../../calendar/dates.js";
import { DATE_ORDERS } from "../tables/date-column.js";
import { RATE_UNITS, unitInTitle } from "../tables/rate-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { counted } from "../../base/format.js";
import { quoted } from "../../base/text.js";
import type { Candidate } from "./candidates.js";
import { chooseSeries, otherThanRate } from "./choose-series.js";
import {
  DAY_COUNTS,
  DUPLICATE_RULES,
  type Fixings,
  type FixingsOptions,
  type Gap,
  KINDS,
} from "./fixings.js";
import { isCurrency, rateCurrency, usualDayCount } from "./identify.js";
import { readRates } from "./rate-values.js";
import { type Entry, readEntries } from "./read-entries.js";

/** Easter and Christmas close markets for fewer weekdays than this. */
const LONG_GAP = 5;
/** A day's move beyond these is more often a typing error than history. */
const SUSPECT_RATE_MOVE = 0.04;
const SUSPECT_FX_FACTOR = 1.3;

type Meaning = Pick<Fixings, "series" | "kind" | "unit" | "currency" | "dayCount" | "pair"> & {
  readonly values: readonly number[];
};

/**
 * Reads one daily series of overnight or exchange rates from a file's bytes. Where the file
 * is damaged or ambiguous, it throws an InputError that names the line and the option to pass.
 */
export async function readFixings(bytes: Uint8Array, given: FixingsOptions = {}): Promise<Fixings> {
  return readFixingsWith(bytes, given, new Reading(given.source, given.role));
}

export async function readFixingsWith(
  bytes: Uint8Array,
  given: FixingsOptions,
  reading: Reading,
): Promise<Fixings> {
  const options = checked(given, reading);
  const chosen = chooseSeries(await readSheets(bytes, reading), options, reading);
  const { entries, dateOrder, skipped } = readEntries(chosen, options, reading);
  const kind = options.kind ?? (options.unit ? "rate" : kindOf(chosen, entries, reading));
  const { values, ...meaning } =
    kind === "fx"
      ? asExchangeRate(chosen, entries, reading)
      : asOvernightRate(chosen, entries, options, reading);
  const gaps = findGaps(entries);
  warnOfCalendar(entries, gaps, reading);
  warnOfJump(entries, values, kind, reading);
  return {
    ...meaning,
    source: reading.source,
    column: chosen.name,
    dateOrder,
    observations: entries.map(({ day }, index) => ({ date: isoDate(day), value: values[index]! })),
    gaps,
    skipped,
    warnings: reading.warnings,
  };
}

function checked(options: FixingsOptions, reading: Reading): FixingsOptions {
  reading.checkChoice("kind", options.kind, KINDS);
  reading.checkChoice("unit", options.unit, RATE_UNITS);
  reading.checkChoice("date-order", options.dateOrder, DATE_ORDERS);
  reading.checkChoice("duplicates", options.duplicates, DUPLICATE_RULES);
  reading.checkChoice("day-count", options.dayCount, DAY_COUNTS);
  const currency = options.currency?.toUpperCase();
  if (currency !== undefined && !/^[A-Z]{3}$/.test(currency)) {
    const rule = "must be a code of three letters, such as USD";
    throw reading.error(`${reading.flag("currency")} ${rule}; got ${quoted(currency)}`);
  }
  const kind = options.kind ?? (options.role && (options.role === "fx" ? "fx" : "rate"));
  return { ...options, currency, kind };
}

/** A fixing has no price and no opening value, so an unnamed series that has one is traded. */
function kindOf(chosen: Candidate, entries: readonly Entry[], reading: Reading): Fixings["kind"] {
  const { identity, labels, name, table } = chosen;
  if (identity.is !== "unknown") return identity.is === "fx" ? "fx" : "rate";
  const isTraded =
    /\bprice\b/i.test(name) || table.titles?.cells.some((title) => /^open$/i.test(title));
  const hasUnit = unitInTitle(labels.join(" ")) || entries.some(({ text }) => text.endsWith("%"));
  if (!isTraded || hasUnit || entries.some(({ value }) => value <= 0)) return "rate";
  reading.warn(`${quoted(name)} was read as an exchange rate; --kind rate changes that`);
  return "fx";
}

function asOvernightRate(
  chosen: Candidate,
  entries: readonly Entry[],
  options: FixingsOptions,
  reading: Reading,
): Meaning {
  const { identity, name, labels } = chosen;
  if (identity.is === "fx" && !options.unit) {
    const remedy = reading.hasFlags
      ? `; pass ${reading.flag("unit")} if it is an interest rate`
      : "";
    throw reading.error(`${quoted(name)} is an exchange rate, not an overnight rate${remedy}`);
  }
  const titled = isCurrency(name) ? name.toUpperCase() : rateCurrency(identity, labels.join(" | "));
  const currency = options.currency ?? titled;
  return {
    series: identity.is === "benchmark" ? identity.benchmark.name : name,
    kind: "rate",
    currency,
    dayCount: options.dayCount ?? usualDayCount(currency),
    ...readRates(chosen, entries, options, reading),
  };
}

function asExchangeRate(chosen: Candidate, entries: readonly Entry[], reading: Reading): Meaning {
  const { identity, name } = chosen;
  const other = identity.is === "benchmark" ? "an overnight rate" : otherThanRate(chosen);
  if (other && identity.is !== "statistic") {
    throw reading.error(`${quoted(name)} is ${other}, not an exchange rate`);
  }
  const wrong = entries.find(({ value, text }) => value <= 0 || text.endsWith("%"));
  if (wrong) {
    const rule = "an exchange rate is a positive number";
    throw reading.error(`${rule}; got ${quoted(wrong.text)}`, wrong.line);
  }
  if (entries.every(({ text }) => /^[1-9]\d{0,2},\d{3}$/.test(text))) {
    const { text, value, line } = entries[0]!;
    reading.warn(
      `read ${quoted(text)} as ${value}; if the commas mark thousands, remove them`,
      line,
    );
  }
  const pair = identity.is === "fx" ? identity.pair : undefined;
  const series = pair && isCurrency(name) ? `${pair.quote} per ${pair.base}` : name;
  return { series, kind: "fx", pair, values: entries.map(({ value }) => value) };
}

function findGaps(entries: readonly Entry[]): Gap[] {
  return entries.slice(1).flatMap(({ day }, index) => {
    const previous = entries[index]!.day;
    const weekdays = weekdaysBetween(previous, day - 1);
    return weekdays > 0 ? [{ after: isoDate(previous), before: isoDate(day), weekdays }] : [];
  });
}

function warnOfCalendar(entries: readonly Entry[], gaps: readonly Gap[], reading: Reading): void {
  const long = gaps.filter(({ weekdays }) => weekdays >= LONG_GAP);
  const [longest] = long.toSorted((a, b) => b.weekdays - a.weekdays);
  if (longest) {
    reading.warn(
      `has ${counted(long.length, "gap")} of a week or more; the longest is between ` +
        `${longest.after} and ${longest.before}. The last value stays in force across a gap`,
    );
  }
  const weekends = entries.filter(({ day }) => isWeekend(day));
  if (weekends[0]) {
    const finding = `has ${counted(weekends.length, "value")} on a weekend, when nothing is fixed`;
    reading.warn(`${finding}; the first is on ${isoDate(weekends[0].day)}`, weekends[0].line);
  }
}

function warnOfJump(
  entries: readonly Entry[],
  values: readonly number[],
  kind: Fixings["kind"],
  reading: Reading,
): void {
  const suspect = (from: number, to: number): boolean =>
    kind === "fx"
      ? Math.max(to / from, from / to) > SUSPECT_FX_FACTOR
      : Math.abs(to - from) > SUSPECT_RATE_MOVE;
  const at = values.findIndex((value, index) => index > 0 && suspect(values[index - 1]!, value));
  if (at < 0) return;
  const { text, day, line } = entries[at]!;
  reading.warn(`jumps from ${entries[at - 1]!.text} to ${text} on ${isoDate(day)}; check it`, line);
}
