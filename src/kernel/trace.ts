import { type PerEconomy, perEconomy } from "../model/model.js";
import type { Statement } from "./account.js";
import type { Backtest } from "./backtest.js";
import { sumClaims } from "./claim-sums.js";
import type { Kernel } from "./kernel.js";
import { PriceTable } from "./price-table.js";
import type { Simulation } from "./simulation.js";
import type { Row } from "./tape.js";

/** The paper's symbols. X is a hedge's wealth, and phi its net position after the step's trades. */
export const TRACE_COLUMNS = [
  "time",
  "rd",
  "rf",
  "Q",
  "G",
  "X_H0",
  "X_Hd",
  "X_Hdf",
  "phiD_Hd",
  "phiD_Hdf",
  "phiF_Hdf",
] as const;
export type TraceColumn = (typeof TRACE_COLUMNS)[number];

/** One schedule's first paths at every step: the value for (path, step) is at path·steps + step. */
export type Trace = Readonly<Record<TraceColumn, Float64Array>>;

/** Where one step's figures stand when the tape has been played up to slot `end`. */
interface Frame {
  readonly end: number;
  readonly rate: PerEconomy<Row>;
  readonly discount: PerEconomy<Row>;
  /** The unpaid cash flows' value, in domestic currency. */
  readonly value: Row;
  /** For Hd, and for each strip of Hdf: a statement per schedule. */
  readonly Hd: readonly Statement[];
  readonly Hdf: readonly (readonly Statement[])[];
}

/** Follows a simulation step by step. What it adds to the tape changes none of the results. */
export class Tracer {
  readonly #frames: Frame[] = [];
  readonly #prices: PriceTable;

  constructor(
    private readonly simulation: Simulation,
    private readonly backtest: Backtest,
  ) {
    const { market } = simulation;
    this.#prices = new PriceTable(market, backtest, [...market.grid.times.keys()]);
  }

  /** To be called at time 0 and after every step. */
  record(): void {
    const { tape, market, hedger } = this.simulation;
    const value = sumClaims(
      market,
      this.#prices.legs().map(({ claim }) => claim),
    );
    const { Hd, Hdf } = hedger.statements();
    const rowsOf = (name: "rate" | "discount"): PerEconomy<Row> =>
      perEconomy((economy) => market.rows[economy][name]);
    this.#frames.push({
      end: tape.length,
      rate: rowsOf("rate"),
      discount: rowsOf("discount"),
      value,
      Hd,
      Hdf,
    });
    tape.release([value]);
    for (const account of Hd === Hdf[0] ? Hdf : [Hd, ...Hdf]) {
      for (const { profit, position } of account) tape.release([profit, position]);
    }
  }

  /** The first `paths` paths: one trace per rebalancing schedule. */
  play(kernel: Kernel, key: readonly bigint[], paths: number): Trace[] {
    const frames = this.#frames;
    const traces = this.backtest.hedge.rebalance.map(() => {
      const columns = TRACE_COLUMNS.map((name) => [name, new Float64Array(paths * frames.length)]);
      return Object.fromEntries(columns) as Trace;
    });
    for (let first = 0; first < paths; first += kernel.tilePaths) {
      const count = Math.min(kernel.tilePaths, paths - first);
      kernel.start(key, first, count);
      for (let step = 0; step < frames.length; step++) {
        kernel.play(this.simulation.tape, frames[step - 1]?.end ?? 0, frames[step]!.end);
        for (let lane = 0; lane < count; lane++) {
          this.#read(traces, step, (first + lane) * frames.length + step, (row) =>
            kernel.value(row, lane),
          );
        }
      }
    }
    return traces;
  }

  #read(traces: readonly Trace[], step: number, at: number, read: (row: Row) => number): void {
    const { market, notional, initialValue, paid } = this.simulation;
    const { rate, discount, value, Hd, Hdf } = this.#frames[step]!;
    const growth = notional / read(discount.domestic);
    traces.forEach((trace, schedule) => {
      const alone = Hd[schedule]!;
      const domestic = Hdf[0]![schedule]!;
      const foreign = Hdf[1]![schedule]!;
      trace.time[at] = market.grid.times[step]!;
      trace.rd[at] = market.meanRate.domestic[step]! + read(rate.domestic);
      trace.rf[at] = market.meanRate.foreign[step]! + read(rate.foreign);
      trace.Q[at] = read(discount.foreign) / read(discount.domestic);
      trace.G[at] = read(value) + growth * read(paid);
      trace.X_H0[at] = growth * initialValue;
      trace.X_Hd[at] = growth * (initialValue + read(alone.profit));
      trace.X_Hdf[at] = growth * (initialValue + read(domestic.profit) + read(foreign.profit));
      trace.phiD_Hd[at] = notional * read(alone.position);
      trace.phiD_Hdf[at] = notional * read(domestic.position);
      trace.phiF_Hdf[at] = notional * read(foreign.position);
    });
  }
}
