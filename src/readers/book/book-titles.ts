import { titled, type Titles } from "../tables/titled-table.js";
import type { BookedSwap } from "./book.js";

/** Columns that give no key, but must agree with what hedgelab takes a swap to be. */
type Checked = "currency" | "index" | "floatFrequency" | "floatDayCount" | "convention" | "status";
export type BookField = keyof BookedSwap | Checked;

const FIXED = "fix(ed)?( leg)?";
const FLOAT = "(float(ing)?|flt)( leg)?";
const FREQUENCY = "((pay(ment)?|pmt|coupon|cpn) )?freq(uency)?";
const DAY_COUNT = "day count( (convention|basis|fraction))?|dcc?|dcf|accrual basis";
const PAY_OR_RECEIVE = "p r|pay(er)? (or )?(rec(eiver?)?|rcv)|rec(eive)? pay";

export const BOOK_TITLES: Titles<BookField> = {
  id: [
    titled("(trade|deal|swap) (id|no|nr|num(ber)?|ref(erence)?|#)"),
    titled("id"),
    titled("ref(erence)?"),
    titled("trade|deal"),
    titled("ticket( (id|no))?"),
    titled("uti"),
    titled("name"),
  ],
  start: [titled("(start|eff(ective)?)( (date|dt))?"), titled("(value|begin) date|from")],
  maturity: [
    titled("(mat(urity)?|termination)( (date|dt))?"),
    titled("(end|expiry|expiration)( (date|dt))?|to"),
    titled("tenor|term"),
  ],
  paymentsPerYear: [
    titled(`(payments|coupons) (per|a) year|${FIXED} ${FREQUENCY}`),
    titled(FREQUENCY),
  ],
  fixedRate: [
    titled(`${FIXED} (rate|coupon|cpn)`),
    titled("(coupon|cpn|swap|strike)( rate)?|rate|fixed"),
  ],
  notional: [
    titled("(notional|nominal|principal)( (amount|amt))?"),
    titled("amount|size|face( value)?"),
  ],
  side: [
    titled(
      `(${PAY_OR_RECEIVE}|side|dir(ection)?) ${FIXED}|${FIXED} (${PAY_OR_RECEIVE}|side|direction)`,
    ),
    titled(PAY_OR_RECEIVE),
    titled("side|dir(ection)?"),
  ],
  gamma: [titled("gamma|γ")],
  spread: [titled(`(${FLOAT} (rate )?)?spread`), titled(`(${FLOAT} )?margin`)],
  dayCount: [titled(`${FIXED} (${DAY_COUNT}|basis)`), titled(DAY_COUNT), titled("basis")],
  paymentLag: [titled("(pay(ment)?|pmt) (lag|delay|offset)( days)?"), titled("lag")],
  endOfMonth: [titled("(end of month|eom|month end)( rule)?")],
  currency: [titled("((notional|trade) )?(currency|ccy|curr?)")],
  index: [titled(`(${FLOAT} (rate )?)?index|benchmark|reference rate`)],
  floatFrequency: [titled(`${FLOAT} ${FREQUENCY}`)],
  floatDayCount: [titled(`${FLOAT} (${DAY_COUNT}|basis)`)],
  convention: [titled("bdc|(bus(iness)? day|roll|date) (convention|adjustment)")],
  status: [titled("(trade )?(status|state)")],
};

/** What a back office adds to a trade, and what a risk system says of it. Neither changes a cash flow. */
export const REMARKS =
  /\b(counterparty|cpty|ctpy|client|customer|broker|dealer|trader|desk|book|portfolio|fund|account|entity|strategy|comments?|notes?|remarks?|description|ccp|clear(ed|ing)|venue|(trade|deal|booking) date|id|uti|usi|isin|lei|ref|reference|name|npv|pv|mtm|market value|dv01|pv01|bpv|pnl|p l|accrued)\b|^(tenor|term|no|#|row)$/;

/** Terms of a swap that hedgelab does not model. */
export const UNSUPPORTED =
  /\b(amorti[sz]\w*|accreti\w*|step up|cap|floor|look ?back|lock ?out|(observation|obs) shift|callable|cancell?able|gearing|leverage|multiplier|averaging)\b/;
