// What the name of a quote stands for. A history repeats a few names very many times.
import { InputError } from "../base/errors.js";
import { quoted } from "../base/text.js";
import { dayNumber, DAYS_PER_YEAR } from "../calendar/dates.js";
import { type ImmPeriod, immPeriod } from "../calendar/imm.js";
import { parseTenor, type Tenor, yearsOf as yearsOfTenor } from "../calendar/tenor.js";
import type { DayQuote } from "../readers/curves/quote-history.js";
import { namedContract } from "../readers/quotes/contract-names.js";
import type { Quote } from "../scenario/dated/bootstrap.js";

function remembered<T>(parse: (name: string) => T | undefined, kind: string): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    const meaning = known.get(name) ?? parse(name);
    if (meaning === undefined) throw new InputError(`${quoted(String(name))} is not ${kind}`);
    known.set(name, meaning);
    return meaning;
  };
}

const tenorOf = remembered<Tenor>(parseTenor, "a tenor such as 18M");

export const periodOf = remembered<ImmPeriod>((name) => {
  const contract = namedContract(name);
  return contract && contract.year >= 10 ? immPeriod(contract) : undefined;
}, "a contract such as SR3M26");

export function termsOf(quote: DayQuote): Quote {
  return "tenor" in quote
    ? { tenor: tenorOf(quote.tenor), rate: quote.rate }
    : { ...periodOf(quote.contract), price: quote.price };
}

/** Roughly when it matures. */
export function yearsOf(quote: DayQuote, date: string): number {
  if ("tenor" in quote) return yearsOfTenor(tenorOf(quote.tenor));
  return (periodOf(quote.contract).end - dayNumber(date)) / DAYS_PER_YEAR;
}
