// The collateral that today's forward curves make the cheapest at each time, and prices along it.
import { duration } from "../model/decay.js";
import { byFactor } from "../model/dynamics.js";
import type { EffectiveRate } from "../model/effective-rate.js";
import { type Exponent, rollBack } from "../model/exponent.js";
import { transition } from "../model/transition.js";
import { legPayoff, type Pricer, weightsOf } from "./payoff.js";
import { type CashFlow, type Leg, LEGS, SAME_DATE } from "./swap.js";

/** One collateral, by its place among the eligible ones, from the end of the spell before. */
export interface Spell {
  readonly choice: number;
  readonly until: number;
}

/** Forward curves are compared daily, and a crossing is then found by bisection. */
const DAY = 1 / 365;
/** Forward rates closer than this are equal, and the earlier collateral is taken. */
const SAME_RATE = 1e-14;

/** −∂/∂t log E exp(−∫r): the rate's mean, less half the growth in the variance of its integral. */
function forwardRate({ dynamics, mean }: Pricer, rate: EffectiveRate, time: number): number {
  const loadings = byFactor(dynamics, rate).map(
    (weight, i) => weight * duration(dynamics.factors[i]!.meanReversion, time),
  );
  let variance = 0;
  dynamics.covariance.forEach((row, i) =>
    row.forEach((covariance, j) => (variance += covariance * loadings[i]! * loadings[j]!)),
  );
  const soon = time + SAME_DATE / 1000;
  const spread = rate.integratedSpread(time, soon) / (soon - time);
  const overnight =
    rate.domestic * mean.domestic.rate(time) + rate.foreign * mean.foreign.rate(time);
  return overnight + spread - variance / 2;
}

/** Whoever posts collateral earns its rate, so the cheapest to deliver has the highest forward. */
export function cheapestSchedule(
  pricer: Pricer,
  rates: readonly EffectiveRate[],
  end: number,
): Spell[] {
  const choiceAt = (time: number): number => {
    const forwards = rates.map((rate) => forwardRate(pricer, rate, time));
    const highest = Math.max(...forwards);
    return forwards.findIndex((forward) => !(forward < highest - SAME_RATE));
  };
  const spells: Spell[] = [];
  const last = end - 2 * SAME_DATE;
  let time = 2 * SAME_DATE;
  let choice = choiceAt(time);
  while (time < last) {
    let later = Math.min(time + DAY, last);
    if (choiceAt(later) !== choice) {
      while (later - time > SAME_DATE / 1000) {
        const middle = (time + later) / 2;
        if (choiceAt(middle) === choice) time = middle;
        else later = middle;
      }
      spells.push({ choice, until: Number(later.toFixed(11)) });
      choice = choiceAt((later += 2 * SAME_DATE));
    }
    time = later;
  }
  return [...spells, { choice, until: end }];
}

/** The collateral in use just before `time`. */
export function choiceUntil(schedule: readonly Spell[], time: number): number {
  return (schedule.find(({ until }) => until + SAME_DATE >= time) ?? schedule.at(-1)!).choice;
}

/** What cash flows are worth today, when the collateral follows a schedule that is fixed today. */
export function valueAlong(
  pricer: Pricer,
  rates: readonly EffectiveRate[],
  schedule: readonly Spell[],
  flows: readonly CashFlow[],
): number {
  const { dynamics } = pricer;
  const switches = schedule.map(({ until }) => until);
  const legValue = (flow: CashFlow, leg: Leg): number => {
    const { start, end, payment } = flow;
    const dates = [0, start, end, ...switches].filter((date) => date < payment);
    let exponent: Exponent = { constant: 0, loadings: dynamics.factors.map(() => 0) };
    let certain = 0;
    let to = payment;
    for (const from of new Set(dates.sort((a, b) => b - a))) {
      const payoff = legPayoff(flow, leg, rates[choiceUntil(schedule, to)]!);
      const accrues = from >= start && to <= end;
      const weights = byFactor(dynamics, weightsOf(payoff, accrues));
      exponent = rollBack(exponent, transition(dynamics, to - from), weights);
      if (accrues && payoff.compounds) certain += pricer.mean[payoff.compounds].integral(from, to);
      certain -= pricer.meanDiscounting(from, to, payoff.discounting);
      to = from;
    }
    return Math.exp(exponent.constant + certain);
  };
  let value = 0;
  for (const flow of flows) {
    for (const leg of LEGS) if (flow[leg] !== 0) value += flow[leg] * legValue(flow, leg);
  }
  return value;
}
