import { duration } from "../model/decay.js";
import { effectiveRate, type Market } from "../model/effective-rate.js";
import { evaluateExponent } from "../model/exponent.js";
import { type Economy, type Model, type PerEconomy, perEconomy } from "../model/model.js";
import { futuresExponent } from "./futures.js";
import { FLOATING_LEG, legExponents } from "./legs.js";
import {
  type CashFlow,
  cashFlows,
  type Leg,
  LEGS,
  type Period,
  periodsOf,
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
  /** ∂value/∂rd. */
  readonly domesticExposure: number;
  /** ∂value/∂rf. */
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
    domesticRate: domestic.initialRate,
    foreignRate: foreign.initialRate,
    fxSpot: fx.spot,
    domesticAccrued: 0,
    foreignAccrued: 0,
    fundingAccount: 1,
  };
}

function ratesOf(state: MarketState): PerEconomy<number> {
  return { domestic: state.domesticRate, foreign: state.foreignRate };
}

function accruedIn({ start }: Period, state: MarketState): PerEconomy<number> {
  return perEconomy((economy) => (start < state.time ? state[`${economy}Accrued`] : 0));
}

/** What a payment of each leg is worth. */
export function legValues(market: Market, period: Period, state: MarketState): Record<Leg, number> {
  const rates = ratesOf(state);
  const accrued = accruedIn(period, state);
  const { I1, I2, I3 } = legExponents(market, period, state.time);
  return {
    I1: Math.exp(evaluateExponent(I1, rates) + accrued.domestic),
    I2: Math.exp(evaluateExponent(I2, rates) + accrued.foreign),
    I3: Math.exp(evaluateExponent(I3, rates)),
  };
}

/** The par rate is the floating legs' value over the annuity Σ δ·I3. */
function parAndAnnuity(
  periods: readonly (Period & Record<Leg, number>)[],
  gamma: number,
): [par: number, annuity: number] {
  let floating = 0;
  let annuity = 0;
  for (const { start, end, I1, I2, I3 } of periods) {
    floating += I1 - I3 - gamma * (I2 - I3);
    annuity += (end - start) * I3;
  }
  return [floating / annuity, annuity];
}

/** The fixed rate at which a swap on these dates is worth nothing today. */
export function parRate(market: Market, { dates, gamma }: Pick<Swap, "dates" | "gamma">): number {
  const today = initialState(market.model);
  const legs = periodsOf(dates).map((period) => ({
    ...period,
    ...legValues(market, period, today),
  }));
  return parAndAnnuity(legs, gamma)[0];
}

function valuePeriod(market: Market, flow: CashFlow, state: MarketState): PeriodValuation {
  const { start, end } = flow;
  const { time } = state;
  const rates = ratesOf(state);
  const accrued = accruedIn(flow, state);
  const legs = legValues(market, flow, state);
  const value = LEGS.reduce((sum, leg) => sum + flow[leg] * legs[leg], 0);
  const discounting = effectiveRate(market);

  const hedge = (economy: Economy): { rate: number; exposure: number; position: number | null } => {
    const exponent = futuresExponent(market.model, economy, flow, time);
    const logQuote = evaluateExponent(exponent, rates) + accrued[economy];
    const floating = flow[FLOATING_LEG[economy]] * legs[FLOATING_LEG[economy]];
    const discount =
      -discounting[economy] * duration(market.model[economy].meanReversion, end - time) * value;
    // The floating leg shares the contract's sensitivity, so their ratio is 1 even if both underflow.
    const perQuote = floating + (discount && discount / exponent[economy]);
    const fx = economy === "foreign" ? state.fxSpot : 1;
    const position = (perQuote * (end - start)) / (Math.exp(logQuote) * fx);
    return {
      rate: Math.expm1(logQuote) / (end - start),
      exposure: floating * exponent[economy] + discount,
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
  const periods = cashFlows(swap)
    .filter((flow) => flow.end > state.time + SAME_DATE)
    .map((flow) => valuePeriod(market, flow, state));
  const value = periods.reduce((total, period) => total + period.value, 0);
  const [par, annuity] = parAndAnnuity(periods, swap.gamma);
  return {
    value,
    parRate: periods.length > 0 ? par : null,
    annuity,
    phi0: ((1 - market.collateral.beta) * value) / state.fundingAccount,
    periods,
  };
}
