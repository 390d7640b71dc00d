import { InputError } from "../base/errors.js";
import { dateAt } from "../calendar/dates.js";
import { BASIS_POINT } from "../hedging/rules.js";
import { parRate } from "../pricing/valuation.js";
import { Bookings } from "../scenario/dated/booking.js";
import { DatedMarket } from "../scenario/dated/dated-market.js";
import { list, number, type Quantity, section } from "../scenario/fields.js";
import { LIMITS } from "../scenario/limits.js";
import { readOptions } from "../scenario/options.js";
import { PERCENT, TIME_UNITS } from "../scenario/quantity.js";
import { type Schedule, schedule, tradesOf } from "../scenario/resolve-swaps.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions } from "../scenario/study.js";
import { SHORTEST_PERIOD, swapDates } from "../scenario/swap-schema.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { onlySwap } from "./prices.js";
import { checkFinite } from "./overflow.js";

export interface CurveRow extends ScenarioLabels, Terms {
  readonly maturity: number;
  /** With `asOf`. */
  readonly maturityDate?: string;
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

/** The dates of the scenario's swap at another maturity. One that has begun starts anew at spot. */
function schedulesOf({ settings, model }: Scenario): (maturity: number) => Schedule {
  const today = settings.asOf ? new DatedMarket(settings.asOf, settings.model, model) : undefined;
  const [trade] = schedule(tradesOf(settings), today, { problems: [], warnings: [] });
  const { settings: swap, dates } = trade!;
  if (swap.dates) {
    const message = "cannot be extended to other maturities; give paymentsPerYear";
    throw new InputError({ key: "swap.dates", message });
  }
  const start = dates[0]! < 0 ? 0 : (swap.start ?? 0);
  return (maturity) => {
    const terms = { ...swap, start, maturity };
    const isTooSoon = typeof start === "number" && maturity < start + SHORTEST_PERIOD;
    const extended = today ? new Bookings(today).unpaid(terms) : { dates: swapDates(terms).dates };
    if (extended && !isTooSoon) return extended;
    const message = `must be after the start, ${start} (got ${maturity})`;
    throw new InputError({ key: "maturities", message });
  };
}

/** Each scenario's par rate over maturity and β. */
export function curve(scenario: ScenarioDocument, { set, ...grid }: CurveOptions = {}): CurveRow[] {
  const { maturities, betas } = readOptions(gridSchema, grid);
  return readStudy(scenario, { set }).scenarios.flatMap((each) => {
    const { gamma, spread } = onlySwap(each);
    const { model, collateral, settings } = each;
    const scheduleTo = schedulesOf(each);
    return maturities.flatMap((maturity) => {
      const terms = { ...scheduleTo(maturity), gamma, spread };
      const dated = settings.asOf && { maturityDate: dateAt(settings.asOf, terms.dates.at(-1)!) };
      const at = (beta: number): number =>
        parRate({ model, collateral: { ...collateral, beta } }, terms);
      const uncollateralised = at(0);
      return betas.map((beta) => {
        const rate = at(beta);
        const shiftBp = (rate - uncollateralised) / BASIS_POINT;
        return checkFinite(
          {
            ...labelsOf(each),
            maturity,
            ...dated,
            beta,
            parRate: rate,
            shiftBp,
            ...termsOf(each),
          },
          each,
        );
      });
    });
  });
}
