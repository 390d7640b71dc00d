import { forwardDuration } from "../../model/decay.js";
import type { Economy } from "../../model/model.js";
import { FLOATING_LEG } from "../../pricing/legs.js";
import type { HedgeRules } from "../backtest.js";
import type { Claim } from "../market/claim.js";
import type { GridPeriod } from "../grid.js";
import type { MarketRows } from "../market/market-rows.js";
import type { PriceTable } from "../market/price-table.js";

/** What one strip of futures is asked to offset. */
export interface Mandate {
  readonly economy: Economy;
  /** The share of the foreign exposure that it takes on as well (minimum variance). */
  readonly foreignShare: number;
}

/** Gives a contract the exposure ∂V/∂r = loading·claim to carry. */
export type Assign = (contract: GridPeriod, claim: Claim, loading: number) => void;

/** With very fast mean reversion, a contract that has not started barely moves. */
const CARRIER_MAY_BE_WEAKER_BY = 4;

/** ∂log(1 + δF)/∂r at `time`: the part of a period still to come. */
export function quoteLoading(b: number, start: number, end: number, time: number): number {
  return forwardDuration(b, Math.max(start - time, 0), end - time);
}

/** Splits the book's exposure, as the hedger's model sees it now, over the tradable contracts. */
export function allocate(
  { step, time, grid }: MarketRows,
  hedge: HedgeRules,
  prices: PriceTable,
  { economy, foreignShare }: Mandate,
  assign: Assign,
): void {
  if (hedge.futures === "matched") {
    for (const { flow, claim } of prices.legs())
      assign(flow, claim, claim[economy] + foreignShare * claim.foreign);
    return;
  }
  const b = hedge.model[economy].meanReversion;
  const strip = grid.contracts.filter(({ endStep }) => endStep > step).slice(0, hedge.listed);
  const carrier = chooseCarrier(strip, b, time);
  for (const { flow, leg, claim } of prices.legs()) {
    let unlisted = 0;
    if (leg === FLOATING_LEG[economy]) {
      for (const contract of strip) {
        const start = Math.max(contract.start, flow.start);
        const end = Math.min(contract.end, flow.end);
        if (end > start) assign(contract, claim, quoteLoading(b, start, end, time));
      }
      const beyond = Math.max(strip.at(-1)!.end, flow.start);
      if (flow.end > beyond) unlisted = quoteLoading(b, beyond, flow.end, time);
    }
    const discounting = -prices.discounting[economy] * quoteLoading(b, time, flow.end, time);
    assign(carrier, claim, discounting + unlisted + foreignShare * claim.foreign);
  }
}

/** The first contract that has not started: unlike the front one, it is far from expiring. */
function chooseCarrier(
  [front, second]: readonly GridPeriod[],
  b: number,
  time: number,
): GridPeriod {
  const of = ({ start, end }: GridPeriod): number => quoteLoading(b, start, end, time);
  return of(front!) > CARRIER_MAY_BE_WEAKER_BY * of(second!) ? front! : second!;
}
