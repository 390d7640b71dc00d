import { SAME_DATE } from "../pricing/swap.js";
import type { Backtest } from "./backtest.js";
import { Prices } from "./market/prices.js";
import type { Observer, Simulation } from "./simulation.js";
import type { Kernel } from "./tape/kernel.js";
import type { Row } from "./tape/tape.js";

/** What has been gained by one mark, after its trades, in domestic currency. */
export interface Gains<Values = Float64Array> {
  /** v = G − X of H0. */
  readonly swapGain: Values;
  /** By schedule, f = X − X of H0: the futures' financed gains less costs. */
  readonly futuresGains: readonly Readonly<Record<"Hd" | "Hdf", Values>>[];
}

/** The arrays are views of the kernel's memory, valid during the call only. */
export type OnMark = (mark: number, gains: Gains) => void;

/** Works out the gains at each of the profile's marks. */
export class Profiler implements Observer {
  /** Each mark's rows hold its gains when the tape has been played up to slot `end`. */
  readonly #marks: (Gains<Row> & { readonly end: number })[] = [];
  readonly #prices: Prices;

  constructor(
    private readonly simulation: Simulation,
    private readonly backtest: Backtest,
  ) {
    this.#prices = new Prices(simulation.market);
  }

  record(): void {
    const { simulation, backtest } = this;
    const { tape, market, hedger, initialValue } = simulation;
    if (market.time + SAME_DATE < (backtest.profile![this.#marks.length] ?? Infinity)) return;
    const rows: Row[] = [];
    const grown = (discounted: Row, constant = 0): Row => {
      rows.push(simulation.inCurrency([[discounted, 1]], constant));
      tape.release(discounted);
      return rows.at(-1)!;
    };
    const swapGain = grown(simulation.bookWorth(this.#prices), -initialValue);
    const futuresGains = backtest.hedge.rebalance.map((_, schedule) => ({
      Hd: grown(simulation.profit(hedger.ledgers("Hd", schedule))),
      Hdf: grown(simulation.profit(hedger.ledgers("Hdf", schedule))),
    }));
    this.#marks.push({ swapGain, futuresGains, end: tape.length });
    for (const row of rows) tape.release(row);
  }

  /** Plays the whole tape on the kernel's tile of `paths` paths, stopping at each mark. */
  play(kernel: Kernel, paths: number, onMark: OnMark): void {
    const { tape } = this.simulation;
    let played = 0;
    this.#marks.forEach(({ swapGain, futuresGains, end }, mark) => {
      kernel.play(tape, played, (played = end));
      onMark(mark, {
        swapGain: kernel.row(swapGain, paths),
        futuresGains: futuresGains.map(({ Hd, Hdf }) => ({
          Hd: kernel.row(Hd, paths),
          Hdf: kernel.row(Hdf, paths),
        })),
      });
    });
    kernel.play(tape, played);
  }
}
