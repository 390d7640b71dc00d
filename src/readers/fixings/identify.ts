import type { CurrencyPair, DayCount } from "./fixings.js";

/** What a column holds, as far as its titles tell. */
export type Identity =
  | { readonly is: "benchmark"; readonly benchmark: Benchmark; readonly byCode: boolean }
  | { readonly is: "fx"; readonly pair?: CurrencyPair }
  | { readonly is: "index" | "average" | "statistic" | "unknown" };

export interface Benchmark {
  readonly name: string;
  readonly currency: string;
  /** The publishers' series codes and the vendors' tickers. Under one of them, values are in percent. */
  readonly code?: RegExp;
  readonly title: RegExp;
}

const BENCHMARKS: readonly Benchmark[] = [
  {
    name: "SOFR",
    currency: "USD",
    code: /\bsofrrate\b|\busdsofr=/,
    title: /\bsofr\b|secured overnight financing/,
  },
  {
    name: "€STR",
    currency: "EUR",
    code: /eu000a2x2a25\.wt\b|\b(ecbestrvolwgttrmdmnrt|estron)\b/,
    title: /(€|\be|\beuro ?)str\b|\bester\b|euro short.term rate/,
  },
  { name: "SONIA", currency: "GBP", code: /\b(iudsoia|sonio\/n)\b/, title: /\bsonia\b/ },
  {
    name: "TONA",
    currency: "JPY",
    code: /\b(strdclucon|mutkcalm)\b/,
    title: /\btonar?\b|uncollateralized overnight|無担保コール/,
  },
  { name: "SARON", currency: "CHF", code: /\b(ch0049613687|srfxon3)\b/, title: /\bsaron\b/ },
  {
    name: "CORRA",
    currency: "CAD",
    code: /\b(avg\.intwo|caonrepo)\b/,
    title: /\bcorra\b|canadian overnight repo/,
  },
];

/** Other overnight rates, which are read only when asked for or alone in their file. */
const OTHER_DOLLAR_RATES = /\b(effr|obfr|tgcr|bgcr|dff)\b/;

const INDEX = /(?<!overnight )\bindex\b|sofrindex|\biudzos2\b|\bs[ac]ion\b|eu000a2qqf08|ecbestrci/;
const AVERAGE =
  /compound|dayavg|eu000a2qqf|\b([2-9]|\d\d+)[- ]?days?\b|\b\d+[- ]?(w|m|weeks?|months?)\b|\bterm sofr/;
const STATISTIC =
  /percentile|volume(?!.weighted)|\b(number of|highest|lowest|high|low|target|deviation|footnote|change|trim|calculation method\w*|publication (type|status))\b|eu000a2x2a25\.(?!wt)|strdclucon[hl]|^sofr(\d+|vol)$/;

/** In the order in which dealers pair them: the earlier currency is the base. */
const CURRENCIES = (
  "EUR GBP AUD NZD USD CAD CHF NOK SEK DKK CZK HUF PLN RON BGN ISK TRY ILS ZAR BRL MXN CNY HKD " +
  "SGD INR MYR THB PHP JPY KRW IDR RUB HRK CYP EEK LTL LVL MTL ROL SIT SKK TRL"
).split(" ");
const CURRENCY = `(${CURRENCIES.join("|")})`;
const QUOTE_THEN_BASE = new RegExp(`\\b${CURRENCY}(?: per |\\.)${CURRENCY}\\b`, "i");
const BASE_THEN_QUOTE = new RegExp(`\\b${CURRENCY}([-/ ]?)${CURRENCY}\\b`, "i");
/** "1 EUR = ... USD". */
const ONE_BASE_IS = new RegExp(`\\b1 ${CURRENCY} ?=[ .…x]*${CURRENCY}\\b`, "i");
/** A vendor's "EUR=" and "JPY Curncy" are as dealers quote them; Yahoo's "EUR=X" is per dollar. */
const AGAINST_DOLLAR = new RegExp(`(?:^|\\| )${CURRENCY}(?:=(x)?|(?: bgn)? curncy)(?!\\S)`, "i");

/** FRED's DEXUSEU is US dollars to one euro. */
const FRED_COUNTRIES: Readonly<Record<string, string>> = {
  us: "USD",
  eu: "EUR",
  uk: "GBP",
  jp: "JPY",
  sz: "CHF",
  ca: "CAD",
  al: "AUD",
  nz: "NZD",
  no: "NOK",
  sd: "SEK",
  dn: "DKK",
};

