// Which futures exist.
import type { Market } from "../model/effective-rate.js";
import { type PerEconomy, perEconomy } from "../model/model.js";
import { type Contract, contractOn } from "../pricing/futures.js";
import { type CashFlow, type Period, SAME_DATE, type Swap } from "../pricing/swap.js";
import type { HedgeRules } from "./rules.js";

/** Swaps in a market, and how they are hedged. */
export interface HedgedBook extends Market {
  readonly swaps: readonly Swap[];
  readonly hedge: HedgeRules;
  /** The exchange's quarterly contracts, on the same dates in both currencies. Default: from time 0. */
  readonly cycle?: PerEconomy<readonly Contract[]>;
}

/** Every contract that can be traded at some time before `until`, in order of expiry. */
export function contractsOf(
  { hedge, cycle }: HedgedBook,
  flows: readonly CashFlow[],
  until: number,
): PerEconomy<readonly Contract[]> {
  if (hedge.futures === "quarterly" && cycle) return cycle;
  const quarters = Math.max(1, Math.ceil(4 * (until - SAME_DATE))) + hedge.listed - 1;
  const periods =
    hedge.futures === "matched"
      ? flows.filter(({ start, end }) => end > start)
      : Array.from({ length: quarters }, (_, index) => ({
          start: index / 4,
          end: (index + 1) / 4,
        }));
  const contracts = periods.map(contractOn);
  return perEconomy(() => contracts);
}

/** Those of them that can be traded at `time`. */
export function listedAt<C extends Period>(
  contracts: readonly C[],
  time: number,
  { futures, listed }: HedgeRules,
): C[] {
  const live = contracts.filter(({ end }) => end > time + SAME_DATE);
  return futures === "matched" ? live : live.slice(0, listed);
}
