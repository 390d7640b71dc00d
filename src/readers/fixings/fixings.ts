import type { DateOrder } from "../tables/date-column.js";
import type { RateUnit } from "../tables/rate-column.js";

export const KINDS = ["rate", "fx"] as const;
export const DAY_COUNTS = ["ACT/360", "ACT/365"] as const;
export const DUPLICATE_RULES = ["first", "last"] as const;

export type DayCount = (typeof DAY_COUNTS)[number];

export interface Observation {
  /** YYYY-MM-DD. */
  readonly date: string;
  /** A rate in decimals, or an exchange rate as the file quotes it. */
  readonly value: number;
}

/** An exchange rate is units of `quote` for one unit of `base`: EUR/USD has the base EUR. */
export interface CurrencyPair {
  readonly base: string;
  readonly quote: string;
}

/** One daily series: all that calibration and replay need to know of it. */
export interface Series {
  readonly series: string;
  readonly kind: (typeof KINDS)[number];
  /** Oldest first, one for each date. */
  readonly observations: readonly Observation[];
  /** The file it came from. */
  readonly source?: string;
  /** Of a rate, if known. */
  readonly currency?: string;
  /** Of a rate, if known. */
  readonly dayCount?: DayCount;
  /** Of an exchange rate, if known. */
  readonly pair?: CurrencyPair;
  readonly warnings?: readonly string[];
}

/** Weekdays without a value between two observations: holidays, or missing data. */
export interface Gap {
  readonly after: string;
  readonly before: string;
  readonly weekdays: number;
}

export interface SkippedRow {
  readonly line: number;
  readonly reason: "no value" | "duplicate" | "another series" | "not data";
}

/** A series, and how its file was understood. */
export interface Fixings extends Series {
  /** The column that was read, by a name that the `column` option accepts. */
  readonly column: string;
  /** How the file wrote a rate. The observations are in decimals whatever it is. */
  readonly unit?: RateUnit;
  readonly dateOrder: DateOrder;
  readonly gaps: readonly Gap[];
  /** Every row below the titles that is neither empty nor an observation. */
  readonly skipped: readonly SkippedRow[];
  readonly warnings: readonly string[];
}

/** Each of these is needed only where the file leaves it open. */
export interface FixingsOptions {
  /** The file's name, for messages. */
  readonly source?: string;
  /** What the file is for. It implies `kind`, and messages then name flags such as `--fx-column`. */
  readonly role?: "domestic" | "foreign" | "fx";
  readonly kind?: Series["kind"];
  /** A column's title or part of it, a rate type, or a series code. */
  readonly column?: string;
  /** Picks, from a table of several series, the exchange rate between these, or the rate of one. */
  readonly currencies?: readonly string[];
  readonly unit?: RateUnit;
  readonly dateOrder?: DateOrder;
  /** Which row counts, in the file's order, where one date has different values. */
  readonly duplicates?: (typeof DUPLICATE_RULES)[number];
  readonly currency?: string;
  readonly dayCount?: DayCount;
}
