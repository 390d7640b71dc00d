import { curveAt } from "../model/curve.js";
import { duration } from "../model/decay.js";
import { FIRST_FACTOR } from "../model/dynamics.js";
import type { Market } from "../model/effective-rate.js";
import { evaluateExponent } from "../model/exponent.js";
import { ECONOMIES, type Economy, type Model, perEconomy } from "../model/model.js";
import { futuresPayoff, LEG_RATE, legPayoff, type Payoff, Pricer } from "./payoff.js";
import {
  type CashFlow,
  cashFlowOf,
  type Coupon,
  couponsOf,
  type Leg,
  LEGS,
  SAME_DATE,
  type Swap,
} from "./swap.js";

/** Where the market stands at some time. */
export interface MarketState {
  readonly time: number;
  readonly domesticRate: number;
  readonly foreignRate: number;
  readonly fxSpot: number;
  /** ∫rd since the running period began. */
  readonly domesticAccrued: number;
  /** ∫rf since the running period began. */
  readonly foreignAccrued: number;
  /** The funding account exp(∫(rd + fundingSpread)) since time 0. Only `phi0` depends on it. */
  readonly fundingAccount: number;
  /** The further factors, by name; one left out is 0. The two rates above include them. */
  readonly factors?: Readonly<Record<string, number>>;
}

/** One period that has not paid yet. Amounts are in domestic currency, for the swap's notional. */
export interface PeriodValuation {
  readonly start: number;
  readonly end: number;
  readonly value: number;
  /** The legs, each per unit of notional. */
  readonly I1: number;
  readonly I2: number;
  readonly I3: number;
  readonly domesticFuturesRate: number;
  readonly foreignFuturesRate: number;
  /** ∂value/∂rd, for a move of the first factor. */
  readonly domesticExposure: number;
  /** ∂value/∂rf, likewise. */
  readonly foreignExposure: number;
  /** The position in this period's futures, gaining phiD·ΔFd. Null if too large for a double. */
  readonly phiD: number | null;
  /** Likewise, gaining phiF·ΔFf in foreign currency. */
  readonly phiF: number | null;
}

export interface SwapValuation {
  readonly value: number;
  /** The fixed rate at which the value is zero. Null once every period has paid. */
  readonly parRate: number | null;
  /** Σ δ·I3: the value of receiving a rate of 1 on a notional of 1. */
  readonly annuity: number;
  /** Units of the funding account: (1 − β)·value / fundingAccount. */
  readonly phi0: number;
  readonly periods: readonly PeriodValuation[];
}

export function initialState({ domestic, foreign, fx }: Model): MarketState {
  return {
    time: 0,
    domesticRate: curveAt(domestic.forwardCurve ?? domestic.initialRate, 0),
    foreignRate: curveAt(foreign.forwardCurve ?? foreign.initialRate, 0),
    fxSpot: fx.spot,
    domesticAccrued: 0,
    foreignAccrued: 0,
    fundingAccount: 1,
  };
}

/** Prices in one state of the market. */
class Valuer {
  readonly pricer: Pricer;
  readonly #factors: number[];

  constructor(
    market: Market,
    readonly state: MarketState,
  ) {
    const { mean } = (this.pricer = new Pricer(market));
    const given = new Map(Object.entries(state.factors ?? {}));
    const further = market.model.factors.map(({ name }) => given.get(name) ?? 0);
    // A first factor is what its rate's mean and further factors leave unexplained.
    const first = (economy: Economy): number =>
      further.reduce(
        (rest, value, index) => rest - (market.model.factors[index]!.moves === economy ? value : 0),
        state[`${economy}Rate`] - mean[economy].rate(state.time),
      );
    this.#factors = [...ECONOMIES.map(first), ...further];
  }

