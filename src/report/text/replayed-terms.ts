// A dated replay books its swaps anew in each window, so only what was written holds for them all.
import { duration } from "../../base/format.js";
import { dateAt, dayNumber } from "../../calendar/dates.js";
import { conventionsIn } from "../../scenario/dated/dated-market.js";
import { schedule, tradesOf } from "../../scenario/resolve-swaps.js";
import type { Findings } from "../findings.js";

/** A swap's maturity. */
export interface Term {
  readonly name: string;
  readonly isDate: boolean;
  /** From time 0. */
  readonly years: number;
}

/** One for each of the scenario's swaps. Undefined unless this is a replay of a dated scenario. */
export function replayedTerms({ scenario: { settings }, predicted }: Findings): Term[] | undefined {
  const { asOf, model } = settings;
  if (!predicted || !asOf) return undefined;
  const today = { asOf: dayNumber(asOf), conventions: conventionsIn(model), grown: () => 1 };
  const trades = schedule(tradesOf(settings), today, { problems: [], warnings: [] });
  return trades.map(({ settings: written, dates }) => {
    const maturity = written.dates?.at(-1) ?? written.maturity!;
    const years = dates.at(-1)!;
    return typeof maturity === "string" || typeof written.start === "string"
      ? { name: dateAt(asOf, years), isDate: true, years }
      : { name: duration(maturity), isDate: false, years };
  });
}
