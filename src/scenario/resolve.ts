// From validated settings to the plain backtest that the floors below work on.
import { dayNumber } from "../calendar/dates.js";
import type { Backtest } from "../compiler/backtest.js";
import { endTime, totalSteps } from "../compiler/grid.js";
import type { Collateral } from "../model/effective-rate.js";
import { ECONOMIES } from "../model/model.js";
import { cycleOf } from "./dated/cycle.js";
import { DatedMarket } from "./dated/dated-market.js";
import { dateMisfits } from "./dated/misfits.js";
import { timeOf } from "./dated/today.js";
import { shortCurves, suspiciousRates } from "./doubts.js";
import type { Remarks } from "./findings.js";
import { currencyOf } from "./model-schema.js";
import { hedgeDoubts, hedgeProblems, resolveHedge } from "./resolve-hedge.js";
import { resolveBelief, resolveModel } from "./resolve-model.js";
import {
  overflowProblems,
  schedule,
  type ScheduledTrade,
  strike,
  tradesOf,
  unstruck,
} from "./resolve-swaps.js";
import type { Settings } from "./schema.js";
import { sizeProblems } from "./size.js";

export type { Remarks };

function resolveCollateral({ collateral, model }: Settings, { problems }: Remarks): Collateral {
  const codes = ECONOMIES.map((economy) => currencyOf(model, economy).toUpperCase());
  const named = ECONOMIES.filter((economy, at) =>
    [economy, codes[at]].includes(collateral.currency),
  );
  if (named.length !== 1) {
    const choices = [...ECONOMIES, ...(codes[0] === codes[1] ? [] : codes)].join(", ");
    const message = `must be one of ${choices} (got "${collateral.currency}")`;
    problems.push({ key: "collateral.currency", message });
  }
  return { ...collateral, currency: named[0] ?? "foreign" };
}

function resolveTrades(
  settings: Settings,
  today: DatedMarket | undefined,
  remarks: Remarks,
): ScheduledTrade[] {
  const { problems } = remarks;
  const trades = schedule(tradesOf(settings), today, remarks);
  if (trades.length === 0 && problems.length === 0) {
    const message = `has nothing left to pay after asOf, ${settings.asOf}`;
    problems.push({ key: settings.swaps ? "swaps" : "swap", message });
  }
  for (const { economy, lack } of today?.takeMissing() ?? []) {
    // The period that began first needs every fixing that the others do.
    const { key, settings: trade } = trades
      .filter(({ settings: { gamma } }) => economy === "domestic" || gamma !== 0)
      .reduce((a, b) => (b.dates[0]! < a.dates[0]! ? b : a));
    const name = trade.id === undefined ? key : `trade ${trade.id}`;
    const message = `has ${lack}, which an unpaid period of ${name} needs`;
    problems.push({ key: `model.${economy}.fixings`, message });
  }
  return trades;
}

/** A running contract's past moves only its price, so a lack of fixings does not stop a backtest. */
function withCycle(
  backtest: Backtest,
  { model }: Settings,
  today: DatedMarket,
  { warnings }: Remarks,
): Backtest {
  const cycle = cycleOf(today, endTime(backtest), backtest.hedge.listed);
  for (const { economy, lack } of today.takeMissing()) {
    if (!model[economy].fixings) continue;
    const message = `has ${lack}, so today's rate stands in within the price of ${cycle[economy][0]!.name}`;
    warnings.push({ key: `model.${economy}.fixings`, message });
  }
  return { ...backtest, cycle };
}

/** Undefined if it has problems. */
export function resolve(settings: Settings, remarks: Remarks): Backtest | undefined {
  const { problems, warnings } = remarks;
  problems.push(...dateMisfits(settings).slice(0, 1000));
  if (problems.length > 0) return undefined;

  const model = resolveModel(settings, remarks);
  const believed = resolveBelief(settings, model, remarks);
  const market = { model, collateral: resolveCollateral(settings, remarks) };
  const today = settings.asOf ? new DatedMarket(settings.asOf, settings.model, model) : undefined;
  const trades = resolveTrades(settings, today, remarks);
  if (trades.length === 0) return undefined;

  const { stepsPerYear, seed, horizon: until, controlVariates } = settings.simulation;
  const horizon = typeof until === "string" ? timeOf(today!, dayNumber(until)) : until;
  const swaps = trades.map(unstruck);
  const hedge = resolveHedge(settings, believed, totalSteps({ swaps, stepsPerYear, horizon }));
  const laidOut = { ...market, swaps, hedge, stepsPerYear, seed, horizon, controlVariates };
  // Pricing a large book takes a while, so all that needs no price is checked first.
  const tooLarge = sizeProblems(laidOut);
  problems.push(...(tooLarge.length > 0 ? tooLarge : hedgeProblems(laidOut)));
  if (problems.length > 0) return undefined;

  const backtest = { ...laidOut, swaps: trades.map((trade) => strike(trade, market)) };
  problems.push(...overflowProblems(backtest.swaps, market));
  for (const doubt of suspiciousRates(backtest, settings)) warnings.push(doubt);
  warnings.push(...shortCurves(backtest, settings));
  warnings.push(...hedgeDoubts(settings), ...(today?.calendarDoubts ?? []));
  const tradesCycle = today && hedge.futures === "quarterly";
  return tradesCycle ? withCycle(backtest, settings, today, remarks) : backtest;
}
