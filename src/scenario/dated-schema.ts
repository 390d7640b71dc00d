// The keys that only a scenario with `asOf` can have.
import * as z from "zod";
import { civilDay } from "../calendar/dates.js";
import { parseTenor, yearsOf } from "../calendar/tenor.js";
import { namedContract, tenorName } from "../readers/quotes/contract-names.js";
import {
  field,
  type Field,
  list,
  number,
  type Quantity,
  type Range,
  RATE,
  readNumber,
  readText,
  readWord,
  refuse,
  rule,
  section,
} from "./fields.js";
import { LIMITS } from "./limits.js";
import { NOT_A_NUMBER, readQuantity } from "./quantity.js";

const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:T00:00:00(?:\.0+)?Z?)?$/;
const LOOKS_LIKE_DATE = /^\d+[-/.]\w+[-/.]\d+/;
const YEARS = { first: 1970, last: 2199 };
const MOST_QUOTES = 500;
const NAMES_A_FILE = "names a file, which only loadScenario reads";

function readDate(value: unknown): string {
  const [, year, month, day] = (typeof value === "string" && DATE.exec(value.trim())) || [];
  if (!year) refuse("must be a date, written YYYY-MM-DD");
  if (civilDay(+year, +month!, +day!) === undefined) refuse("is not a day of the calendar");
  if (+year < YEARS.first || +year > YEARS.last)
    refuse(`must be in the years ${YEARS.first} to ${YEARS.last}`);
  return `${year}-${month}-${day}`;
}

export const date = field<string, string>(readDate, { type: "string" });

/** A time in years, or a date, which stays text. Each of `words` stands for a time. */
export function timeOrDate(
  range: Range,
  words: Readonly<Record<string, number>> = {},
): Field<number | string, Quantity> {
  const names = Object.keys(words);
  const kinds = [...names, "a number of years", "a tenor such as 18M"].join(", ");
  const read = (value: unknown): number | string => {
    const years = readQuantity(value, range.units!);
    if (typeof years === "number") return readNumber(value, range);
    const text = typeof value === "string" ? value.trim() : "";
    if (LOOKS_LIKE_DATE.test(text)) return readDate(value);
    const tenor = parseTenor(text);
    if (tenor) return readNumber(yearsOf(tenor), range);
    const word = readWord(text, names);
    if (word) return words[word]!;
    return refuse(years === NOT_A_NUMBER ? `must be ${kinds}, or a date as YYYY-MM-DD` : years);
  };
  return field(read, { type: ["number", "string"], minimum: range.min, maximum: range.max });
}

/** A table. A document may name its file instead, which loadScenario replaces with what it holds. */
export function orFile<Table extends z.ZodType>(
  table: Table,
): Field<z.output<Table>, z.input<Table> | string> {
  const file = z.string().transform((input, context) => {
    context.issues.push({ code: "custom", message: NAMES_A_FILE, input });
    return z.NEVER;
  });
  return z.union([table, file]) as Field<z.output<Table>, z.input<Table> | string>;
}

const tenor = field<string, string>(
  (value) => {
    const name = tenorName(readText(value)) ?? readText(value).toUpperCase();
    const read = parseTenor(name) ?? refuse("must be a tenor, such as 2W, 18M or 5Y");
    const years = yearsOf(read);
    return years > 0 && years <= LIMITS.years
      ? name
      : refuse(`must be above 0 and at most ${LIMITS.years} years`);
  },
  { type: "string" },
);

const contract = field<string, string>(
  (value) =>
    namedContract(readText(value))
      ? readText(value)
      : refuse("must be a three-month contract, such as SR3M26, ESRM26 or Jun26"),
  { type: "string" },
);

const quoteKeys = section({
  tenor: tenor.describe("Of a par swap that starts at spot."),
  rate: number(RATE),
  contract: contract.describe("A three-month futures, named by the month in which it starts."),
  price: number({ min: 50, max: 110 }),
}).partial();
export type QuoteSettings = z.output<typeof quoteKeys>;

const quote = quoteKeys.check(
  rule<QuoteSettings>([], ({ tenor, rate, contract, price }, report) => {
    const given = [tenor, rate, contract, price].map((value) => Number(value !== undefined));
    if (["1100", "0011"].includes(given.join(""))) return;
    report("must have a tenor and a rate, or else a contract and a price");
  }),
);

export const quotes = orFile(list(quote, 1, MOST_QUOTES));

export const fixings = orFile(
  z.record(z.iso.date(), number(RATE), {
    error: ({ code }) =>
      code === "invalid_key"
        ? "must be a date, written YYYY-MM-DD"
        : "must be a mapping of dates to rates",
  }),
);

export const holidays = orFile(list(date, 0, LIMITS.periods));
