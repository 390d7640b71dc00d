import { type EffectiveRate, effectiveRate, type Market } from "../model/effective-rate.js";
import { type Exponent, rollBack } from "../model/exponent.js";
import type { Economy, PerEconomy } from "../model/model.js";
import { type Transition, transition } from "../model/transition.js";
import { ACCRUAL, futuresExponent, futuresModel, NO_ACCRUAL } from "../pricing/futures.js";
import { legExponents, legWeights } from "../pricing/legs.js";
import type { Leg, Period } from "../pricing/swap.js";

type Columns = Partial<Record<Leg | Economy, Float64Array>>;

/**
 * The exponents of legs and futures at a list of times. Each is rolled back from one time to the
 * one before through a shared transition, which is many times quicker than its closed form.
 */
export class ExponentTable {
  readonly #columns = new Map<Period, Columns>();
  readonly #indexOfTime: Map<number, number>;
  readonly #discounting: EffectiveRate;
  readonly #forLegs: Transition[];
  readonly #forFutures: Transition[];
  readonly #logDiscounts: number[];

  constructor(
    private readonly market: Market,
    private readonly times: readonly number[],
  ) {
    const between = <T>(valueOf: (from: number, to: number) => T): T[] =>
      times.slice(1).map((to, index) => valueOf(times[index]!, to));
    const own = futuresModel(market.model);
    this.#indexOfTime = new Map(times.map((time, index) => [time, index]));
    this.#discounting = effectiveRate(market);
    this.#forLegs = between((from, to) => transition(market.model, from, to));
    this.#forFutures = between((from, to) => transition(own, from, to));
    this.#logDiscounts = between((from, to) => -this.#discounting.integratedSpread(from, to));
  }

  /** The exponents at one of the table's times, for periods that end after it. */
  at(time: number): Exponents {
    const offset = 3 * this.#indexOfTime.get(time)!;
    const read = (column: Float64Array): Exponent => ({
      constant: column[offset]!,
      domestic: column[offset + 1]!,
      foreign: column[offset + 2]!,
    });
    return {
      leg: (period, leg) => read((this.#columnsOf(period)[leg] ??= this.#leg(period, leg))),
      futures: (period, economy) =>
        read((this.#columnsOf(period)[economy] ??= this.#futures(period, economy))),
    };
  }

  #columnsOf(period: Period): Columns {
    let columns = this.#columns.get(period);
    if (!columns) this.#columns.set(period, (columns = {}));
    return columns;
  }

  #leg(period: Period, leg: Leg): Float64Array {
    const during = legWeights(this.#discounting, leg, true);
    const before = legWeights(this.#discounting, leg, false);
    const exact = (time: number): Exponent => legExponents(this.market, period, time)[leg];
    return this.#tabulate(period, exact, this.#forLegs, { during, before }, this.#logDiscounts);
  }

  #futures(period: Period, economy: Economy): Float64Array {
    const exact = (time: number): Exponent =>
      futuresExponent(this.market.model, economy, period, time);
    const weights = { during: ACCRUAL[economy], before: NO_ACCRUAL };
    return this.#tabulate(period, exact, this.#forFutures, weights);
  }

  #tabulate(
    { start, end }: Period,
    exact: (time: number) => Exponent,
    transitions: readonly Transition[],
    weights: Record<"during" | "before", PerEconomy<number>>,
    shifts?: readonly number[],
  ): Float64Array {
    const last = this.times.findLastIndex((time) => time < end);
    const column = new Float64Array(3 * (last + 1));
    let exponent = exact(this.times[last]!);
    for (let index = last; index >= 0; index--) {
      const time = this.times[index]!;
      if (index < last) {
        const weight = time < start ? weights.before : weights.during;
        const straddlesStart = time < start && this.times[index + 1]! > start;
        exponent = straddlesStart
          ? exact(time)
          : rollBack(exponent, transitions[index]!, weight, shifts ? shifts[index] : 0);
      }
      column[3 * index] = exponent.constant;
      column[3 * index + 1] = exponent.domestic;
      column[3 * index + 2] = exponent.foreign;
    }
    return column;
  }
}

export interface Exponents {
  leg(period: Period, leg: Leg): Exponent;
  futures(period: Period, economy: Economy): Exponent;
}
