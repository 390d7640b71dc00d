import { ECONOMIES, type Model, type PerEconomy } from "../model/model.js";

export const HEDGES = ["H0", "Hd", "Hdf"] as const;
/** H0 holds no futures, Hd holds the domestic ones, Hdf holds both. */
export type Hedge = (typeof HEDGES)[number];

export const ALLOCATIONS = ["short-rate", "strip", "stack", "minimum-variance"] as const;

export const BASIS_POINT = 1e-4;
/** A three-month SOFR or €STR contract gains 25 of its currency per basis point. */
const CONTRACT_VALUE_PER_BP = 25;
/** The φ of one such contract: what it gains per unit of its rate. */
export const CONTRACT_SIZE = CONTRACT_VALUE_PER_BP / BASIS_POINT;

/** A rebalancing frequency. */
export interface Schedule {
  /** As people say it: `weekly`, `never`, `10 steps`. */
  readonly rebalance: string;
  readonly rebalanceSteps: number;
}

/** The price of trading one contract, in its own currency. */
export interface Costs {
  readonly halfSpreadBp: number;
  readonly feePerContract: number;
}

export interface HedgeRules {
  /** `replicate` gives the P&L of whoever sold the book, and `offset` that of whoever holds it. */
  readonly aim: "replicate" | "offset";
  readonly rebalance: readonly Schedule[];
  readonly futures: "matched" | "quarterly";
  readonly listed: number;
  readonly allocation: (typeof ALLOCATIONS)[number];
  /** The places in the listed strip, from 1, that `stack` and `minimum-variance` use. */
  readonly contracts: readonly number[];
  readonly costs: PerEconomy<Costs>;
  readonly wholeContracts: boolean;
  /** In domestic currency per basis point. */
  readonly band: number;
  /** The model that the hedge ratios come from. */
  readonly model: Model;
  readonly domesticOnly: "replicating" | "minimum-variance";
  /** Follows every contract's position even where nothing else needs it. */
  readonly countTrades: boolean;
}

export function costPerContract({ halfSpreadBp, feePerContract }: Costs): number {
  return halfSpreadBp * CONTRACT_VALUE_PER_BP + feePerContract;
}

export function hasCosts({ costs }: HedgeRules): boolean {
  return ECONOMIES.some((economy) => costPerContract(costs[economy]) > 0);
}

/** Whether the ledger follows each contract. The paper's free hedge needs only their sum. */
export function followsContracts(hedge: HedgeRules): boolean {
  const { futures, allocation, wholeContracts, band, countTrades } = hedge;
  const isPapers = futures === "matched" && allocation === "short-rate";
  return !isPapers || wholeContracts || band > 0 || hasCosts(hedge) || countTrades;
}
