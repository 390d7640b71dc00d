// The columns of a book that give no key. None that could change a value is passed over in silence.
import { folded, listed, quoted } from "../../base/text.js";
import {
  benchmarkName,
  currencyNamed,
  namesBenchmark,
  usualDayCount,
} from "../fixings/identify.js";
import { currencyIn } from "../tables/amount-column.js";
import { isMissing } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import { type Cell, textAt } from "../tables/sheet.js";
import { cellsIn, otherColumns, plainTitle, type TitledTable } from "../tables/titled-table.js";
import { type BookField, REMARKS, UNSUPPORTED } from "./book-titles.js";
import { dayCountOf, frequencyOf, isLive, isModifiedFollowing, truthOf } from "./book-words.js";
import type { BookedSwap } from "./book.js";

type Table = TitledTable<BookField>;

const TERM_RATE = /ibor|\bterm\b|\b(cdor|bbsw|bkbm|bsby|cms)\b|(?<![\d.])(1|3|6|12) ?m\b/;
/** SONIA, CORRA and SARON have the word in their full names, and are compounded all the same. */
const AVERAGED = /\b((?<!(overnight index|repo rate|swiss) )averag\w*|avg|arithmetic|simple)\b/;
const OTHER_RATE =
  /\b(fed(eral)? ?funds?|ff|effr|obfr|tgcr|bgcr|ameribor|prime|sifma|eonia|cpi|hicp\w*|rpi)\b/;
/** Words that name no rate in particular, and so mean the currency's own. */
const GENERIC = /\b(ois|overnight|o\/?n|rfr|compound\w*|daily|float\w*|rate|index)\b/g;
/** What every swap is taken to have where the book lacks the column. */
const DEFAULTS = {
  start: "starts now",
  fixedRate: "is at par",
  notional: "has a notional of 1",
  side: "pays fixed",
} as const;

function filled(table: Table, field: BookField): Cell[] {
  return cellsIn(table, table.columns[field]).filter(({ text }) => !isMissing(text));
}

/** An index in separate words, however a system has joined them: USD_SOFR, USDSOFR or SOFR1D. */
function indexWords(text: string): string {
  return folded(text).replace(
    /_|(?<=\b(usd|eur|gbp|jpy|chf|cad))(?!o)|(?<=sofr|str|sonia)(?=\d|ois)/g,
    " ",
  );
}

/** In a currency whose rate is not known here, only what is surely something else is refused. */
function isCompoundedOvernight(text: string, currency: string | undefined): boolean {
  const words = indexWords(text);
  if (AVERAGED.test(words) || OTHER_RATE.test(words)) return false;
  if (namesBenchmark(words) || (currency && !benchmarkName(currency))) return true;
  return !/\p{L}/u.test(words.replace(GENERIC, "").replace(folded(currency ?? ""), ""));
}

/** The one currency that the book names, in a column, by its index or beside its notionals. */
export function currencyOfBook(table: Table, reading: Reading): string | undefined {
  const named = [
    ...filled(table, "currency").map((cell) => ({
      cell,
      code: currencyIn(cell.text) ?? cell.text.toUpperCase(),
    })),
    ...filled(table, "index").map((cell) => ({ cell, code: currencyNamed(indexWords(cell.text)) })),
  ].filter(({ code }) => code);
  // "$" may be any country's dollar, and "Notional (USD)" a conversion, so these count only alone.
  const beside = filled(table, "notional")
    .map((cell) => ({ cell, code: currencyIn(cell.text) ?? currencyIn(cell.title!) }))
    .filter(({ code }) => code);
  const [first, ...others] = named.length > 0 ? named : beside;
  for (const { cell, code } of others.filter((other) => other.code !== first!.code)) {
    const finding = `is in ${code}, but line ${first!.cell.line} is in ${first!.code}`;
    reading.reject(cell, `${finding}; a book holds the swaps of one currency`);
  }
  return first?.code;
}

