import type { Exponent } from "../../model/exponent.js";
import type { Economy } from "../../model/model.js";
import type { GridPeriod } from "../grid.js";
import type { MarketRows } from "./market-rows.js";

/** ±∫r of one economy, from a step until now. */
export interface Accrual {
  readonly economy: Economy;
  readonly since: number;
  readonly sign: 1 | -1;
}

/** weight·exp(Σ loading·factor + accruals), all as deviations from the mean path. */
export interface Claim {
  readonly weight: number;
  readonly loadings: readonly number[];
  readonly accruals: readonly Accrual[];
  /** How large the exponent can be. */
  readonly reach: number;
}

const NONE: readonly Accrual[] = [];

function claimOf(
  market: MarketRows,
  weight: number,
  loadings: readonly number[],
  accruals: readonly Accrual[],
): Claim {
  const { reaches, time, grid } = market;
  let reach = 0;
  for (let at = 0; at < loadings.length; at++) reach += Math.abs(loadings[at]!) * reaches[at]!;
  for (let at = 0; at < accruals.length; at++) {
    const { economy, since } = accruals[at]!;
    reach += market.rateReach(economy) * (time - grid.times[since]!);
  }
  return { weight, loadings, accruals, reach };
}

/** amount·exp(exponent) now, with what the period has accrued at the rate of `compounds`. */
export function claimOn(
  market: MarketRows,
  amount: number,
  { constant, loadings }: Exponent,
  { startStep, endStep }: GridPeriod,
  compounds: Economy | undefined,
): Claim {
  const until = Math.min(market.step, endStep);
  if (!compounds || startStep >= until) {
    return claimOf(market, amount * Math.exp(constant), loadings, NONE);
  }
  const mean = market.meanIntegral[compounds];
  const accruals: Accrual[] = [{ economy: compounds, since: startStep, sign: 1 }];
  if (until < market.step) accruals.push({ economy: compounds, since: until, sign: -1 });
  const weight = amount * Math.exp(constant + (mean[until]! - mean[startStep]!));
  return claimOf(market, weight, loadings, accruals);
}

/** scale·claim / quote, for a claim whose period has not ended. Interest that both have accrued cancels. */
export function perQuote(market: MarketRows, claim: Claim, quote: Claim, scale: number): Claim {
  let { accruals } = claim;
  if (quote.accruals.length > 0) {
    const own = accruals[0];
    const other = quote.accruals[0]!;
    const cancels = own?.economy === other.economy && own.since === other.since;
    accruals = cancels
      ? NONE
      : [...accruals, { economy: other.economy, since: other.since, sign: -1 }];
  }
  const loadings = new Array<number>(claim.loadings.length);
  for (let at = 0; at < claim.loadings.length; at++) {
    loadings[at] = claim.loadings[at]! - quote.loadings[at]!;
  }
  return claimOf(market, (scale * claim.weight) / quote.weight, loadings, accruals);
}

/** Σ weight·claim. Without `weights`, each is 1. */
export interface ClaimSum {
  readonly claims: readonly Claim[];
  readonly weights?: readonly number[];
}

export function totalWeight({ claims, weights }: ClaimSum): number {
  let total = 0;
  for (let at = 0; at < claims.length; at++) {
    total += Math.abs(claims[at]!.weight * (weights ? weights[at]! : 1));
  }
  return total;
}

/** How large the sum can be within the factors' reach: far below its terms, for a swap near par. */
export function sizeOfSum(sum: ClaimSum, { plane, reaches }: MarketRows): number {
  if (!plane) return totalWeight(sum);
  const { claims, weights } = sum;
  const x = plane[0].index;
  const y = plane[1].index;
  let level = 0;
  let onX = 0;
  let onY = 0;
  let curvature = 0;
  for (let at = 0; at < claims.length; at++) {
    const { loadings, accruals, reach } = claims[at]!;
    if (accruals.length > 0) return totalWeight(sum);
    const weight = claims[at]!.weight * (weights ? weights[at]! : 1);
    level += weight;
    onX += weight * loadings[x]!;
    if (y !== x) onY += weight * loadings[y]!;
    curvature += Math.abs(weight) * reach * reach;
  }
  const slopes = Math.abs(onX) * reaches[x]! + Math.abs(onY) * reaches[y]!;
  return Math.min(Math.abs(level) + slopes + curvature, totalWeight(sum));
}
