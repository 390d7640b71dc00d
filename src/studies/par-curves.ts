import { InputError } from "../base/errors.js";
import { BASIS_POINT } from "../compiler/backtest.js";
import { parRate } from "../pricing/valuation.js";
import { list, number, type Quantity, section } from "../scenario/fields.js";
import { LIMITS } from "../scenario/limits.js";
import { readOptions } from "../scenario/options.js";
import { PERCENT, TIME_UNITS } from "../scenario/quantity.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions } from "../scenario/study.js";
import { SHORTEST_PERIOD, swapDates } from "../scenario/swap-schema.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { onlySwap } from "./prices.js";
import { checkFinite } from "./summary.js";

export interface CurveRow extends ScenarioLabels, Terms {
  readonly maturity: number;
  readonly beta: number;
  readonly parRate: number;
  /** The par rate less that of the same swap without collateral (β = 0). */
  readonly shiftBp: number;
}

export interface CurveOptions extends ScenarioOptions {
  /** Default: 1, 2, 3, 5, 7 and 10 years. */
  readonly maturities?: readonly Quantity[];
  /** Default: 0, 0.25, 0.5, 0.75 and 1. */
  readonly betas?: readonly Quantity[];
}

const MOST_POINTS = 1000;
const gridSchema = section({
  maturities: list(
    number({ units: TIME_UNITS, above: 0, max: LIMITS.years }),
    1,
    MOST_POINTS,
  ).default([1, 2, 3, 5, 7, 10]),
  betas: list(number({ units: PERCENT, min: 0, max: 1 }), 1, MOST_POINTS).default([
    0, 0.25, 0.5, 0.75, 1,
  ]),
});

/** Each scenario's par rate over maturity and β. */
export function curve(scenario: ScenarioDocument, { set, ...grid }: CurveOptions = {}): CurveRow[] {
  const { maturities, betas } = readOptions(gridSchema, grid);
  return readStudy(scenario, { set }).scenarios.flatMap((each) => {
    const { gamma } = onlySwap(each);
    const { model, collateral, settings } = each;
    const swap = settings.swap ?? settings.swaps![0]!;
    const start = Number(swap.start ?? 0);
    if (swap.dates) {
      throw new InputError({
        key: "swap.dates",
        message: "cannot be extended to other maturities; give paymentsPerYear",
      });
    }
    return maturities.flatMap((maturity) => {
      if (maturity < start + SHORTEST_PERIOD) {
        throw new InputError({
          key: "maturities",
          message: `must be after the start, ${start} (got ${maturity})`,
        });
      }
      const { dates } = swapDates({ ...swap, maturity });
      const at = (beta: number): number =>
        parRate({ model, collateral: { ...collateral, beta } }, { dates, gamma });
      const uncollateralised = at(0);
      return betas.map((beta) => {
        const rate = at(beta);
        const shiftBp = (rate - uncollateralised) / BASIS_POINT;
        return checkFinite({
          ...labelsOf(each),
          maturity,
          beta,
          parRate: rate,
          shiftBp,
          ...termsOf(each),
        });
      });
    });
  });
}
