import * as z from "zod";
import { InputError } from "../base/errors.js";
import { dateAt } from "../calendar/dates.js";
import type { Market } from "../model/effective-rate.js";
import type { Model } from "../model/model.js";
import { couponsOf, type Swap } from "../pricing/swap.js";
import {
  initialState,
  type MarketState,
  type PeriodValuation as UndatedPeriod,
  type SwapValuation,
  valueSwap,
} from "../pricing/valuation.js";
import { checkOptionNames, readOptions } from "../scenario/options.js";
import { number, RATE, section } from "../scenario/fields.js";
import { unknownKey } from "../scenario/findings.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { checkFinite } from "./overflow.js";

/** Which swap a figure belongs to: its index among those with something left to pay, and its id. */
interface OfSwap {
  readonly swap: number;
  readonly id?: string;
}

export interface PricedTrade extends OfSwap, Pick<Swap, "side" | "notional" | "fixedRate"> {
  readonly value: number;
  readonly parRate: number | null;
}

/** With `asOf`, a period has dates beside its times. */
export interface PeriodValuation extends UndatedPeriod, Pick<OfSwap, "id"> {
  readonly startDate?: string;
  readonly endDate?: string;
  readonly paymentDate?: string;
}

/** One scenario's closed form. Amounts are the holder's, in domestic currency. */
export interface PriceRow extends ScenarioLabels, Terms {
  readonly value: number;
  /** This, `fixedRate` and `annuity` are null for a book of several swaps. */
  readonly parRate: number | null;
  readonly fixedRate: number | null;
  readonly annuity: number | null;
  /** Units of the funding account: (1 − β)·value / fundingAccount. */
  readonly phi0: number;
  /** Each swap of a book that has `asOf` or ids. */
  readonly trades?: readonly PricedTrade[];
  /** The periods that have not paid. */
  readonly periods: readonly (PeriodValuation & { readonly swap: number })[];
}

export type PricedPeriod = PriceRow["periods"][number];

export interface PriceOptions extends ScenarioOptions {
  /** A later state of the market. What is left out is as it is today; `par` is still today's. */
  readonly state?: Partial<MarketState>;
}

const stateSchema = section({
  time: number({ min: 0 }),
  domesticRate: number(RATE),
  foreignRate: number(RATE),
  fxSpot: number({ above: 0 }),
  domesticAccrued: number(),
  foreignAccrued: number(),
  fundingAccount: number({ above: 0 }),
  factors: z.record(z.string(), number(RATE), "must be a mapping of factors' names to values"),
}).partial();

export function bookValue(market: Market, swaps: readonly Swap[]): number {
  return swaps.reduce((sum, swap) => sum + valueSwap(market, swap).value, 0);
}

/** For studies of a par rate, which a book does not have. */
export function onlySwap({ swaps, name }: Scenario): Swap {
  if (swaps.length === 1) return swaps[0]!;
  throw new InputError(`a par rate belongs to one swap, and ${name} is a book of ${swaps.length}`);
}

/** A rate that is left out is today's, plus the further factors that move it. */
function stateOf(model: Model, given: Partial<MarketState>): MarketState {
  const today = { ...initialState(model) };
  for (const [name, value] of Object.entries(given.factors ?? {})) {
    const factor = model.factors.find((each) => each.name === name);
    if (!factor) {
      const names = model.factors.map((each) => each.name);
      const message = names.length > 0 ? unknownKey(name, names) : "is not among model.factors";
      throw new InputError({ key: `state.factors.${name}`, message });
    }
    if (factor.moves !== "basis") today[`${factor.moves}Rate`] += value;
  }
  return { ...today, ...given };
}

/** Once one swap of a book has an id, the others go by their index. */
function namesOf(swaps: readonly Swap[]): OfSwap[] {
  const hasIds = swaps.some(({ id }) => id !== undefined);
  return swaps.map(({ id = "" }, swap) => (hasIds ? { swap, id: id || `swap ${swap}` } : { swap }));
}

function periodsOf(
  name: OfSwap,
  swap: Swap,
  { periods }: SwapValuation,
  asOf: string | undefined,
): PricedPeriod[] {
  const coupons = couponsOf(swap).slice(-periods.length);
  return periods.map((period, index) => {
    const dates = asOf && {
      startDate: dateAt(asOf, period.start),
      endDate: dateAt(asOf, period.end),
      paymentDate: dateAt(asOf, coupons[index]!.payment),
    };
    return Object.assign({}, name, dates, period);
  });
}

function priceScenario(scenario: Scenario, given: Partial<MarketState>): PriceRow {
  const state = stateOf(scenario.model, given);
  const valuations = scenario.swaps.map((swap) => valueSwap(scenario, swap, state));
  const { swaps, settings } = scenario;
  const names = namesOf(swaps);
  const periods = swaps.flatMap((swap, at) =>
    periodsOf(names[at]!, swap, valuations[at]!, settings.asOf),
  );
  const running = new Set(
    periods
      .filter(({ start }) => Math.max(start, 0) < state.time)
      .map(({ start, startDate }) => startDate ?? start),
  );
  if (running.size > 1) {
    const message =
      "has one accrual per rate, but this book's running periods began on different dates";
    throw new InputError({ key: "state", message });
  }
  if (
    running.size > 0 &&
    (given.domesticAccrued === undefined || given.foreignAccrued === undefined)
  ) {
    const message = `needs domesticAccrued and foreignAccrued, as a period has been running since ${[...running][0]}`;
    throw new InputError({ key: "state", message });
  }
  const single = valuations.length === 1 ? valuations[0] : undefined;
  const trades = swaps.map(({ side, notional, fixedRate }, at) => {
    const { value, parRate } = valuations[at]!;
    return { ...names[at]!, side, notional, fixedRate, parRate, value };
  });
  return checkFinite(
    {
      ...labelsOf(scenario),
      value: valuations.reduce((sum, { value }) => sum + value, 0),
      parRate: single?.parRate ?? null,
      fixedRate: single ? scenario.swaps[0]!.fixedRate : null,
      annuity: single?.annuity ?? null,
      phi0: valuations.reduce((sum, { phi0 }) => sum + phi0, 0),
      ...termsOf(scenario),
      ...((settings.asOf ?? names[0]!.id) && { trades }),
      periods,
    },
    scenario,
  );
}

export function priceStudy({ scenarios }: Study, state: Partial<MarketState> = {}): PriceRow[] {
  const given = readOptions(stateSchema, state, "state");
  return scenarios.map((scenario) => priceScenario(scenario, given));
}

/** Every scenario's value, par rate, legs, futures rates and replicating positions, in closed form. */
export function price(scenario: ScenarioDocument, options: PriceOptions = {}): PriceRow[] {
  checkOptionNames(options, "set", "state");
  return priceStudy(readStudy(scenario, options), options.state);
}
