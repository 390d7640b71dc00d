// From validated settings to the plain backtest that the floors below work on.
import { type Backtest, type Costs, hasCosts, type HedgeRules } from "../compiler/backtest.js";
import { totalSteps } from "../compiler/grid.js";
import { scaleCurve } from "../model/curve.js";
import { effectiveRate, type Market } from "../model/effective-rate.js";
import { type Economy, ECONOMIES, type Model, perEconomy } from "../model/model.js";
import { netCashFlows, type Swap } from "../pricing/swap.js";
import { initialState, legValues, parRate } from "../pricing/valuation.js";
import { suspiciousRates } from "./doubts.js";
import type { Finding } from "./findings.js";
import { defaultFrequencies, schedules } from "./frequencies.js";
import { override } from "./keys.js";
import { LIMITS } from "./limits.js";
import { correlationProblem, type ModelSettings } from "./model-schema.js";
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
  return { ...rates, fx: { spot, volatility, basis }, correlation: settings.correlation };
}

function resolveSwap(market: Market, settings: SwapSettings, key: string, remarks: Remarks): Swap {
  const { fixedRate, fixedRateOffset, gamma, notional, side } = settings;
  const { dates, hasStub } = swapDates(settings);
  if (hasStub) {
    const message = "is not a whole number of periods, so the last period is a short one";
    remarks.warnings.push({ key: `${key}.maturity`, message });
  }
  const rate = fixedRate === "par" ? parRate(market, { dates, gamma }) : fixedRate;
  const last = { start: dates.at(-2)!, end: dates.at(-1)! };
  const legs = Object.values(legValues(market, last, initialState(market.model)));
  if (!Number.isFinite(rate) || legs.some((value) => !(value < LARGEST_AMOUNT))) {
    const message = `overflows when it prices the ${dates.at(-1)}-year swap; lower a volatility or a drift`;
    remarks.problems.push({ key: "model", message });
  }
  return { dates, fixedRate: rate + fixedRateOffset, gamma, notional, side };
}

function resolveCosts(costs: Settings["hedge"]["costs"] = {}, economy: Economy): Costs {
  const amount = (name: keyof Costs): number => {
    const shared = costs[name] ?? 0;
    return costs[economy]?.[name] ?? (typeof shared === "number" ? shared : shared[economy]);
  };
  return { halfSpreadBp: amount("halfSpreadBp"), feePerContract: amount("feePerContract") };
}

function resolveHedge({ hedge, model, simulation }: Settings, steps: number): HedgeRules {
  const { stepsPerYear } = simulation;
  const frequencies = [hedge.rebalance ?? defaultFrequencies(stepsPerYear)].flat();
  const { futures, listed, wholeContracts, band, domesticOnly, countTrades } = hedge;
  return {
    rebalance: schedules(frequencies, stepsPerYear, steps),
    futures,
    listed,
    costs: perEconomy((economy) => resolveCosts(hedge.costs, economy)),
    wholeContracts,
    band,
    model: resolveModel(hedge.model ? (override(model, [], hedge.model) as ModelSettings) : model),
    domesticOnly,
    countTrades,
  };
}

function checkSize(
  { swaps, hedge, stepsPerYear }: Backtest,
  steps: number,
  remarks: Remarks,
): void {
  if (steps > LIMITS.steps) {
    const message = `must give at most ${LIMITS.steps} steps to maturity (got ${steps})`;
    remarks.problems.push({ key: "simulation.stepsPerYear", message });
    return;
  }
  const datesPerYear = hedge.rebalance.reduce((sum, s) => sum + stepsPerYear / s.rebalanceSteps, 0);
  const periods = swaps.length > 1 ? netCashFlows(swaps).map(({ end }) => end) : swaps[0]!.dates;
  const periodYears = periods.reduce((sum, end) => sum + end, 0);
  const periodDates = Math.round(periodYears * Math.min(datesPerYear, stepsPerYear));
  if (periodDates > LIMITS.periodDates) {
    const message =
      `must give at most ${LIMITS.periodDates} unpaid periods, summed over the rebalancing dates ` +
      `(got ${periodDates}); rebalance less often`;
    remarks.problems.push({ key: "hedge.rebalance", message });
  }
}

/** Found here, and not hours into a sweep: a far matched position is exp(b·time) times its exposure. */
function checkFarPositions(backtest: Backtest, remarks: Remarks): void {
  const { hedge, swaps, stepsPerYear } = backtest;
  if (hedge.futures !== "matched") return;
  const lastStart = swaps.reduce((latest, { dates }) => Math.max(latest, dates.at(-2)!), 0);
  const longestHold =
    Math.max(...hedge.rebalance.map((each) => each.rebalanceSteps)) / stepsPerYear;
  const years = hasCosts(hedge) ? lastStart : Math.min(lastStart, longestHold);
  for (const economy of ECONOMIES) {
    const exponent = hedge.model[economy].meanReversion * years;
    if (effectiveRate(backtest)[economy] === 0 || Math.exp(exponent) < LARGEST_AMOUNT * 1e10)
      continue;
    const message =
      `overflows: matched ${economy} futures ${hasCosts(hedge) ? "that cost money" : "held this long"} need ` +
      `positions of exp(${Math.round(exponent)}) times their exposure; use quarterly futures`;
    remarks.problems.push({ key: "hedge.futures", message });
  }
}

export function resolve(settings: Settings, remarks: Remarks): Backtest {
  const market = { model: resolveModel(settings.model), collateral: settings.collateral };
  const swaps = settings.swaps
    ? settings.swaps.map((swap, index) => resolveSwap(market, swap, `swaps.${index}`, remarks))
    : [resolveSwap(market, settings.swap!, "swap", remarks)];
  const { stepsPerYear, seed } = settings.simulation;
  const steps = totalSteps({ swaps, stepsPerYear });
  const backtest = { ...market, swaps, hedge: resolveHedge(settings, steps), stepsPerYear, seed };

  const impossible = correlationProblem(backtest.hedge.model.correlation);
  if (impossible) remarks.problems.push({ key: "hedge.model.correlation", message: impossible });
  checkSize(backtest, steps, remarks);
  checkFarPositions(backtest, remarks);
  remarks.warnings.push(...suspiciousRates(backtest, settings));
  return backtest;
}
