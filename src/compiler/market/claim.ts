import type { Exponent } from "../../model/exponent.js";
import type { Economy, PerEconomy } from "../../model/model.js";
import type { Leg } from "../../pricing/swap.js";
import type { GridPeriod } from "../grid.js";
import type { MarketRows } from "./market-rows.js";

/** ±∫r of one economy, from a step until now. */
export interface Accrual {
  readonly economy: Economy;
  readonly since: number;
  readonly sign: 1 | -1;
}

/** weight·exp(domestic·x + foreign·y + accruals), all as deviations from the mean path. */
export interface Claim extends PerEconomy<number> {
  readonly weight: number;
  readonly accruals: readonly Accrual[];
  /** How large the exponent can be. */
  readonly reach: number;
}

const NONE: readonly Accrual[] = [];
/** The rate that each leg compounds. */
export const LEG_RATE: Readonly<Record<Leg, Economy | undefined>> = {
  I1: "domestic",
  I2: "foreign",
  I3: undefined,
};

function claimOf(
  { ratesReach, time, grid }: MarketRows,
  weight: number,
  domestic: number,
  foreign: number,
  accruals: readonly Accrual[],
): Claim {
  let reach = Math.abs(domestic) * ratesReach.domestic + Math.abs(foreign) * ratesReach.foreign;
  for (let at = 0; at < accruals.length; at++) {
    const { economy, since } = accruals[at]!;
    reach += ratesReach[economy] * (time - grid.times[since]!);
  }
  return { weight, domestic, foreign, accruals, reach };
}

/** exp(exponent) now, with what the period has accrued at the rate of `compounds`. */
export function claimOn(
  market: MarketRows,
  amount: number,
  { constant, domestic, foreign }: Exponent,
  { startStep }: GridPeriod,
  compounds: Economy | undefined,
): Claim {
  const { step, meanRate, meanIntegral } = market;
  let mean = constant + domestic * meanRate.domestic[step]! + foreign * meanRate.foreign[step]!;
  let accruals = NONE;
  if (compounds && startStep < step) {
    mean += meanIntegral[compounds][step]! - meanIntegral[compounds][startStep]!;
    accruals = [{ economy: compounds, since: startStep, sign: 1 }];
  }
  return claimOf(market, amount * Math.exp(mean), domestic, foreign, accruals);
}

/** scale·claim / quote. Interest that both have accrued cancels. */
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
  const weight = (scale * claim.weight) / quote.weight;
  return claimOf(
    market,
    weight,
    claim.domestic - quote.domestic,
    claim.foreign - quote.foreign,
    accruals,
  );
}

export function totalWeight(claims: readonly Claim[]): number {
  let total = 0;
  for (let at = 0; at < claims.length; at++) total += Math.abs(claims[at]!.weight);
  return total;
}

/** How large the sum can be within the rates' reach: far below its terms, for a swap near par. */
export function sizeOfSum(claims: readonly Claim[], reach: PerEconomy<number>): number {
  let level = 0;
  let domestic = 0;
  let foreign = 0;
  let curvature = 0;
  for (let at = 0; at < claims.length; at++) {
    const claim = claims[at]!;
    if (claim.accruals.length > 0) return totalWeight(claims);
    level += claim.weight;
    domestic += claim.weight * claim.domestic * reach.domestic;
    foreign += claim.weight * claim.foreign * reach.foreign;
    curvature += Math.abs(claim.weight) * claim.reach * claim.reach;
  }
  const size = Math.abs(level) + Math.abs(domestic) + Math.abs(foreign) + curvature;
  return Math.min(size, totalWeight(claims));
}
