import type { Economy, PerEconomy } from "../../model/model.js";
import { STEP_ROWS } from "../tape/tape.js";
import type { MarketRows } from "./market-rows.js";

/** A path that really happened, at every time of the grid. Integrals run from time 0. */
export interface RealisedPath {
  readonly rate: PerEconomy<readonly number[]>;
  readonly integral: PerEconomy<readonly number[]>;
  readonly fxSpot: readonly number[];
}

/** Writes what happened in place of a drawn step. Each rate's first factor explains all of it. */
export function realisedStep(market: MarketRows, path: RealisedPath): () => void {
  const { tape, grid, pricer, meanIntegral, rows } = market;
  const deviation = (economy: Economy, at: number): number =>
    path.rate[economy][at]! - pricer.mean[economy].rate(grid.times[at]!);
  const integral = (economy: Economy, at: number): number =>
    path.integral[economy][at]! - meanIntegral[economy][at]!;

  return () => {
    const { step, law } = market;
    let growth = rows.domestic.drift;
    market.economies.forEach((economy, index) => {
      const { value, shock } = market.factors[index]!;
      const [before, now] = [deviation(economy, step - 1), deviation(economy, step)];
      const overStep = integral(economy, step) - integral(economy, step - 1);
      tape.combine(value, now, []);
      tape.combine(shock, now - law.decay[index]! * before, []);
      tape.combine(rows[economy].integral, integral(economy, step), []);
      tape.combine(market.integralShock[economy], overStep - law.duration[index]! * before, []);
      growth += rows.domestic.weights[economy] * overStep;
    });
    const fxGrowth = Math.log(path.fxSpot[step]! / path.fxSpot[step - 1]!);
    tape.combine(STEP_ROWS.domestic.growth, growth, []);
    tape.combine(STEP_ROWS.foreign.growth, growth + fxGrowth, []);
  };
}
