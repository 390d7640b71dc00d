// An allocation says which contracts carry the exposure of one leg, in proportion to the leg's value.
// It sees dates and the hedger's model but no prices, so the tape, the ticket and a replay share it.
import { forwardDuration } from "../model/decay.js";
import type { Dynamics, Weights } from "../model/dynamics.js";
import type { Economy } from "../model/model.js";
import type { Payoff } from "../pricing/payoff.js";
import type { Period } from "../pricing/swap.js";
import type { HedgeRules } from "./rules.js";

/** What one currency's futures are asked to offset. */
export interface Mandate {
  readonly economy: Economy;
  /** They also offset what they can of the foreign exposure, as Hd may. */
  readonly coversForeign?: boolean;
}

/** One moment of rebalancing. */
export interface Setting extends Mandate {
  readonly time: number;
  /** Those that can be traded now, in order of expiry. There is at least one. */
  readonly contracts: readonly Period[];
  readonly hedge: HedgeRules;
  /** The hedger's. */
  readonly dynamics: Dynamics;
  readonly discounting: Weights;
}

export interface ExposedLeg {
  readonly payoff: Payoff;
  /** ∂log(value)/∂x for each factor. */
  readonly loadings: readonly number[];
}

/**
 * Takes holdings, by place in `contracts`. A holding of weight·value gains that times the relative
 * move of the contract's 1 + δF.
 */
export interface Holdings<Leg> {
  add(contract: number, leg: Leg, weight: number): void;
  addToEachBefore(contract: number, leg: Leg, weight: number): void;
}

export interface Allocation {
  place<Leg extends ExposedLeg>(leg: Leg, holdings: Holdings<Leg>): void;
  /** The band measures exposure to a move of the forward curve that fades at this rate. */
  readonly fading: number;
  /** Where holdings could overflow, their weights are given times exp(logUnit). */
  logUnit?(contract: Period): number;
}

/** ∂log(1 + δF)/∂ε, for a rise ε·exp(−fading·(u − time)) of the forward rate at each time u. */
export function sensitivity({ start, end }: Period, time: number, fading = 0): number {
  return end > time ? forwardDuration(fading, Math.max(start - time, 0), end - time) : 0;
}

/** Its logarithm, which stays finite where the sensitivity underflows. */
export function logSensitivity(period: Period, time: number, fading: number): number {
  const from = Math.max(period.start, time);
  return Math.log(sensitivity(period, from, fading)) - fading * (from - time);
}
