import { SAME_DATE } from "../pricing/swap.js";
import type { Backtest } from "./backtest.js";
import { Prices } from "./market/prices.js";
import type { Observer, Simulation } from "./simulation.js";
import type { Kernel } from "./tape/kernel.js";
import { type Row, type Scaled, type Tape, ZERO } from "./tape/tape.js";

/** One hedge at one mark, after its trades, in domestic currency. */
export interface Standing<Values = Float64Array> {
  /** f = X − X of H0: the futures' financed gains less costs. */
  readonly futuresGain: Values;
  /** e = f − v, where v = G − X of H0 is the swap's gain. */
  readonly error: Values;
  /** Δe since the mark before. */
  readonly errorMove: Values;
  /** The largest fall of e from an earlier mark, so far. */
  readonly drawdown: Values;
  /** The largest −f so far, or 0. */
  readonly peakFunding: Values;
}

export interface Mark<Values = Float64Array> {
  readonly unhedged: Standing<Values>;
  /** By schedule. */
  readonly hedged: readonly Readonly<Record<"Hd" | "Hdf", Standing<Values>>>[];
}

/** The arrays are views of the kernel's memory, valid during the call only. */
export type OnMark = (index: number, mark: Mark, isLast: boolean) => void;

/** The rows that one hedge keeps from mark to mark. */
class Walk implements Standing<Row> {
  readonly futuresGain: Row;
  readonly error: Row;
  readonly errorMove: Row;
  readonly drawdown: Row;
  readonly peakFunding: Row;
  /** How far e now lies below its highest mark. */
  readonly #fall: Row;

  constructor(private readonly tape: Tape) {
    this.futuresGain = tape.constant(0);
    this.error = tape.constant(0);
    this.errorMove = tape.constant(0);
    this.drawdown = tape.constant(0);
    this.peakFunding = tape.constant(0);
    this.#fall = tape.constant(0);
  }

  advance(futuresGain: Row, swapGain: Row, isFirst: boolean): void {
    const { tape, error, errorMove } = this;
    const now: Scaled[] = [
      [futuresGain, 1],
      [swapGain, -1],
    ];
    if (!isFirst) {
      tape.combine(errorMove, 0, [...now, [error, -1]]);
      tape.combine(this.#fall, 0, [
        [this.#fall, 1],
        [errorMove, -1],
      ]);
      tape.maximum(this.drawdown, this.drawdown, tape.maximum(this.#fall, this.#fall, ZERO));
    }
    tape.combine(error, 0, now);
    if (futuresGain === ZERO) return;
    tape.combine(this.futuresGain, 0, [[futuresGain, 1]]);
    tape.maximum(
      this.peakFunding,
      this.peakFunding,
      tape.combine(futuresGain, 0, [[futuresGain, -1]]),
    );
  }
}

/** Works out where each hedge stands at each of the profile's marks. */
export class Profiler implements Observer {
  /** The walks' rows hold a mark when the tape has been played up to its slot. */
  readonly #slots: number[] = [];
  readonly #unhedged: Walk;
  readonly #hedged: readonly Readonly<Record<"Hd" | "Hdf", Walk>>[];
  readonly #prices: Prices;

  constructor(
    private readonly simulation: Simulation,
    private readonly backtest: Backtest,
  ) {
    const { market, tape } = simulation;
    this.#prices = new Prices(market);
    this.#unhedged = new Walk(tape);
    this.#hedged = backtest.hedge.rebalance.map(() => ({
      Hd: new Walk(tape),
      Hdf: new Walk(tape),
    }));
  }

  record(): void {
    const { simulation, backtest } = this;
    const { tape, market, hedger, initialValue } = simulation;
    if (market.time + SAME_DATE < (backtest.profile![this.#slots.length] ?? Infinity)) return;
    const grown = (discounted: Row, constant = 0): Row => {
      const row = simulation.inCurrency([[discounted, 1]], constant);
      tape.release(discounted);
      return row;
    };
    const isFirst = this.#slots.length === 0;
    const swapGain = grown(simulation.bookWorth(this.#prices), -initialValue);
    this.#unhedged.advance(ZERO, swapGain, isFirst);
    this.#hedged.forEach((walks, schedule) => {
      for (const hedge of ["Hd", "Hdf"] as const) {
        const futuresGain = grown(simulation.profit(hedger.ledgers(hedge, schedule)));
        walks[hedge].advance(futuresGain, swapGain, isFirst);
        tape.release(futuresGain);
      }
    });
    tape.release(swapGain);
    this.#slots.push(tape.length);
  }

  /** Plays the whole tape on the kernel's tile of `paths` paths, stopping at each mark. */
  play(kernel: Kernel, paths: number, onMark: OnMark): void {
    const { tape } = this.simulation;
    const view = (walk: Walk): Standing => ({
      futuresGain: kernel.row(walk.futuresGain, paths),
      error: kernel.row(walk.error, paths),
      errorMove: kernel.row(walk.errorMove, paths),
      drawdown: kernel.row(walk.drawdown, paths),
      peakFunding: kernel.row(walk.peakFunding, paths),
    });
    let played = 0;
    let mark: Mark | undefined;
    this.#slots.forEach((slot, index) => {
      kernel.play(tape, played, (played = slot));
      mark ??= {
        unhedged: view(this.#unhedged),
        hedged: this.#hedged.map(({ Hd, Hdf }) => ({ Hd: view(Hd), Hdf: view(Hdf) })),
      };
      onMark(index, mark, index === this.#slots.length - 1);
    });
    kernel.play(tape, played);
  }
}
