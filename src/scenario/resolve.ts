// From validated settings to the plain backtest that the floors below work on.
import type { Backtest } from "../compiler/backtest.js";
import { endTime, totalSteps } from "../compiler/grid.js";
import { scaleCurve } from "../model/curve.js";
import type { Market } from "../model/effective-rate.js";
import { type Model, perEconomy } from "../model/model.js";
import { couponsOf, netCashFlows, type Swap } from "../pricing/swap.js";
import { legValues, parRate } from "../pricing/valuation.js";
import { correlationProblems } from "./correlations.js";
import { suspiciousRates } from "./doubts.js";
import { furtherFactors } from "./factor-schema.js";
import { type Finding, unknownKey } from "./findings.js";
import { override } from "./keys.js";
import { LIMITS } from "./limits.js";
import { correlationProblem, type ModelSettings } from "./model-schema.js";
import { hedgeDoubts, hedgeProblems, resolveHedge } from "./resolve-hedge.js";
import type { Settings } from "./schema.js";
import { swapDates, type SwapSettings } from "./swap-schema.js";

const DEFAULT_CURRENCY = { domestic: "USD", foreign: "EUR" } as const;
/** A variance's standard error needs fourth powers, and no double holds that of this. */
const LARGEST_AMOUNT = 1e80;

export interface Remarks {
  readonly problems: Finding[];
  readonly warnings: Finding[];
}

function resolveModel(settings: ModelSettings): Model {
  const rates = perEconomy((economy) => {
    const { currency, drift, longRunMean, initialRate, meanReversion, volatility } =
      settings[economy];
    return {
      currency: currency ?? DEFAULT_CURRENCY[economy],
      initialRate,
      meanReversion,
      drift: drift ?? scaleCurve(longRunMean!, meanReversion),
      volatility,
    };
  });
  const { spot, volatility, basis = 0 } = settings.fx;
  const { correlation, factors } = settings;
  return {
    ...rates,
    fx: { spot, volatility, basis },
    correlation,
    factors: furtherFactors(factors),
  };
}

/** The hedger's model has the true one's factors, but may be wrong about how they move. */
function resolveBelief({ model, hedge }: Settings, truth: Model, { problems }: Remarks): Model {
  if (!hedge.model) return truth;
  const names = truth.factors.map(({ name }) => name);
  const beliefs = Object.entries(hedge.model.factors ?? {});
  for (const [name] of beliefs.filter(([name]) => !names.includes(name))) {
    const message = names.length > 0 ? unknownKey(name, names) : "is not among model.factors";
    problems.push({ key: `hedge.model.factors.${name}`, message });
  }
  if (problems.length > 0) return truth;
  // A believed correlation replaces the true one, on whichever side that was written.
  const mirrored = beliefs.flatMap(([name, { correlation = {} }]) =>
    Object.entries(correlation)
      .filter(([other]) => names.includes(other))
      .map(([other, value]) => [`factors.${other}.correlation.${name}`, value] as const),
  );
  const keys = override(override(model, [], Object.fromEntries(mirrored)), [], hedge.model);
  const believed = resolveModel(keys as ModelSettings);
  const impossible = correlationProblem(believed.correlation);
  if (impossible) problems.push({ key: "hedge.model.correlation", message: impossible });
  else problems.push(...correlationProblems(believed, "hedge.model"));
  return believed;
}

function resolveSwap(market: Market, settings: SwapSettings, key: string, remarks: Remarks): Swap {
  const { fixedRate, fixedRateOffset, gamma, notional, side } = settings;
  const { dates, hasStub } = swapDates(settings);
  if (hasStub) {
    const message = "is not a whole number of periods, so the last period is a short one";
    remarks.warnings.push({ key: `${key}.maturity`, message });
  }
  const rate = fixedRate === "par" ? parRate(market, { dates, gamma }) : fixedRate;
  const legs = Object.values(legValues(market, couponsOf({ dates: dates.slice(-2) })[0]!));
  if (!Number.isFinite(rate) || legs.some((value) => !(value < LARGEST_AMOUNT))) {
    const message = `overflows when it prices the ${dates.at(-1)}-year swap; lower a volatility or a drift`;
    remarks.problems.push({ key: "model", message });
  }
  return { dates, fixedRate: rate + fixedRateOffset, gamma, notional, side };
}

function checkSize(backtest: Backtest, steps: number, remarks: Remarks): void {
  const { swaps, hedge, stepsPerYear } = backtest;
  if (steps > LIMITS.steps) {
    const message = `must give at most ${LIMITS.steps} steps to maturity (got ${steps})`;
    remarks.problems.push({ key: "simulation.stepsPerYear", message });
    return;
  }
  const datesPerYear = hedge.rebalance.reduce((sum, s) => sum + stepsPerYear / s.rebalanceSteps, 0);
  const periods = swaps.length > 1 ? netCashFlows(swaps).map(({ end }) => end) : swaps[0]!.dates;
  const last = endTime(backtest);
  const periodYears = periods.reduce((sum, end) => sum + Math.min(end, last), 0);
  const periodDates = Math.round(periodYears * Math.min(datesPerYear, stepsPerYear));
  if (periodDates > LIMITS.periodDates) {
    const message =
      `must give at most ${LIMITS.periodDates} unpaid periods, summed over the rebalancing dates ` +
      `(got ${periodDates}); rebalance less often`;
    remarks.problems.push({ key: "hedge.rebalance", message });
  }
}

export function resolve(settings: Settings, remarks: Remarks): Backtest {
  const market = { model: resolveModel(settings.model), collateral: settings.collateral };
  remarks.problems.push(...correlationProblems(market.model, "model"));
  const believed = resolveBelief(settings, market.model, remarks);
  const swaps = settings.swaps
    ? settings.swaps.map((swap, index) => resolveSwap(market, swap, `swaps.${index}`, remarks))
    : [resolveSwap(market, settings.swap!, "swap", remarks)];
  const { stepsPerYear, seed, horizon, controlVariates } = settings.simulation;
  const steps = totalSteps({ swaps, stepsPerYear, horizon });
  const hedge = resolveHedge(settings, believed, steps);
  const backtest = { ...market, swaps, hedge, stepsPerYear, seed, horizon, controlVariates };

  checkSize(backtest, steps, remarks);
  remarks.problems.push(...hedgeProblems(backtest));
  remarks.warnings.push(...suspiciousRates(backtest, settings), ...hedgeDoubts(settings));
  return backtest;
}
