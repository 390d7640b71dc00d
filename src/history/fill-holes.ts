// A curve built without one of its usual quotes would jump between two days for no reason.
import { type DayQuote, nameOf, type QuotedDay, rateOf } from "../readers/curves/quote-history.js";
import { yearsOf } from "./quote-terms.js";

/** A quote that stays away for more days than this has stopped, and leaves no hole. */
const LONGEST_HOLE = 10;

export interface FilledDays {
  readonly days: readonly QuotedDay[];
  /** Such as "3Y on 2024-05-02". */
  readonly filled: readonly string[];
  /** The dates that lacked most of their quotes. */
  readonly dropped: readonly string[];
}

/** Moves each missing quote from the day before as the quotes on either side of it moved. */
export function fillHoles(written: readonly QuotedDay[]): FilledDays {
  const result = { days: [] as QuotedDay[], filled: [] as string[], dropped: [] as string[] };
  const names = written.map(({ quotes }) => new Set(quotes.map(nameOf)));
  written.forEach(({ date, quotes }, at) => {
    const before = new Map(result.days.at(-1)?.quotes.map((quote) => [nameOf(quote), quote]));
    const later = names.slice(at + 1, at + 1 + LONGEST_HOLE);
    const returns = (name: string): boolean =>
      later.length === 0 || later.some((day) => day.has(name));
    const holes = [...before.values()].filter(
      (quote) =>
        !names[at]!.has(nameOf(quote)) && returns(nameOf(quote)) && yearsOf(quote, date) > 0,
    );
    if (holes.length === 0) return void result.days.push({ date, quotes });

    const moves = quotes
      .filter((quote) => before.has(nameOf(quote)))
      .map((quote) => ({
        years: yearsOf(quote, date),
        by: rateOf(quote) - rateOf(before.get(nameOf(quote))!),
      }))
      .sort((a, b) => a.years - b.years);
    if (holes.length > moves.length) return void result.dropped.push(date);
    const guesses = holes.map((quote) => moved(quote, moveAt(moves, yearsOf(quote, date))));
    result.days.push({ date, quotes: [...quotes, ...guesses] });
    result.filled.push(...holes.map((quote) => `${nameOf(quote)} on ${date}`));
  });
  return result;
}

/** Linear between the moves, and flat beyond them. */
function moveAt(moves: readonly { years: number; by: number }[], years: number): number {
  const below = moves.findLast((move) => move.years <= years) ?? moves[0]!;
  const above = moves.find((move) => move.years > years) ?? below;
  if (below === above) return below.by;
  return below.by + ((above.by - below.by) * (years - below.years)) / (above.years - below.years);
}

function moved(quote: DayQuote, by: number): DayQuote {
  const tidy = (value: number): number => Number(value.toFixed(10));
  return "tenor" in quote
    ? { ...quote, rate: tidy(quote.rate + by) }
    : { ...quote, price: tidy(quote.price - 100 * by) };
}
