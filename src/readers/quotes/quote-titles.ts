import { type Columns, titled, type Titles } from "../tables/titled-table.js";

const MONTH = titled("((contract|delivery) )?month");
const PRICE = "( (price|px|rate))?";

export const QUOTE_TITLES = {
  start: [/^start$/, /\b(start|from|begin)\b/],
  end: [/^end$/, /\b(end|to|until)\b/],
  contract: [
    titled("contract( (code|name|symbol))?|futures?"),
    titled("ticker|symbol"),
    titled("code|ric|security|instrument"),
    titled("product( code)?"),
    MONTH,
    titled("name"),
  ],
  month: [MONTH],
  tenor: [titled("tenors?|term"), titled("maturity|period|pillar")],
  price: [
    /^price$/,
    titled(`settle(ment)?${PRICE}|px settle`),
    /^(?!.*\b(bid|ask|offer|prior|prev\w*|yest\w*|open|high|low|change)\b).*\bprice\b/,
    titled("last|px last"),
    titled("close"),
    titled("quote|value|level"),
  ],
  mid: [titled(`(px )?mid${PRICE}`)],
  rate: [
    titled("((par|swap|ois|fixed|market) )*rate"),
    /^(?!.*\b(bid|ask|zero|forward)\b).*\b(ois|sofr|estr|€str|sonia)\b/,
  ],
  bid: [titled(`(px )?bid${PRICE}`)],
  ask: [titled(`(px )?(ask|offer)${PRICE}`)],
  date: [titled("(trade|quote|business|curve|valuation|as of) date|as of"), titled("date")],
  currency: [titled("currency|ccy")],
} satisfies Titles<string>;

export type QuoteField = keyof typeof QUOTE_TITLES;

/** Whether the columns say both what is quoted and at what. */
export function makesQuotes(columns: Columns<QuoteField>): boolean {
  const has = (field: QuoteField): boolean => field in columns;
  const isPriced = has("price") || has("mid") || (has("bid") && has("ask"));
  if (has("contract") || has("tenor")) return isPriced || has("rate");
  return has("start") && has("end") && isPriced;
}
