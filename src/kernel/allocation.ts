import { forwardDuration } from "../model/decay.js";
import type { Economy } from "../model/model.js";
import { FLOATING_LEG } from "../pricing/legs.js";
import { LEGS } from "../pricing/swap.js";
import type { HedgeRules } from "./backtest.js";
import { type Claim, claimOn, LEG_RATE } from "./claim.js";
import type { Exponents } from "./exponent-table.js";
import type { GridFlow, GridPeriod } from "./grid.js";
import type { MarketRows } from "./market-rows.js";

/** What one strip of futures is asked to offset. */
export interface Mandate {
  readonly economy: Economy;
  /** The share of the foreign exposure that it takes on as well (minimum variance). */
  readonly foreignShare: number;
}

/** For each contract, the claims that add up to the exposure ∂V/∂r that it must carry. */
export type Allocation = Map<GridPeriod, Claim[]>;

/** With very fast mean reversion, a contract that has not started barely moves. */
const CARRIER_MAY_BE_WEAKER_BY = 4;

/** ∂log(1 + δF)/∂r at `time`: the part of a period still to come. */
export function sensitivity(b: number, start: number, end: number, time: number): number {
  return forwardDuration(b, Math.max(start - time, 0), end - time);
}

/** Splits the book's exposure, as the hedger's model sees it now, over the tradable contracts. */
export function allocate(
  market: MarketRows,
  hedge: HedgeRules,
  exponents: Exponents,
  { economy, foreignShare }: Mandate,
): Allocation {
  const { step, time, grid } = market;
  const b = hedge.model[economy].meanReversion;
  const strip =
    hedge.futures === "quarterly"
      ? grid.contracts.filter(({ endStep }) => endStep > step).slice(0, hedge.listed)
      : undefined;
  const carrier = strip && chooseCarrier(strip, b, time);
  const allocation: Allocation = new Map();

  for (const flow of grid.flows) {
    if (flow.endStep <= step) continue;
    for (const leg of LEGS) {
      if (flow[leg] === 0) continue;
      const exponent = exponents.leg(flow, leg);
      const assign = (contract: GridPeriod, loading: number): void => {
        if (loading === 0) return;
        const claim = claimOn(market, flow[leg] * loading, exponent, flow, LEG_RATE[leg]);
        const claims = allocation.get(contract);
        if (claims) claims.push(claim);
        else allocation.set(contract, [claim]);
      };
      const borrowed = foreignShare * exponent.foreign;
      if (!strip || !carrier) {
        assign(flow, exponent[economy] + borrowed);
        continue;
      }
      const floats = leg === FLOATING_LEG[economy];
      const unlisted = floats ? assignOverlaps(flow, strip, b, time, assign) : 0;
      const discounting = exponents.leg(flow, "I3")[economy];
      assign(carrier, discounting + unlisted + borrowed);
    }
  }
  return allocation;
}

/** The first contract that has not started: unlike the front one, it is far from expiring. */
function chooseCarrier(
  [front, second]: readonly GridPeriod[],
  b: number,
  time: number,
): GridPeriod {
  const of = ({ start, end }: GridPeriod): number => sensitivity(b, start, end, time);
  return of(front!) > CARRIER_MAY_BE_WEAKER_BY * of(second!) ? front! : second!;
}

/** Gives each contract the part of the period that it overlaps; returns the part beyond them. */
function assignOverlaps(
  flow: GridFlow,
  strip: readonly GridPeriod[],
  b: number,
  time: number,
  assign: (contract: GridPeriod, loading: number) => void,
): number {
  for (const contract of strip) {
    const start = Math.max(contract.start, flow.start);
    const end = Math.min(contract.end, flow.end);
    if (end > start) assign(contract, sensitivity(b, start, end, time));
  }
  const unlistedFrom = Math.max(strip.at(-1)!.end, flow.start);
  return flow.end > unlistedFrom ? sensitivity(b, unlistedFrom, flow.end, time) : 0;
}