/** Rejects the rows that describe something else than a live overnight-indexed swap. */
export function checkTerms(
  table: Table,
  swaps: readonly BookedSwap[],
  currency: string | undefined,
  reading: Reading,
): void {
  const check = (
    field: BookField,
    holds: (text: string, swap: BookedSwap) => boolean | undefined,
    rule: string,
  ): void =>
    cellsIn(table, table.columns[field]).forEach((cell, row) => {
      if (isMissing(cell.text) || holds(cell.text, swaps[row]!)) return;
      reading.reject(cell, `${quoted(cell.text)} ${rule}`);
    });
  check(
    "index",
    (text) => !TERM_RATE.test(folded(text)),
    "is a term rate; only swaps on a compounded overnight rate are modelled",
  );
  check(
    "index",
    (text) => TERM_RATE.test(folded(text)) || isCompoundedOvernight(text, currency),
    `is not ${benchmarkName(currency) ?? "the currency's overnight rate"} compounded daily, the only index that is modelled`,
  );
  check(
    "floatFrequency",
    (text, { paymentsPerYear }) =>
      paymentsPerYear !== undefined && frequencyOf(text) === paymentsPerYear,
    "must be the frequency of the fixed leg, in a column of its own: both legs pay together",
  );
  check(
    "floatDayCount",
    (text) => dayCountOf(text) === (usualDayCount(currency) ?? "ACT/360"),
    "is not the day count of the overnight rate, which the floating leg always has",
  );
  check("convention", isModifiedFollowing, "is not modified following, which every schedule uses");
  const isRiskReport = table.titles.cells.some((title) => /\b(dv01|pv01|bpv|delta)\b/i.test(title));
  check(
    "gamma",
    (text) => !isRiskReport || !/[1-9]/.test(text),
    "may be a sensitivity, but gamma is the weight of the foreign leg; remove it or the other risks",
  );
  check("status", isLive, "is not a live trade's status; remove the row, or write Live");
}

/** Rejects terms that are not modelled, and tells of the columns that are unknown or absent. */
export function checkOtherColumns(table: Table, reading: Reading): void {
  const unknown: string[] = [];
  for (const column of otherColumns(table)) {
    const title = textAt(table.titles, column);
    const stated = cellsIn(table, column).filter(({ text }) => !isMissing(text));
    if (UNSUPPORTED.test(plainTitle(title))) {
      const neutral = /gearing|leverage|multiplier/i.test(title)
        ? /^(1([.,]0+)?|100%)$/
        : /^bullet$/i;
      // A cap or a floor at 0 is a term like any other.
      const isAbsent = (text: string): boolean =>
        neutral.test(text) ||
        (truthOf(text) === false && !(text === "0" && /cap|floor/i.test(title)));
      for (const cell of stated.filter(({ text }) => !isAbsent(text))) {
        reading.reject(
          cell,
          `${quoted(cell.text)} is a term that is not modelled; remove it to go on without`,
        );
      }
    } else if (stated.length > 0 && (title ? !REMARKS.test(plainTitle(title)) : column > 0)) {
      unknown.push(title ? quoted(title) : `column ${column + 1}`);
    }
  }

  const { line } = table.titles;
  for (const [field, assumption] of Object.entries(DEFAULTS)) {
    if (field in table.columns) continue;
    const finding = `has no column titled ${field}`;
    if (unknown.length === 0) reading.warn(`${finding}, so every swap ${assumption}`, line);
    else reading.reject({ line }, `${finding}; add one, or rename one of ${listed(unknown)}`);
  }
  if (table.columns.paymentsPerYear === undefined) {
    const remedy = "most overnight-indexed swaps pay once, so add a column titled frequency";
    reading.warn(`has no frequency, so every swap pays twice a year; ${remedy}`, line);
  }
  if (unknown.length > 0) {
    reading.warn(`did not read ${listed(unknown, 50)}; any term of a swap there is left out`, line);
  }
}
