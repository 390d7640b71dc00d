import { cholesky } from "../../src/model/cholesky.js";
import { integrateCurve } from "../../src/model/curve.js";
import { duration } from "../../src/model/decay.js";
import { dynamicsOf, FIRST_FACTOR } from "../../src/model/dynamics.js";
import { effectiveRate, type Market } from "../../src/model/effective-rate.js";
import type { Exponent } from "../../src/model/exponent.js";
import { driftPath } from "../../src/model/mean-path.js";
import { ECONOMIES, type Economy, type Model } from "../../src/model/model.js";
import { transition } from "../../src/model/transition.js";
import { futuresPayoff, legPayoff, loadingsOf, Pricer } from "../../src/pricing/payoff.js";
import { type CashFlow, cashFlows, SAME_DATE, type Swap } from "../../src/pricing/swap.js";
import { valueSwap } from "../../src/pricing/valuation.js";

export interface PeerJob {
  market: Market;
  swap: Swap;
  stepsPerYear: number;
  rebalanceSteps: number;
}

/** Where each economy's rate shock sits among the five; its integral's shock comes next. */
const RATE_SHOCK = { domestic: 0, foreign: 2 } as const;
const FX_SHOCK = 4;

/** The lengths of the peers' Taylor series for expm1, and how far out they must be exact. */
const RATE_TERMS = 4;
const FX_TERMS = 7;
const DEVIATIONS = 8;

/**
 * All that is path-independent, as flat records; harness.hpp and harness.py name their fields.
 * Parameters are constant and periods equal, so a period's coefficients depend only on how far off
 * it is. `moves` and `legs` are indexed [step of the running period][periods after the running one].
 */
export function coefficientTables(job: PeerJob): Record<"job" | "moves" | "legs", number[]> {
  const { market, swap, stepsPerYear, rebalanceSteps } = job;
  const { model } = market;
  const dt = 1 / stepsPerYear;
  const flows = cashFlows(swap);
  const first = flows[0]!;
  const stepsPerPeriod = Math.round(first.end * stepsPerYear);
  requireBaselineShape(job, stepsPerPeriod * dt);
  requireExactSeries(job);

  const pricer = new Pricer(market);
  const step = transition(pricer.dynamics, dt);
  const covariance = shockCovariance(model, dt);
  const factor = cholesky(covariance);
  const times = Array.from({ length: stepsPerPeriod }, (_, index) => index * dt);
  return {
    job: [
      ...[flows.length, stepsPerPeriod, rebalanceSteps],
      ...[valueSwap(market, swap).value, first.I1, first.I3],
      ...ECONOMIES.flatMap((economy) => {
        const index = FIRST_FACTOR[economy];
        const fromZero = driftPath({ ...model[economy], initialRate: 0 });
        const drifts = [fromZero.rate(dt), fromZero.integral(0, dt)];
        return [model[economy].initialRate, step.decay[index]!, step.duration[index]!, ...drifts];
      }),
      effectiveRate(market).integratedSpread(0, dt),
      model.fx.spot,
      integrateCurve(model.fx.basis, 0, dt) - covariance[FX_SHOCK]![FX_SHOCK]! / 2,
      ...factor.flatMap((row) => factor.map((_, column) => row[column] ?? 0)),
    ],
    moves: times.flatMap((time) =>
      flows.flatMap((flow) => ECONOMIES.flatMap((economy) => move(model, economy, flow, time, dt))),
    ),
    legs: times.flatMap((time) => flows.flatMap((flow) => legs(pricer, flow, time))),
  };
}

/** The lower triangle, by rows. */
function shockCovariance(model: Model, length: number): (readonly number[])[] {
  const { covariance, withFx } = transition(dynamicsOf(model), length);
  return [...covariance, [...withFx, model.fx.volatility ** 2 * length]];
}

function quoteLoading(model: Model, economy: Economy, flow: CashFlow, time: number): number {
  return loadingsOf(dynamicsOf(model), futuresPayoff(flow, economy), time)[FIRST_FACTOR[economy]]!;
}

/**
 * Over a step, log(1 + δF) moves by loading·(rate shock) + drift, plus the integral's shock while
 * the period accrues. The drift makes the quote a martingale under its own economy's measure:
 * minus half the variance and, for a foreign contract, minus the covariance with the FX shock.
 */
