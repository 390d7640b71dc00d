// Legs and futures are all one kind of payoff, with one closed form.
import { duration, forwardDuration } from "../model/decay.js";
import { byFactor, type Dynamics, dynamicsOf, type Weights } from "../model/dynamics.js";
import { type EffectiveRate, effectiveRate, type Market } from "../model/effective-rate.js";
import { type Exponent, rollBack } from "../model/exponent.js";
import { type MeanPath, meanPaths } from "../model/mean-path.js";
import { ECONOMIES, type Economy, type PerEconomy } from "../model/model.js";
import { type Transition, transition } from "../model/transition.js";
import type { Leg, PaidPeriod, Period } from "./swap.js";

/** E[exp(∫ₛₜₐᵣₜᵉⁿᵈ r − ∫ᵖᵃʸᵐᵉⁿᵗ discounting)], under `measure`, where r is the rate that it `compounds`. */
export interface Payoff extends PaidPeriod {
  readonly compounds: Economy | undefined;
  readonly discounting: EffectiveRate;
  readonly measure: Economy;
}

export const LEG_RATE: Readonly<Record<Leg, Economy | undefined>> = {
  I1: "domestic",
  I2: "foreign",
  I3: undefined,
};

const UNDISCOUNTED: EffectiveRate = {
  domestic: 0,
  foreign: 0,
  basis: 0,
  integratedSpread: () => 0,
};

export function legPayoff(
  { start, end, payment }: PaidPeriod,
  leg: Leg,
  discounting: EffectiveRate,
): Payoff {
  return { start, end, payment, compounds: LEG_RATE[leg], discounting, measure: "domestic" };
}

/** 1 + δF. Each economy's futures are expectations under its own measure. */
export function futuresPayoff({ start, end }: Period, economy: Economy): Payoff {
  return {
    start,
    end,
    payment: end,
    compounds: economy,
    discounting: UNDISCOUNTED,
    measure: economy,
  };
}

/** The weight of each rate in the payoff's exponent, inside or outside its period. */
export function weightsOf({ compounds, discounting }: Payoff, accruing: boolean): Weights {
  return {
    domestic: Number(accruing && compounds === "domestic") - discounting.domestic,
    foreign: Number(accruing && compounds === "foreign") - discounting.foreign,
    basis: -discounting.basis,
  };
}

/** ∂log(price)/∂x for each factor, at `time`. */
export function loadingsOf({ factors }: Dynamics, payoff: Payoff, time: number): number[] {
  const { start, end, payment, compounds, discounting } = payoff;
  const loadings = new Array<number>(factors.length);
  for (let i = 0; i < factors.length; i++) {
    const { moves, meanReversion: b } = factors[i]!;
    const accrues = moves === compounds && end > time;
    const floating = accrues ? forwardDuration(b, Math.max(start - time, 0), end - time) : 0;
    const weight = discounting[moves];
    loadings[i] = weight === 0 ? floating : floating - weight * duration(b, payment - time);
  }
  return loadings;
}

/** The factors' part in the logarithm of the price at `time`. */
export function randomExponent(
  dynamics: Dynamics,
  payoff: Payoff,
  time: number,
  over = (length: number): Transition => transition(dynamics, length),
): Exponent {
  const { start, end, payment, measure } = payoff;
  let exponent: Exponent = { constant: 0, loadings: dynamics.factors.map(() => 0) };
  const back = (from: number, to: number, accruing: boolean): void => {
    if (to <= from) return;
    const weights = byFactor(dynamics, weightsOf(payoff, accruing));
    exponent = rollBack(exponent, over(to - from), weights, measure);
  };
  if (payoff.compounds) {
    back(Math.max(end, time), payment, false);
    back(Math.max(start, time), end, true);
    back(time, start, false);
  } else back(time, payment, false);
  return exponent;
}

/** The closed forms of one market. */
export class Pricer {
  readonly dynamics: Dynamics;
  readonly mean: PerEconomy<MeanPath>;
  readonly discounting: EffectiveRate;
  /** Seen from today, a dated book's periods have only a few thousand lengths among them. */
  readonly #transitions = new Map<number, Transition>();
  readonly #over = (length: number): Transition => {
    const known = this.#transitions.get(length) ?? transition(this.dynamics, length);
    this.#transitions.set(length, known);
    return known;
  };

  constructor(readonly market: Market) {
    this.dynamics = dynamicsOf(market.model);
    this.mean = meanPaths(market.model, this.dynamics);
    this.discounting = effectiveRate(market);
  }

  /** ∫ of the mean of a discount rate. */
  meanDiscounting(from: number, to: number, discounting = this.discounting): number {
    let sum = discounting.integratedSpread(from, to);
    for (const economy of ECONOMIES) {
      const weight = discounting[economy];
      if (weight !== 0) sum += weight * this.mean[economy].integral(from, to);
    }
    return sum;
  }

  /** The logarithm of the price at `time`, without the interest that has already accrued. */
  exponent(payoff: Payoff, time: number): Exponent {
    const { start, end, payment, compounds, discounting } = payoff;
    const { constant, loadings } = randomExponent(
      this.dynamics,
      payoff,
      time,
      time === 0 ? this.#over : undefined,
    );
    const accrual =
      compounds && end > time ? this.mean[compounds].integral(Math.max(start, time), end) : 0;
    const certain = accrual - this.meanDiscounting(time, payment, discounting);
    return { constant: constant + certain, loadings };
  }

  /** Today every factor is 0. */
  today(payoff: Payoff): number {
    return Math.exp(this.exponent(payoff, 0).constant);
  }
}
