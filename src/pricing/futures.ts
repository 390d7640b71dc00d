import { dynamicsOf } from "../model/dynamics.js";
import { meanPaths } from "../model/mean-path.js";
import type { Economy, Model } from "../model/model.js";
import { futuresPayoff, randomExponent } from "./payoff.js";
import type { Period } from "./swap.js";

/** A futures contract on the compounded overnight rate of a period. A running one began in the past. */
export interface Contract extends Period {
  readonly name?: string;
  /** δ, the year fraction of its rate. */
  readonly fraction: number;
  /** What 1 has compounded to by today. */
  readonly grown: number;
}

export function contractOn({ start, end }: Period): Contract {
  return { start, end, fraction: end - start, grown: 1 };
}

/** log(1 + δF) today, without the interest that has already accrued. */
export function logFuturesGrowth(model: Model, economy: Economy, period: Period): number {
  const dynamics = dynamicsOf(model);
  const mean = meanPaths(model, dynamics)[economy].integral(Math.max(period.start, 0), period.end);
  return mean + randomExponent(dynamics, futuresPayoff(period, economy), 0).constant;
}
