/** A par OIS rate in decimals, or the price of a three-month futures. A scenario's `curve` lists these. */
export type DayQuote =
  | { readonly tenor: string; readonly rate: number }
  | { readonly contract: string; readonly price: number };

export interface QuotedDay {
  /** YYYY-MM-DD. */
  readonly date: string;
  readonly quotes: readonly DayQuote[];
}

/** One currency's quotes, day by day. A quote that a day lacks is left out. */
export interface QuoteHistory {
  /** Oldest first, one for each date. */
  readonly days: readonly QuotedDay[];
  /** The file it came from. */
  readonly source?: string;
  /** If the file names it. */
  readonly currency?: string;
  /** Quotes left out of `days` for being over a point away from the days before and after. */
  readonly spikes?: readonly { readonly date: string; readonly description: string }[];
  readonly warnings?: readonly string[];
}

export function nameOf(quote: DayQuote): string {
  return "tenor" in quote ? quote.tenor : quote.contract;
}

/** In decimals, for either kind. */
export function rateOf(quote: DayQuote): number {
  return "tenor" in quote ? quote.rate : (100 - quote.price) / 100;
}
