// From today's quotes to the instantaneous forward rate, which is flat between their last payments.
import { type Conventions, DAYS_IN_YEAR, spotDay } from "../../calendar/conventions.js";
import { DAYS_PER_YEAR } from "../../calendar/dates.js";
import { type DatedPeriod, periodsBetween, rollDates } from "../../calendar/schedule.js";
import { addTenor, type Tenor } from "../../calendar/tenor.js";
import type { CurvePiece } from "../../model/curve.js";
import type { Economy, Model } from "../../model/model.js";
import { futuresConvexity, lagConvexity } from "../../pricing/convexity.js";
import type { PaidPeriod } from "../../pricing/swap.js";

/** A par swap that starts at spot, or a futures that has not expired, with its period in days. */
export type Quote =
  | { readonly tenor: Tenor; readonly rate: number }
  | { readonly start: number; readonly end: number; readonly price: number };

export interface CurveSetting {
  readonly asOf: number;
  readonly conventions: Conventions;
  /** Whose volatilities give futures and late payments their convexity. Without it they have none. */
  readonly convexity?: { readonly model: Model; readonly economy: Economy };
  /**
   * What fixings have compounded 1 to, from a running contract's start to the first business day from
   * `asOf` on. Without it, the past is taken to have been at the curve's first rate.
   */
  readonly growthSince?: (start: number) => number;
}

export interface FittedPiece extends CurvePiece {
  /** The index of the quote that decides it. The value is NaN if no rate reprices that quote. */
  readonly quote: number;
  /** When that quote's last period ends. `until` is later by its payment lag. */
  readonly end: number;
}

/** Worth amount·exp(∫f from `from` to `to`, less ∫f from 0 to `paid`). */
interface Term {
  readonly amount: number;
  readonly from: number;
  readonly to: number;
  readonly paid: number;
}

const ANNUAL: Tenor = { months: 12, days: 0 };
const MOST_ITERATIONS = 50;

/** For each quote, terms that add up to zero on the right curve. The last of them ends last. */
function equations(quotes: readonly Quote[], setting: CurveSetting): Term[][] {
  const { asOf, conventions, convexity, growthSince } = setting;
  const { calendar, dayCount, paymentLag } = conventions;
  const spot = spotDay(asOf, conventions);
  const time = (day: number): number => (day - asOf) / DAYS_PER_YEAR;
  const grownAt = (rate: number, days: number): number =>
    1 + (rate * days) / DAYS_IN_YEAR[dayCount];
  const adjustment = (of: typeof lagConvexity, period: PaidPeriod): number =>
    convexity ? Math.exp(of(convexity.model, convexity.economy, period)) : 1;

  const coupon = ({ start, end, payment }: DatedPeriod, rate: number): Term[] => {
    const [from, to, paid] = [time(start), time(end), time(payment)];
    return [
      { amount: -grownAt(rate, end - start), from: 0, to: 0, paid },
      { amount: adjustment(lagConvexity, { start: from, end: to, payment: paid }), from, to, paid },
    ];
  };
  return quotes.map((quote) => {
    if ("tenor" in quote) {
      const dates = rollDates(spot, addTenor(spot, quote.tenor), ANNUAL);
      const periods = periodsBetween(dates, calendar, paymentLag);
      return periods.flatMap((period) => coupon(period, quote.rate));
    }
    const { start, end, price } = quote;
    const known = start < asOf ? growthSince?.(start) : undefined;
    const [from, to] = [time(known === undefined ? start : calendar.following(asOf)), time(end)];
    const convex = adjustment(futuresConvexity, { start: time(start), end: to, payment: to });
    return [
      { amount: -grownAt(1 - price / 100, end - start), from: 0, to: 0, paid: 0 },
      { amount: (known ?? 1) * convex, from, to, paid: 0 },
    ];
  });
}

/** The f at which Σ value·exp(years·f) is zero, by Newton's method, or else NaN. */
function solve(terms: readonly { value: number; years: number }[], guess: number): number {
  let rate = guess;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    let [sum, slope] = [0, 0];
    for (const { value, years } of terms) {
      const worth = value * Math.exp(years * rate);
      sum += worth;
      slope += years * worth;
    }
    rate -= sum / slope;
    // The error left is of the order of this step's square.
    if (Math.abs(sum / slope) < 1e-10) return rate;
  }
  return NaN;
}

/** One piece for each quote, in order of time. Each is solved for given those before it. */
export function bootstrap(quotes: readonly Quote[], setting: CurveSetting): FittedPiece[] {
  const byEnd = equations(quotes, setting)
    .map((terms, quote) => {
      const { to = 0, paid = 0 } = terms.at(-1) ?? {};
      return { terms, quote, end: to, until: Math.max(to, paid) };
    })
    .sort((a, b) => a.until - b.until);

  const pieces: FittedPiece[] = [];
  /** ∫f up to the end of each piece. */
  const integrals: number[] = [];
  for (const { terms, quote, end, until } of byEnd) {
    const solvedUntil = pieces.at(-1)?.until ?? -Infinity;
    const solved = (time: number): number => {
      const index = pieces.findIndex((piece) => piece.until >= time);
      if (index < 0) return integrals.at(-1) ?? 0;
      return integrals[index]! - pieces[index]!.value * (pieces[index]!.until - time);
    };
    // The first piece also reaches into the past.
    const unsolved = (time: number): number =>
      pieces.length === 0 ? time : Math.max(time - solvedUntil, 0);
    const inRate = terms.map(({ amount, from, to, paid }) => ({
      value: amount * Math.exp(solved(to) - solved(from) - solved(paid)),
      years: unsolved(to) - unsolved(from) - unsolved(paid),
    }));
    const value = solve(inRate, 0);
    integrals.push(solved(until) + value * unsolved(until));
    pieces.push({ until, value, quote, end });
  }
  return pieces;
}
