// The time value of the right to switch collateral. Each path discounts the book's cash flows twice:
// at the highest eligible rate of every step, and along today's schedule, which has a closed form.
import { type Collateral, type EffectiveRate, effectiveRate } from "../model/effective-rate.js";
import { choiceUntil, type Spell } from "../pricing/cheapest-schedule.js";
import { SAME_DATE, type Swap } from "../pricing/swap.js";
import type { Backtest } from "./backtest.js";
import { fill } from "./outcomes.js";
import { FULL_RANGE } from "./series/precision.js";
import { type Observer, Simulation } from "./simulation.js";
import { type Kernel, keyFromSeed } from "./tape/kernel.js";
import { ONE, type Row } from "./tape/tape.js";

/** A book whose collateral may be any of the `eligible`. */
export interface SwitchingRight {
  readonly book: Backtest;
  readonly eligible: readonly Collateral[];
  readonly schedule: readonly Spell[];
}

export interface SwitchingDraws {
  /** On each path, in domestic currency: the value with free switching, less that along the schedule. */
  readonly differences: Float64Array;
  /** At each year's end, and at the book's: on how many paths each collateral is the cheapest. */
  readonly years: readonly { readonly time: number; readonly wins: readonly number[] }[];
}

/** The simulation discounts under one collateral. Every rate here is an excess over that one's. */
class Switcher implements Observer {
  /** Per unit of notional. */
  readonly difference: Row;
  readonly years: { readonly time: number; readonly excesses: readonly Row[] }[] = [];
  /** −∫ from time 0 of the highest excess, and of the schedule's. */
  readonly #logDiscount: Readonly<Record<"free" | "scheduled", Row>>;
  readonly #paidBefore: Row;
  readonly #paymentSteps: ReadonlySet<number>;

  constructor(
    private readonly simulation: Simulation,
    private readonly rates: readonly EffectiveRate[],
    private readonly schedule: readonly Spell[],
  ) {
    const { tape, market } = simulation;
    this.difference = tape.constant(0);
    this.#logDiscount = { free: tape.constant(0), scheduled: tape.constant(0) };
    this.#paidBefore = tape.constant(0);
    this.#paymentSteps = new Set(market.grid.flows.map(({ paymentStep }) => paymentStep));
  }

  record(): void {
    const { step } = this.simulation.market;
    if (step > 0) this.#choose();
    if (this.#paymentSteps.has(step)) this.#pay();
  }

  #choose(): void {
    const { tape, market } = this.simulation;
    const { step, time, grid } = market;
    const excesses = this.rates.map((rate) => this.#excess(rate));
    const highest = tape.allocate();
    const accrue = (total: Row, excess: Row): Row => tape.dot(total, total, [[excess, ONE, -1]]);
    accrue(
      this.#logDiscount.free,
      excesses.reduce((a, b) => tape.maximum(highest, a, b)),
    );
    accrue(this.#logDiscount.scheduled, excesses[choiceUntil(this.schedule, time)]!);
    tape.release(highest);

    const endsYear = time + SAME_DATE >= this.years.length + 1 || step === grid.times.length - 1;
    if (endsYear) this.years.push({ time, excesses });
    else for (const row of excesses) tape.release(row);
  }

  /** A new row: ∫ of a rate's excess over the last step. */
  #excess(rate: EffectiveRate): Row {
    const { tape, market } = this.simulation;
    const { step, time, grid, pricer } = market;
    const from = grid.times[step - 1]!;
    const base = pricer.discounting;
    const weights = {
      domestic: rate.domestic - base.domestic,
      foreign: rate.foreign - base.foreign,
      basis: rate.basis - base.basis,
    };
    const mean = pricer.meanDiscounting(from, time, rate) - pricer.meanDiscounting(from, time);
    return tape.combine(tape.allocate(), mean, market.stepIntegral(weights));
  }

  /** difference += (what has just been paid, discounted)·(exp(free) − exp(scheduled)). */
  #pay(): void {
    const { tape, paid } = this.simulation;
    const due = tape.dot(tape.allocate(), paid, [[this.#paidBefore, ONE, -1]]);
    tape.combine(this.#paidBefore, 0, [[paid, 1]]);
    const free = tape.exponential(tape.allocate(), due, this.#logDiscount.free, FULL_RANGE);
    const scheduled = tape.exponential(due, due, this.#logDiscount.scheduled, FULL_RANGE);
    tape.dot(free, free, [[scheduled, ONE, -1]]);
    tape.dot(this.difference, this.difference, [[free, ONE, 1]]);
    tape.release(free);
    tape.release(scheduled);
  }
}

/** The unhedged book, with every factor and every date that the choice depends on. */
function simulationOf(
  { book, eligible, schedule }: SwitchingRight,
  rates: readonly EffectiveRate[],
): Simulation {
  // Discounting at the foreign rate brings in the whole market, and at the basis its factors.
  const collateral =
    eligible.find((_, index) => rates[index]!.foreign !== 0) ??
    eligible.find((_, index) => rates[index]!.basis !== 0) ??
    book.collateral;
  // A swap of no notional puts the schedule's switches on the grid.
  const dates = [0, ...schedule.map(({ until }) => until)];
  const switches: Swap = { dates, notional: 0, fixedRate: 0, gamma: 0, side: "payer" };
  const swaps = [...book.swaps, switches];
  const hedge = { ...book.hedge, aim: "replicate", rebalance: [], futures: "matched" } as const;
  return new Simulation({ ...book, collateral, swaps, hedge, horizon: undefined });
}

/** Of equal rates, the earlier wins. */
function countWins(excesses: readonly Float64Array[]): number[] {
  const wins = excesses.map(() => 0);
  for (let path = 0; path < excesses[0]!.length; path++) {
    let best = 0;
    for (let each = 1; each < excesses.length; each++) {
      if (excesses[each]![path]! > excesses[best]![path]!) best = each;
    }
    wins[best]!++;
  }
  return wins;
}

export type SwitchingSampler = (firstPath: number, paths: number) => SwitchingDraws;

export function switchingSampler(kernel: Kernel, right: SwitchingRight): SwitchingSampler {
  const { model, seed } = right.book;
  const rates = right.eligible.map((collateral) => effectiveRate({ model, collateral }));
  const simulation = simulationOf(right, rates);
  const switcher = new Switcher(simulation, rates, right.schedule);
  const { tape, notional } = simulation.run([switcher]);
  const { difference, years } = switcher;
  tape.combine(difference, 0, [[difference, notional]]);
  const rows = [difference, ...years.flatMap(({ excesses }) => excesses)];
  const key = keyFromSeed(seed);
  return (firstPath, paths) => {
    const columns = new Map(rows.map((row) => [row, new Float64Array(paths)]));
    fill(kernel, key, () => kernel.play(tape), firstPath, paths, columns);
    return {
      differences: columns.get(difference)!,
      years: years.map(({ time, excesses }) => ({
        time,
        wins: countWins(excesses.map((row) => columns.get(row)!)),
      })),
    };
  };
}