const DAY_COUNT_OF: Readonly<Record<string, DayCount>> = {
  USD: "ACT/360",
  EUR: "ACT/360",
  CHF: "ACT/360",
  SEK: "ACT/360",
  DKK: "ACT/360",
  GBP: "ACT/365",
  JPY: "ACT/365",
  CAD: "ACT/365",
  AUD: "ACT/365",
  NZD: "ACT/365",
};

/** The day count of a currency's overnight rate. */
export function usualDayCount(currency: string | undefined): DayCount | undefined {
  return currency === undefined ? undefined : DAY_COUNT_OF[currency];
}

export function isCurrency(title: string): boolean {
  return CURRENCIES.includes(title.toUpperCase());
}

/** The currency of the rate that these titles name. */
export function rateCurrency(identity: Identity, titles: string): string | undefined {
  if (identity.is === "benchmark") return identity.benchmark.currency;
  return OTHER_DOLLAR_RATES.test(titles) ? "USD" : undefined;
}

/** The one currency that some folded text names, by its code or by its overnight rate. */
export function currencyNamed(text: string): string | undefined {
  const named = new Set([
    ...BENCHMARKS.filter(({ code, title }) => code?.test(text) || title.test(text)).map(
      ({ currency }) => currency,
    ),
    ...Object.keys(DAY_COUNT_OF).filter((code) => new RegExp(`\\b${code}\\b`, "i").test(text)),
  ]);
  return named.size === 1 ? [...named][0] : undefined;
}

/** `titles` is all the text above a column, folded. */
export function identify(titles: string): Identity {
  const coded = BENCHMARKS.find(({ code }) => code?.test(titles));
  if (coded) return { is: "benchmark", benchmark: coded, byCode: true };
  if (INDEX.test(titles)) return { is: "index" };
  if (STATISTIC.test(titles)) return { is: "statistic" };
  if (AVERAGE.test(titles)) return { is: "average" };
  const named = BENCHMARKS.filter(({ title }) => title.test(titles));
  if (named.length === 1) return { is: "benchmark", benchmark: named[0]!, byCode: false };
  return identifyExchangeRate(titles) ?? { is: "unknown" };
}

function identifyExchangeRate(titles: string): Identity | undefined {
  const fx = (base?: string, quote?: string): Identity =>
    base && quote
      ? { is: "fx", pair: { base: base.toUpperCase(), quote: quote.toUpperCase() } }
      : { is: "fx" };
  const fred = /\bdex(\w\w)(\w\w)\b/.exec(titles);
  if (fred) return fx(FRED_COUNTRIES[fred[2]!], FRED_COUNTRIES[fred[1]!]);
  const againstDollar = AGAINST_DOLLAR.exec(titles);
  if (againstDollar) {
    const code = againstDollar[1]!.toUpperCase();
    const isBase = !againstDollar[2] && CURRENCIES.indexOf(code) < CURRENCIES.indexOf("USD");
    return isBase ? fx(code, "USD") : fx("USD", code);
  }
  const equation = ONE_BASE_IS.exec(titles);
  if (equation) return fx(equation[1], equation[2]);
  const explicit = QUOTE_THEN_BASE.exec(titles);
  if (explicit) return fx(explicit[2], explicit[1]);
  const ticker = BASE_THEN_QUOTE.exec(titles);
  if (ticker) {
    const [, base, separator, quote] = ticker.map((text) => text.toUpperCase());
    // To a dealer USD/EUR is euros per dollar; to the ECB it is dollars per euro.
    const clear = !separator || CURRENCIES.indexOf(base!) < CURRENCIES.indexOf(quote!);
    return clear ? fx(base, quote) : fx();
  }
  return /\bfx\b|exchange rate/.test(titles) ? fx() : undefined;
}

/** The name of a currency's overnight rate, where it is one of those known here. */
export function benchmarkName(currency: string | undefined): string | undefined {
  return BENCHMARKS.find((benchmark) => benchmark.currency === currency)?.name;
}

/** Whether some folded text names one of the known overnight rates. */
export function namesBenchmark(text: string): boolean {
  return BENCHMARKS.some(({ code, title }) => code?.test(text) || title.test(text));
}
