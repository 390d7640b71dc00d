import { type EffectiveRate, effectiveRate, type Market } from "../../model/effective-rate.js";
import { type Exponent, rollBack } from "../../model/exponent.js";
import { type Economy, type PerEconomy, perEconomy } from "../../model/model.js";
import { type Transition, transitionsBetween } from "../../model/transition.js";
import { ACCRUAL, futuresExponent, futuresModel, NO_ACCRUAL } from "../../pricing/futures.js";
import { legExponents, legWeights } from "../../pricing/legs.js";
import { type Leg, LEGS, type Period } from "../../pricing/swap.js";
import { type Claim, claimOn, LEG_RATE } from "./claim.js";
import type { GridFlow, GridPeriod } from "../grid.js";
import type { MarketRows } from "./market-rows.js";

/** The value of one unpaid leg, with its amount. */
export interface LegClaim {
  readonly flow: GridFlow;
  readonly leg: Leg;
  readonly claim: Claim;
}

/** An exponent's three numbers at each time of the table, for as long as its period lasts. */
type Column = Float64Array;

/**
 * Legs and futures as claims, under one model, at a list of the grid's steps. Each is rolled back
 * from one time to the one before through a shared transition, many times quicker than its closed form.
 */
export class PriceTable {
  readonly discounting: EffectiveRate;
  /** By step of the grid: where its exponent lies in a column. */
  readonly #offsets: Int32Array;
  private readonly times: readonly number[];
  readonly #legs: (Omit<LegClaim, "claim"> & { readonly column: Column })[] = [];
  readonly #futures = perEconomy(() => new Map<Period, Column>());
  readonly #forFutures: Transition[];
  #claims: { readonly step: number; readonly legs: readonly LegClaim[] } | undefined;

  constructor(
    private readonly rows: MarketRows,
    private readonly market: Market,
    steps: readonly number[],
  ) {
    const times = (this.times = steps.map((step) => rows.grid.times[step]!));
    this.#offsets = new Int32Array(rows.grid.times.length);
    steps.forEach((step, index) => (this.#offsets[step] = 3 * index));
    this.discounting = effectiveRate(market);
    this.#forFutures = transitionsBetween(futuresModel(market.model), times);

    const transitions = transitionsBetween(market.model, times);
    const logDiscounts = times
      .slice(1)
      .map((to, index) => -this.discounting.integratedSpread(times[index]!, to));
    for (const flow of times.length > 0 ? rows.grid.flows : []) {
      for (const leg of LEGS.filter((name) => flow[name] !== 0)) {
        const during = legWeights(this.discounting, leg, true);
        const before = legWeights(this.discounting, leg, false);
        const exact = (time: number): Exponent => legExponents(market, flow, time)[leg];
        const column = this.#tabulate(flow, exact, transitions, { during, before }, logDiscounts);
        this.#legs.push({ flow, leg, column });
      }
    }
  }

  /** The unpaid legs at the market's step, in order of payment. */
  legs(): readonly LegClaim[] {
    const { step } = this.rows;
    if (this.#claims?.step === step) return this.#claims.legs;
    const legs: LegClaim[] = [];
    for (const { flow, leg, column } of this.#legs) {
      if (flow.endStep <= step) continue;
      legs.push({
        flow,
        leg,
        claim: claimOn(this.rows, flow[leg], this.#read(column), flow, LEG_RATE[leg]),
      });
    }
    this.#claims = { step, legs };
    return legs;
  }

  /** amount·(1 + δF), at the market's step. */
  quote(contract: GridPeriod, economy: Economy, amount = 1): Claim {
    let column = this.#futures[economy].get(contract);
    if (!column)
      this.#futures[economy].set(contract, (column = this.#tabulateFutures(contract, economy)));
    return claimOn(this.rows, amount, this.#read(column), contract, economy);
  }

  #read(column: Column): Exponent {
    const offset = this.#offsets[this.rows.step]!;
    return {
      constant: column[offset]!,
      domestic: column[offset + 1]!,
      foreign: column[offset + 2]!,
    };
  }

  #tabulateFutures(period: Period, economy: Economy): Column {
    const exact = (time: number): Exponent =>
      futuresExponent(this.market.model, economy, period, time);
    return this.#tabulate(period, exact, this.#forFutures, {
      during: ACCRUAL[economy],
      before: NO_ACCRUAL,
    });
  }

  #tabulate(
    { start, end }: Period,
    exact: (time: number) => Exponent,
    transitions: readonly Transition[],
    weights: Record<"during" | "before", PerEconomy<number>>,
    shifts?: readonly number[],
  ): Column {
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