function move(model: Model, economy: Economy, flow: CashFlow, time: number, dt: number): number[] {
  const loading = quoteLoading(model, economy, flow, Math.min(time + dt, flow.end));
  const accruing = Number(flow.start <= time);
  const covariance = shockCovariance(model, dt);
  const [rate, integral] = [RATE_SHOCK[economy], RATE_SHOCK[economy] + 1];
  const variance =
    loading ** 2 * covariance[rate]![rate]! +
    accruing * (2 * loading * covariance[integral]![rate]! + covariance[integral]![integral]!);
  const withFx = covariance[FX_SHOCK]!;
  const quanto = economy === "foreign" ? loading * withFx[rate]! + accruing * withFx[integral]! : 0;
  return [loading, -variance / 2 - quanto];
}

/**
 * The exponents of I1 and I3, then the foreign holding per unit of the period's value. A holding is
 * φ·(1 + δF)/δ. The domestic one is the floating leg; the foreign one offsets the discounting.
 */
function legs(pricer: Pricer, flow: CashFlow, time: number): number[] {
  const { market, mean } = pricer;
  // The peers carry the rates themselves, where the pricer's factors are deviations from the mean.
  const [I1, I3] = (["I1", "I3"] as const).map((leg) => {
    const { constant, loadings } = pricer.exponent(legPayoff(flow, leg, pricer.discounting), time);
    const atMean = loadings[0]! * mean.domestic.rate(time) + loadings[1]! * mean.foreign.rate(time);
    return { constant: constant - atMean, loadings };
  }) as [Exponent, Exponent];
  const discounting = -duration(market.model.foreign.meanReversion, flow.end - time);
  const foreignRatio = discounting / quoteLoading(market.model, "foreign", flow, time);
  return [I1.constant, ...I1.loadings, I3.constant, I3.loadings[1]!, foreignRatio];
}

function requireBaselineShape({ market, swap }: PeerJob, period: number): void {
  const { domestic, foreign, fx } = market.model;
  const curves = [domestic.drift, foreign.drift, fx.basis, market.collateral.spread];
  const rules = {
    "one factor a currency": market.model.factors.length === 0,
    "gamma 0": swap.gamma === 0,
    "discounting at the foreign rate alone": effectiveRate(market).foreign === 1,
    "constant drifts and spreads": curves.every((curve) => typeof curve === "number"),
    "equal periods of whole steps, starting today": swap.dates.every(
      (date, index) => Math.abs(date - index * period) < SAME_DATE,
    ),
  };
  for (const [rule, holds] of Object.entries(rules)) {
    if (!holds) throw new Error(`The peers need ${rule}.`);
  }
}

/** The first term that a series leaves out must be lost in the rounding of 1 + expm1(x). */
function requireExactSeries({ market, swap, stepsPerYear }: PeerJob): void {
  const { model } = market;
  const dt = 1 / stepsPerYear;
  const check = (name: string, reach: number, terms: number): void => {
    let omitted = 1;
    for (let k = 1; k <= terms + 1; k++) omitted *= reach / k;
    if (omitted > Number.EPSILON) {
      throw new Error(`The ${name} moves by up to ${reach} a step: too far for the peers' series.`);
    }
  };
  const maturity = swap.dates.at(-1)!;
  const life = shockCovariance(model, maturity);
  let carry = 0;
  for (const economy of ECONOMIES) {
    const { initialRate, meanReversion, volatility } = model[economy];
    const loading = duration(meanReversion, swap.dates[1]!);
    check(`${economy} futures`, DEVIATIONS * loading * volatility * Math.sqrt(dt), RATE_TERMS);
    const mean = driftPath(model[economy]).rate(maturity);
    const deviation = Math.sqrt(life[RATE_SHOCK[economy]]![RATE_SHOCK[economy]]!);
    carry += dt * (Math.max(Math.abs(initialRate), Math.abs(mean)) + DEVIATIONS * deviation);
  }
  const spread = Math.abs(effectiveRate(market).integratedSpread(0, dt));
  check("collateral account", carry + spread, RATE_TERMS);
  check("FX rate", carry + DEVIATIONS * model.fx.volatility * Math.sqrt(dt), FX_TERMS);
}
