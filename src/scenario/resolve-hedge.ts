// From the keys of `hedge` to its rules, and the combinations of them that have no sound meaning.
import { type Costs, followsContracts, hasCosts, type HedgeRules } from "../hedging/rules.js";
import type { Backtest } from "../compiler/backtest.js";
import { endTime } from "../compiler/grid.js";
import { effectiveRate } from "../model/effective-rate.js";
import { ECONOMIES, type Economy, type Model, perEconomy } from "../model/model.js";
import { netCashFlows, SAME_DATE } from "../pricing/swap.js";
import type { Finding } from "./findings.js";
import { defaultFrequencies, schedules } from "./frequencies.js";
import type { Settings } from "./schema.js";

const DEFAULT_STACK = 2;
/** The logarithms of the largest positions whose count, or whose gain's fourth power, a double holds. */
const LOG_LARGEST = { counted: 700, paidFor: Math.log(1e90) };

function factorCount({ factors }: Model, economy: Economy): number {
  return 1 + factors.filter(({ moves }) => moves === economy).length;
}

function mostFactors(model: Model): number {
  return Math.max(...ECONOMIES.map((economy) => factorCount(model, economy)));
}

/** The second contract, and one more for each further factor, spread out to the end of the strip. */
function defaultContracts(model: Model, listed: number): number[] {
  const gaps = mostFactors(model) - 1;
  const places = Array.from({ length: gaps + 1 }, (_, index) =>
    Math.round(DEFAULT_STACK + (index && (index * (listed - DEFAULT_STACK)) / gaps)),
  );
  return [...new Set(places)];
}

function resolveCosts(costs: Settings["hedge"]["costs"] = {}, economy: Economy): Costs {
  const amount = (name: keyof Costs): number => {
    const shared = costs[name] ?? 0;
    return costs[economy]?.[name] ?? (typeof shared === "number" ? shared : shared[economy]);
  };
  return { halfSpreadBp: amount("halfSpreadBp"), feePerContract: amount("feePerContract") };
}

/** `model` is the hedger's, and `steps` is the number of steps in the backtest. */
export function resolveHedge(
  { asOf, hedge, simulation }: Settings,
  model: Model,
  steps: number,
): HedgeRules {
  const { stepsPerYear } = simulation;
  const frequencies = [hedge.rebalance ?? defaultFrequencies(stepsPerYear)].flat();
  const { futures, listed, wholeContracts, band, domesticOnly, countTrades } = hedge;
  return {
    aim: hedge.aim ?? "replicate",
    rebalance: schedules(frequencies, stepsPerYear, steps),
    futures,
    listed,
    allocation: hedge.allocation ?? (asOf || model.factors.length > 0 ? "strip" : "short-rate"),
    contracts: [hedge.contracts ?? defaultContracts(model, listed)].flat(),
    costs: perEconomy((economy) => resolveCosts(hedge.costs, economy)),
    wholeContracts,
    band,
    model,
    domesticOnly,
    countTrades,
  };
}

function contractProblems({ allocation, contracts, listed, model }: HedgeRules): string[] {
  if (allocation !== "stack" && allocation !== "minimum-variance") return [];
  const used = allocation === "stack" ? contracts.slice(0, 1) : contracts;
  const beyond = used.find((place) => place > listed);
  if (beyond)
    return [`names contract ${beyond}, but only ${listed} are listed; raise hedge.listed`];
  if (new Set(used).size < used.length) return ["names a contract twice"];
  const most = mostFactors(model);
  if (used.length <= most) return [];
  return [
    `must name at most one contract for each factor of a currency, here ${most} (got ${used.length}); ` +
      "name fewer, or use allocation strip",
  ];
}

function matchedProblems({ hedge: { futures, allocation }, swaps }: Backtest): string[] {
  if (futures !== "matched" || allocation === "short-rate") return [];
  const remedy = "use hedge.futures: quarterly";
  if (allocation !== "strip") {
    return [`is matched, but allocation ${allocation} picks among listed contracts; ${remedy}`];
  }
  const periods = netCashFlows(swaps).filter(({ start, end }) => end > start);
  const tile = periods.every(
    ({ start }, at) => at === 0 || Math.abs(start - periods[at - 1]!.end) <= SAME_DATE,
  );
  if (tile) return [];
  return [
    `is matched, but this book's periods overlap or leave gaps, so they make no strip; ${remedy}`,
  ];
}

/** Found here, and not hours into a sweep: a far matched position is exp(b·time) times its exposure. */
function farPositionProblems(backtest: Backtest): string[] {
  const { hedge, swaps, stepsPerYear, model } = backtest;
  if (hedge.futures !== "matched" || hedge.allocation !== "short-rate") return [];
  const lastStart = swaps.reduce((latest, { dates }) => Math.max(latest, dates.at(-2)!), 0);
  const longestHold = Math.min(
    endTime(backtest),
    Math.max(...hedge.rebalance.map((each) => each.rebalanceSteps)) / stepsPerYear,
  );
  const discounting = effectiveRate(backtest);
  return ECONOMIES.flatMap((economy) => {
    const coversForeign = economy === "domestic" && hedge.domesticOnly === "minimum-variance";
    const causes: [when: boolean, which: string, years: number, logLargest: number][] = [
      [hasCosts(hedge), "that cost money", lastStart, LOG_LARGEST.paidFor],
      [
        factorCount(model, economy) > 1,
        "that further factors move",
        lastStart,
        LOG_LARGEST.paidFor,
      ],
      [true, "held this long", Math.min(lastStart, longestHold), LOG_LARGEST.paidFor],
      [followsContracts(hedge), "that are counted", lastStart, LOG_LARGEST.counted],
    ];
    const b = hedge.model[economy].meanReversion;
    const isFar = (years: number, logLargest: number): boolean =>
      discounting[economy] !== 0
        ? b * years >= logLargest
        : coversForeign && discounting.foreign !== 0 && b * years >= LOG_LARGEST.counted;
    const cause = causes.find(([when, , years, logLargest]) => when && isFar(years, logLargest));
    if (!cause) return [];
    return [
      `overflows: matched ${economy} futures ${cause[1]} need positions of ` +
        `exp(${Math.round(b * cause[2])}) times their exposure; use quarterly futures`,
    ];
  });
}

export function hedgeProblems(backtest: Backtest): Finding[] {
  const { allocation, domesticOnly } = backtest.hedge;
  const usesBuckets = allocation === "strip" || allocation === "stack";
  const needsModel = `is minimum-variance, which allocation ${allocation} has no model for; use allocation minimum-variance or short-rate`;
  const byKey = {
    "hedge.contracts": contractProblems(backtest.hedge),
    "hedge.futures": [...matchedProblems(backtest), ...farPositionProblems(backtest)],
    "hedge.domesticOnly": usesBuckets && domesticOnly === "minimum-variance" ? [needsModel] : [],
  };
  return Object.entries(byKey).flatMap(([key, messages]) =>
    messages.map((message) => ({ key, message })),
  );
}

export function hedgeDoubts({ hedge }: Settings): Finding[] {
  if (hedge.contracts === undefined || hedge.allocation !== undefined) return [];
  const message = "has no effect unless hedge.allocation is stack or minimum-variance";
  return [{ key: "hedge.contracts", message }];
}
