// Fixings, curves and futures settlements, on the dates that they share.
import { InputError } from "../../base/errors.js";
import { ECONOMIES, type Economy, type PerEconomy } from "../../model/model.js";
import type { QuoteHistory } from "../../readers/curves/quote-history.js";
import { Reading } from "../../readers/tables/reading.js";
import {
  alignDomestic,
  alignHistory,
  type DomesticHistory,
  type History,
  type HistoryInput,
  type RateHistory,
} from "../align-history.js";
import { alignCurves, checkQuotes, type CurveInput, type Curves } from "../curve-history.js";
import { warnOfSpikes } from "../doubtful-quotes.js";
import { periodOf } from "../quote-terms.js";

export interface TradedInput extends Omit<HistoryInput, "foreign" | "fx">, CurveInput {
  /** With curves, these two are needed only for a study with foreign exposure. */
  readonly foreign?: HistoryInput["foreign"];
  readonly fx?: HistoryInput["fx"];
  /** Futures settlements by date, such as readQuoteHistory gives. */
  readonly domesticPrices?: QuoteHistory;
  readonly foreignPrices?: QuoteHistory;
}

export interface Settlements {
  readonly source: string;
  /** By date, and then by the day on which the contract ends. */
  readonly prices: ReadonlyMap<string, ReadonlyMap<number, number>>;
}

export interface TradedHistory extends DomesticHistory, Partial<Pick<History, "foreign" | "fx">> {
  readonly curves: Curves;
  readonly settlements: Partial<PerEconomy<Settlements>>;
}

const NEEDS = { foreign: "--foreign", fx: "--fx", foreignCurves: "--foreign-curves" } as const;

/** `exposed` names a scenario with foreign exposure. Without one, no foreign file limits the dates. */
export function alignTraded(given: TradedInput, exposed: string | undefined): TradedHistory {
  if (!given.domesticCurves) {
    throw new InputError(
      "a replay on curves or prices needs --domestic-curves, on which the swap is valued",
    );
  }
  const missing = Object.entries(NEEDS).filter(([key]) => !given[key as keyof typeof NEEDS]);
  if (exposed !== undefined && missing.length > 0) {
    throw new InputError(
      `${exposed} is exposed to the foreign rate, through its collateral or a swap's gamma, so it needs ` +
        `${missing.map(([, flag]) => flag).join(", ")}; or, for a plain swap, --set collateral.currency=domestic`,
    );
  }
  const { domestic, domesticCurves, domesticPrices, from, to } = given;
  const input: TradedInput =
    exposed === undefined ? { domestic, domesticCurves, domesticPrices, from, to } : given;
  const history: DomesticHistory & Partial<History> =
    exposed === undefined ? alignDomestic(given) : alignHistory(given as HistoryInput);
  const priced = ECONOMIES.filter((economy) => input[`${economy}Prices`]);
  const settlements = priced.map((economy) => [
    economy,
    settlementsOf(input, economy, history[economy]!),
  ]);
  // Holes in the curves need no mention where there are no prices either.
  const days = domesticPrices?.days;
  const range = days && {
    from: days[0]!.date,
    to: [days.at(-1)!.date, to ?? days.at(-1)!.date].sort()[0],
  };
  const { curves, dates, warnings } = alignCurves({ ...input, ...range }, history);
  const ofPrices = priced.flatMap((economy) => priceWarnings(input, economy, dates));
  return {
    ...history,
    curves,
    settlements: Object.fromEntries(settlements),
    dates,
    warnings: [...history.warnings, ...warnings, ...ofPrices],
  };
}

function priceWarnings(input: TradedInput, economy: Economy, dates: readonly string[]): string[] {
  const history = input[`${economy}Prices`]!;
  const reading = new Reading(history.source ?? `${economy}Prices`);
  warnOfSpikes(history, (date) => dates.includes(date), reading);
  return [...(history.warnings ?? []), ...reading.warnings];
}

function settlementsOf(input: TradedInput, economy: Economy, rate: RateHistory): Settlements {
  const history = input[`${economy}Prices`]!;
  const reading = checkQuotes(history, `${economy}Prices`, rate);
  const days = history.days.map(({ date, quotes }) => {
    const prices = quotes.flatMap((quote) =>
      "price" in quote ? [[periodOf(quote.contract).end, quote.price] as const] : [],
    );
    return [date, new Map(prices)] as const;
  });
  if (days.some(([, prices]) => prices.size > 0))
    return { source: reading.source!, prices: new Map(days) };
  throw reading.error(`has no futures prices; par rates go to --${economy}-curves`);
}
