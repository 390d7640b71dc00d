import { civilDay } from "../../calendar/dates.js";
import { quoted } from "../../base/text.js";
import type { Reading } from "./reading.js";
import type { Cell } from "./sheet.js";

export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A date's three fields as written, and their order if the spelling fixes it. */
interface WrittenDate {
  readonly fields: readonly [number, number, number];
  readonly order?: DateOrder;
}

/** How month names start in English, German and French. */
const MONTHS =
  "jan|jän f[eé][bv] m[aä]r|mrz a[pv]r ma[yi] jun|juin jul|jly|juil aug|ao[uû] sep o[ck]t nov d[eé][cz]"
    .split(" ")
    .map((start) => new RegExp(`^(${start})`, "i"));

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const TIME = /[T ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?$|^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const ALL_DIGITS = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(\p{L}{3,9})\.?[-/, ]*(\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(\p{L}{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/u;

/** Spreadsheets count days from 1899-12-30; this is their number for 1970-01-01. */
const SERIAL_OF_1970 = 25_569;

/** Stands in for a rejected cell while the others are read. */
const REJECTED: WrittenDate = { fields: [1970, 1, 1], order: "year-first" };

/** Whether the text is spelt like a date. The calendar may still lack it. */
export function isDate(text: string): boolean {
  return parseDate(text) !== undefined;
}

/** A spreadsheet's day number between 1954 and 2091, as left when a cell loses its format. */
export function isSerialDate(text: string): boolean {
  return /^[2-6]\d{4}([.,]0+)?$/.test(text);
}

export function isDateOrSerial(text: string): boolean {
  return isDate(text) || isSerialDate(text);
}

function parseDate(cell: string): WrittenDate | undefined {
  if (cell.length < 6) return undefined;
  const text = cell.replace(WEEKDAY, "").replace(TIME, "");
  const written = (fields: readonly unknown[], order?: DateOrder): WrittenDate | undefined => {
    const [first, second, third] = fields.filter((field) => field !== undefined).map(Number);
    return third === undefined ? undefined : { fields: [first!, second!, third], order };
  };
  let found: RegExpExecArray | null;
  if ((found = YEAR_FIRST.exec(text))) return written(found.slice(1), "year-first");
  if ((found = ALL_DIGITS.exec(text))) return written([found[1], found[3], found[4]]);
  if ((found = DAY_THEN_NAME.exec(text))) {
    return written([found[1], monthNamed(found[2]!), found[3]], "day-first");
  }
  if ((found = NAME_THEN_DAY.exec(text))) {
    return written([monthNamed(found[1]!), found[2], found[3]], "month-first");
  }
  return undefined;
}

export function monthNamed(name: string): number | undefined {
  return MONTHS.findIndex((month) => month.test(name)) + 1 || undefined;
}

function dayOf({ fields: [a, b, c], order }: WrittenDate, assumed: DateOrder): number | undefined {
  const [year, month, day] = (
    { "day-first": [c, b, a], "month-first": [c, a, b], "year-first": [a, b, c] } as const
  )[order ?? assumed];
  // Two digits mean 1969 to 2068, as in POSIX.
  return civilDay(year >= 100 ? year : year + (year < 69 ? 2000 : 1900), month, day);
}

export interface DateColumn {
  /** Days since 1970-01-01, one for each cell. */
  readonly days: readonly number[];
  readonly order: DateOrder;
  /** Some cells fix their own order and some do not, as after a spreadsheet misread half of them. */
  readonly mixed: boolean;
}

export interface DateOrderHints {
  readonly given?: DateOrder;
  readonly titled?: DateOrder;
  /** The publisher's habit. It counts only where it also puts the dates closest together. */
  readonly usual?: DateOrder;
}

/** The order that a title such as "Maturity (dd/mm/yyyy)" states. */
export function orderInTitle(title: string): DateOrder | undefined {
  if (/\b(dd|tt|jj)\W?mm\W?[yja]{2}/i.test(title)) return "day-first";
  return /\bmm\W?dd\W?yy/i.test(title) ? "month-first" : undefined;
}

/** Reads a column of dates, deciding from all of them whether the day or the month is first. */
export function readDates(
  cells: readonly Cell[],
  hints: DateOrderHints,
  reading: Reading,
): DateColumn {
  const dates = cells.map((cell) => {
    const date = isSerialDate(cell.text) ? serialDate(cell.text) : parseDate(cell.text);
    return date ?? reading.reject(cell, `${quoted(cell.text)} is not a date`) ?? REJECTED;
  });
  const open = dates.findIndex(({ order }) => order === undefined);
  const stated = hints.given ?? hints.titled;
  const orders = open < 0 ? [dates[0]?.order ?? "year-first"] : stated ? [stated] : DATE_ORDERS;
  const attempts = orders.map((order) => attempt(dates, order));
  const fewest = Math.min(...attempts.map(({ failures }) => failures));
  const best = attempts.filter(({ failures }) => failures === fewest);
  const { days, order } =
    best.length === 1 || fewest > 0 ? best[0]! : settle(best, cells[open]!, hints, reading);
  const checked = days.map((day, index) => {
    if (day !== undefined) return day;
    const cell = cells[index]!;
    const rule = hints.given ? `under ${reading.flag("date-order")}` : "in a column that is";
    const why = dates[index]!.order ? "" : ` ${rule} ${order}`;
    return reading.reject(cell, `${quoted(cell.text)} is not a date of the calendar${why}`) ?? 0;
  });
  const mixed = open >= 0 && dates.some((date) => date.order !== undefined);
  return { days: checked, order, mixed };
}

/** The days that a date may be: two where either its day or its month could be first. */
export function possibleDays(text: string): number[] {
  const date = isSerialDate(text) ? serialDate(text) : parseDate(text);
  const orders = ["day-first", "month-first"] as const;
  return [...new Set(date && orders.flatMap((order) => dayOf(date, order) ?? []))];
}

function serialDate(text: string): WrittenDate {
  const date = new Date(Date.UTC(1970, 0, 1 + parseInt(text) - SERIAL_OF_1970));
  const fields = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()] as const;
  return { fields, order: "year-first" };
}

interface Attempt {
  readonly order: DateOrder;
  readonly days: readonly (number | undefined)[];
  readonly failures: number;
  /** Days from the earliest date to the latest. */
  readonly span: number;
}

function attempt(dates: readonly WrittenDate[], order: DateOrder): Attempt {
  const days = dates.map((date) => dayOf(date, order));
  const valid = days.filter((day) => day !== undefined).sort((a, b) => a - b);
  return { order, days, failures: days.length - valid.length, span: valid.at(-1)! - valid[0]! };
}

/** Chooses among orders that all give valid dates, or asks. */
function settle(
  attempts: readonly Attempt[],
  example: Cell,
  hints: DateOrderHints,
  reading: Reading,
): Attempt {
  const shortest = Math.min(...attempts.map(({ span }) => span));
  const plausible = attempts.filter(({ order, span }) => {
    // Any 31/01/24 could be a day in 2031, but then daily rows would lie years apart.
    if (order === "year-first") return span === shortest;
    // No country writes the month first with dots.
    return order === "day-first" || !example.text.includes(".");
  });
  const usual = plausible.find(({ order, span }) => order === hints.usual && span === shortest);
  if (usual) return usual;
  const [first] = plausible;
  if (first && plausible.every(({ days }) => String(days) === String(first.days))) return first;
  const choices = attempts.map(({ order }) => order).join(" or ");
  const finding = `the order of dates such as ${quoted(example.text)} is ambiguous`;
  reading.reject(example, `${finding}; ${reading.remedy("date-order", choices)}`);
  return attempts[0]!;
}
