import { type PerEconomy, perEconomy } from "../model/model.js";
import type { Statement } from "./ledgers/account.js";
import type { Backtest } from "./backtest.js";
import type { Claim } from "./market/claim.js";
import { sumClaims } from "./series/claim-sums.js";
import type { Kernel } from "./tape/kernel.js";
import { PriceTable } from "./market/price-table.js";
import type { Simulation } from "./simulation.js";
import type { Row } from "./tape/tape.js";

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
    const claims: Claim[] = [];
    for (const { claim } of this.#prices.legs()) claims.push(claim);
    const value = sumClaims(market, claims);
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
    tape.release(value);
    for (const account of Hd === Hdf[0] ? Hdf : [Hd, ...Hdf]) {
      for (const { profit, position } of account) {
        tape.release(profit);
        tape.release(position);
      }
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
        for (let schedule = 0; schedule < traces.length; schedule++) {
          this.#read(kernel, traces[schedule]!, schedule, step, first, count);
        }
      }
    }
    return traces;
  }

  /** Copies one step of the tile, which holds `count` paths from `first`, into a schedule's trace. */
  #read(
    kernel: Kernel,
    trace: Trace,
    schedule: number,
    step: number,
    first: number,
    count: number,
  ): void {
    const { market, notional, initialValue, paid } = this.simulation;
    const { rate, discount, value, Hd, Hdf } = this.#frames[step]!;
    const alone = Hd[schedule]!;
    const domestic = Hdf[0]![schedule]!;
    const foreign = Hdf[1]![schedule]!;
    for (let lane = 0; lane < count; lane++) {
      const at = (first + lane) * this.#frames.length + step;
      const domesticDiscount = kernel.value(discount.domestic, lane);
      const growth = notional / domesticDiscount;
      const profit = kernel.value(domestic.profit, lane) + kernel.value(foreign.profit, lane);
      trace.time[at] = market.grid.times[step]!;
      trace.rd[at] = market.meanRate.domestic[step]! + kernel.value(rate.domestic, lane);
      trace.rf[at] = market.meanRate.foreign[step]! + kernel.value(rate.foreign, lane);
      trace.Q[at] = kernel.value(discount.foreign, lane) / domesticDiscount;
      trace.G[at] = kernel.value(value, lane) + growth * kernel.value(paid, lane);
      trace.X_H0[at] = growth * initialValue;
      trace.X_Hd[at] = growth * (initialValue + kernel.value(alone.profit, lane));
      trace.X_Hdf[at] = growth * (initialValue + profit);
      trace.phiD_Hd[at] = notional * kernel.value(alone.position, lane);
      trace.phiD_Hdf[at] = notional * kernel.value(domestic.position, lane);
      trace.phiF_Hdf[at] = notional * kernel.value(foreign.position, lane);
    }
  }
}
