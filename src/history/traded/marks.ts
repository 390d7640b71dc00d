// What legs and futures were worth on a day of history, given that day's curves.
import { DAYS_PER_YEAR } from "../../calendar/dates.js";
import { type Curve, integrateCurve } from "../../model/curve.js";
import type { Market } from "../../model/effective-rate.js";
import { ECONOMIES, type Economy, type Model, type PerEconomy } from "../../model/model.js";
import { type Payoff, Pricer } from "../../pricing/payoff.js";

/** One day of a window. */
export interface MarketDay {
  /** In years from the window's first day. */
  readonly time: number;
  /** The instantaneous forward rate, by years from this day. */
  readonly forward: PerEconomy<Curve>;
  /** Domestic per foreign. */
  readonly fx: number;
  /** The price of the contract that ends at this time. Without one, it is read off the curve. */
  settlement(economy: Economy, end: number): number | undefined;
}

/** What happened in a window. Its times are whole days. */
export interface TradedPath {
  /** The first is at time 0, and the last at the window's end. */
  readonly days: readonly MarketDay[];
  /** ∫r as the fixings compounded. */
  logGrowth(economy: Economy, from: number, to: number): number;
}

export function withCurves(model: Model, forward: PerEconomy<Curve>): Model {
  return {
    ...model,
    domestic: { ...model.domestic, forwardCurve: forward.domestic },
    foreign: { ...model.foreign, forwardCurve: forward.foreign },
  };
}

/** A price is what the fixings and the curves give, times a convexity that comes from the model. */
export class Marks {
  readonly #onZeroCurves: Pricer;
  /** It depends only on the days that are left, which recur in every window. */
  readonly #convexities = new Map<string, number>();

  constructor({ model, collateral }: Market) {
    const flat = withCurves(model, { domestic: 0, foreign: 0 });
    this.#onZeroCurves = new Pricer({ model: flat, collateral });
  }

  /** With the interest that has accrued since time 0. After its payment, what it paid. */
  price(payoff: Payoff, { time, forward }: MarketDay, path: TradedPath): number {
    const { start, end, payment, compounds, discounting } = payoff;
    const accrued =
      compounds && start < time ? path.logGrowth(compounds, start, Math.min(time, end)) : 0;
    if (payment <= time) return Math.exp(accrued);

    const ahead = (date: number): number => Math.max(date - time, 0);
    const left = { ...payoff, start: ahead(start), end: ahead(end), payment: ahead(payment) };
    let exponent = accrued + this.#convexity(left) - discounting.integratedSpread(time, payment);
    if (compounds) exponent += integrateCurve(forward[compounds], left.start, left.end);
    for (const economy of ECONOMIES) {
      exponent -= discounting[economy] * integrateCurve(forward[economy], 0, left.payment);
    }
    return Math.exp(exponent);
  }

  #convexity(payoff: Payoff): number {
    const { start, end, payment, compounds, discounting } = payoff;
    const days = [start, end, payment].map((time) => Math.round(time * DAYS_PER_YEAR));
    const key = `${days.join()} ${compounds} ${discounting.domestic + discounting.foreign}`;
    let convexity = this.#convexities.get(key);
    if (convexity === undefined) {
      const { constant } = this.#onZeroCurves.exponent(payoff, 0);
      convexity = constant + discounting.integratedSpread(0, payment);
      this.#convexities.set(key, convexity);
    }
    return convexity;
  }
}
