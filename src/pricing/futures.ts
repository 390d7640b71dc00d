import { type Exponent, rollBack, UNIT_PAYOFF } from "../model/exponent.js";
import { type Economy, foreignRateUnderOwnMeasure, type Model } from "../model/model.js";
import { transition } from "../model/transition.js";
import type { Period } from "./swap.js";

export const NO_ACCRUAL = { domestic: 0, foreign: 0 } as const;
export const ACCRUAL = {
  domestic: { domestic: 1, foreign: 0 },
  foreign: { domestic: 0, foreign: 1 },
} as const;

/** Each economy's futures are expectations under its own measure; this model has both drifts. */
export function futuresModel(model: Model): Model {
  return { ...model, foreign: foreignRateUnderOwnMeasure(model) };
}

/** log(1 + δ·F) at `time`, without the interest that has already accrued. */
export function futuresExponent(
  model: Model,
  economy: Economy,
  period: Period,
  time: number,
): Exponent {
  const own = futuresModel(model);
  const from = Math.max(period.start, time);
  const atStart = rollBack(UNIT_PAYOFF, transition(own, from, period.end), ACCRUAL[economy]);
  return rollBack(atStart, transition(own, time, from), NO_ACCRUAL);
}