  /** The logarithm of the price, with what the coupon has accrued, and its loadings. */
  logPrice(payoff: Payoff, { start, grown }: Coupon): [number, readonly number[]] {
    const { state } = this;
    const { compounds } = payoff;
    const exponent = this.pricer.exponent(payoff, state.time);
    const isLater = state.time > Math.max(start, 0);
    const accrued =
      compounds && (isLater ? state[`${compounds}Accrued`] : Math.log(grown[compounds]));
    return [evaluateExponent(exponent, this.#factors) + (accrued ?? 0), exponent.loadings];
  }

  legs(coupon: Coupon): Record<Leg, number> {
    const value = (leg: Leg): number =>
      Math.exp(this.logPrice(legPayoff(coupon, leg, this.pricer.discounting), coupon)[0]);
    return { I1: value("I1"), I2: value("I2"), I3: value("I3") };
  }
}

/** What each leg of a coupon is worth today, per unit. */
export function legValues(market: Market, coupon: Coupon): Record<Leg, number> {
  return new Valuer(market, initialState(market.model)).legs(coupon);
}

/** What cash flows are worth today. */
export function presentValue(pricer: Pricer, flows: readonly CashFlow[]): number {
  let value = 0;
  for (const flow of flows) {
    for (const leg of LEGS) {
      if (flow[leg] !== 0)
        value += flow[leg] * pricer.today(legPayoff(flow, leg, pricer.discounting));
    }
  }
  return value;
}

type Terms = Pick<Swap, "dates" | "booked" | "gamma" | "spread">;

/** The par rate is the floating legs' value over the annuity Σ δ·I3. */
function parAndAnnuity(
  coupons: readonly Coupon[],
  legs: readonly Record<Leg, number>[],
  { gamma, spread = 0 }: Terms,
): [par: number, annuity: number] {
  let floating = 0;
  let annuity = 0;
  coupons.forEach(({ fraction, floatingFraction }, index) => {
    const { I1, I2, I3 } = legs[index]!;
    floating += I1 - I3 - gamma * (I2 - I3) + floatingFraction * spread * I3;
    annuity += fraction * I3;
  });
  return [floating / annuity, annuity];
}

/** The fixed rate at which a swap on these dates is worth nothing today. */
export function parRate(market: Market, terms: Terms): number {
  const valuer = new Valuer(market, initialState(market.model));
  const coupons = couponsOf(terms);
  const legs = coupons.map((coupon) => valuer.legs(coupon));
  return parAndAnnuity(coupons, legs, terms)[0];
}

function valuePeriod(valuer: Valuer, swap: Swap, coupon: Coupon): PeriodValuation {
  const { start, end, payment, floatingFraction } = coupon;
  const { time, fxSpot } = valuer.state;
  const { discounting, market } = valuer.pricer;
  const legs = valuer.legs(coupon);
  // The legs hold what has accrued, so the amounts must not.
  const amounts = cashFlowOf(swap, { ...coupon, grown: { domestic: 1, foreign: 1 } });
  const worth = (leg: Leg): number => amounts[leg] * legs[leg];
  const value = worth("I1") + worth("I2") + worth("I3");

  const hedge = (economy: Economy): { rate: number; exposure: number; position: number | null } => {
    const [logQuote, loadings] = valuer.logPrice(futuresPayoff(coupon, economy), coupon);
    const loading = loadings[FIRST_FACTOR[economy]]!;
    const floating = worth(LEGS.find((leg) => LEG_RATE[leg] === economy)!);
    const discount =
      -discounting[economy] * duration(market.model[economy].meanReversion, payment - time) * value;
    // The floating leg shares the contract's sensitivity, so their ratio is 1 even if both underflow.
    const perQuote = floating + (discount && discount / loading);
    const fx = economy === "foreign" ? fxSpot : 1;
    const position = end > time ? (perQuote * floatingFraction) / (Math.exp(logQuote) * fx) : 0;
    return {
      rate: Math.expm1(logQuote) / floatingFraction,
      exposure: floating * loading + discount,
      position: Number.isFinite(position) ? position : null,
    };
  };
  const { domestic, foreign } = perEconomy(hedge);
  return {
    start,
    end,
    value,
    ...legs,
    domesticFuturesRate: domestic.rate,
    foreignFuturesRate: foreign.rate,
    domesticExposure: domestic.exposure,
    foreignExposure: foreign.exposure,
    phiD: domestic.position,
    phiF: foreign.position,
  };
}

/** Value, par rate and replicating positions. A period that pays at `state.time` is already gone. */
export function valueSwap(
  market: Market,
  swap: Swap,
  state: MarketState = initialState(market.model),
): SwapValuation {
  const valuer = new Valuer(market, state);
  const coupons = couponsOf(swap).filter(({ payment }) => payment > state.time + SAME_DATE);
  const periods = coupons.map((coupon) => valuePeriod(valuer, swap, coupon));
  const value = periods.reduce((total, period) => total + period.value, 0);
  const [par, annuity] = parAndAnnuity(coupons, periods, swap);
  return {
    value,
    parRate: periods.length > 0 ? par : null,
    annuity,
    phi0: ((1 - market.collateral.beta) * value) / state.fundingAccount,
    periods,
  };
}
