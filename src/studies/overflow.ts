import { InputError } from "../base/errors.js";
import { significant } from "../base/format.js";
import { endTime } from "../compiler/grid.js";
import { ECONOMIES } from "../model/model.js";
import { Pricer } from "../pricing/payoff.js";
import { grossNotional, lastDate } from "../pricing/swap.js";
import type { Scenario } from "../scenario/scenario.js";
import { errorLogVariance, payoffLogVariance } from "./log-variance.js";

/** A size, as its logarithm, and what to say if it is the largest. */
type Cause = readonly [logSize: number, advice: string];

/** A few thousand paths reach about this many standard deviations. */
const REACH = 4;

function notional({ swaps }: Scenario): Cause {
  const size = grossNotional(swaps);
  return [Math.log(size), `its notional is ${significant(size)}; state it in larger units`];
}

function volatility(scenario: Scenario): Cause {
  const spread = Math.max(errorLogVariance(scenario), payoffLogVariance(scenario));
  return [
    spread / 2 + REACH * Math.sqrt(spread),
    `its rates are so volatile that the logarithm of a payment has a variance of ${significant(spread)}; ` +
      "lower a volatility or the maturity, or raise a mean reversion",
  ];
}

function growth(scenario: Scenario): Cause {
  const pricer = new Pricer(scenario);
  const last = lastDate(scenario.swaps);
  const integrals = ECONOMIES.map((economy) => pricer.mean[economy].integral(0, last));
  const size = Math.max(...[...integrals, pricer.meanDiscounting(0, last)].map(Math.abs));
  return [
    size,
    `its mean rates compound to exp(${significant(size)}); lower a rate, a drift, a spread or the maturity`,
  ];
}

function farPositions(scenario: Scenario): Cause {
  const { futures, allocation, model } = scenario.hedge;
  const fastest = Math.max(...ECONOMIES.map((economy) => model[economy].meanReversion));
  const isFar = futures === "matched" && allocation === "short-rate";
  return [
    isFar ? fastest * endTime(scenario) : 0,
    "positions in far matched futures grow as exp(meanReversion·time); hedge.futures: quarterly avoids that",
  ];
}

function prices({ hedge: { costs }, swaps }: Scenario): Cause {
  const amounts = [
    ...ECONOMIES.flatMap((economy) => Object.values(costs[economy]) as number[]),
    ...swaps.flatMap(({ fixedRate, gamma, spread = 0 }) => [fixedRate, gamma, spread]),
  ];
  const size = amounts.reduce((largest, each) => Math.max(largest, Math.abs(each)), 0);
  return [Math.log(size), `a fixed rate, gamma or trading cost is ${significant(size)}; lower it`];
}

/** The logarithm of the largest amount whose fourth power a double holds, with room for other factors. */
const LOG_TOO_LARGE = 100;

/** Far positions are large in many sound scenarios, so they are blamed only when nothing else is. */
function likeliestCause(scenario: Scenario): string {
  const largest = (causes: readonly Cause[]): Cause =>
    causes.reduce((a, b) => (b[0] > a[0] ? b : a));
  const own = largest([notional, volatility, growth, prices].map((cause) => cause(scenario)));
  return (own[0] > LOG_TOO_LARGE ? own : largest([own, farPositions(scenario)]))[1];
}

export function overflowError(scenario: Scenario): InputError {
  return new InputError(
    `scenario ${scenario.name} overflows the range of a double: ${likeliestCause(scenario)}`,
  );
}

/** Refuses figures that overflowed, so that no NaN or infinity reaches a table. */
export function checkFinite<Row extends object>(row: Row, scenario: Scenario): Row {
  const overflowed = (value: unknown): boolean =>
    typeof value === "number" && !Number.isFinite(value);
  if (Object.values(row).some(overflowed)) throw overflowError(scenario);
  return row;
}
