import type { Exponent } from "../model/exponent.js";
import type { Economy, PerEconomy } from "../model/model.js";
import type { Leg } from "../pricing/swap.js";
import type { GridPeriod } from "./grid.js";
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
}

const NONE: readonly Accrual[] = [];
/** The rate that each leg compounds. */
export const LEG_RATE: Readonly<Record<Leg, Economy | undefined>> = {
  I1: "domestic",
  I2: "foreign",
  I3: undefined,
};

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
  return { weight: amount * Math.exp(mean), domestic, foreign, accruals };
}

/** scale·claim / quote. Interest that both have accrued cancels. */
export function perQuote(claim: Claim, quote: Claim, scale: number): Claim {
  const [own] = claim.accruals;
  const [other] = quote.accruals;
  let { accruals } = claim;
  if (other) {
    const cancels = own?.economy === other.economy && own.since === other.since;
    accruals = cancels
      ? NONE
      : [...accruals, { economy: other.economy, since: other.since, sign: -1 }];
  }
  return {
    weight: (scale * claim.weight) / quote.weight,
    domestic: claim.domestic - quote.domestic,
    foreign: claim.foreign - quote.foreign,
    accruals,
  };
}

export function totalWeight(claims: readonly Claim[]): number {
  let total = 0;
  for (const claim of claims) total += Math.abs(claim.weight);
  return total;
}

/** How large the sum can be within the rates' reach: far below its terms, for a swap near par. */
export function sizeOfSum(claims: readonly Claim[], reach: PerEconomy<number>): number {
  let [level, domestic, foreign, curvature] = [0, 0, 0, 0];
  for (const claim of claims) {
    if (claim.accruals.length > 0) return totalWeight(claims);
    const x = claim.domestic * reach.domestic;
    const y = claim.foreign * reach.foreign;
    const exponent = Math.abs(x) + Math.abs(y);
    level += claim.weight;
    domestic += claim.weight * x;
    foreign += claim.weight * y;
    curvature += Math.abs(claim.weight) * exponent * exponent;
  }
  const size = Math.abs(level) + Math.abs(domestic) + Math.abs(foreign) + curvature;
  return Math.min(size, totalWeight(claims));
}
