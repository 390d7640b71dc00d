import { ECONOMIES, type Economy } from "../model/model.js";
import type { Backtest } from "./backtest.js";
import type { Ledger } from "./ledgers/account.js";
import { Prices } from "./market/prices.js";
import type { Observer, Simulation } from "./simulation.js";
import type { Kernel } from "./tape/kernel.js";
import { type Row, type Scaled, ZERO } from "./tape/tape.js";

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
export interface Trace extends Readonly<Record<TraceColumn, Float64Array>> {
  /** The further factors by name, if there are any. `rd` and `rf` include them. */
  readonly factors?: Readonly<Record<string, Float64Array>>;
}

/** Where one step's figures stand when the tape has been played up to slot `end`. */
interface Frame {
  readonly end: number;
  /** By schedule: the rows of TRACE_COLUMNS, and then those of the further factors. */
  readonly rows: readonly (readonly Row[])[];
}

/** Follows a simulation step by step. */
export class Tracer implements Observer {
  readonly #frames: Frame[] = [];
  readonly #prices: Prices;

  constructor(
    private readonly simulation: Simulation,
    private readonly backtest: Backtest,
  ) {
    this.#prices = new Prices(simulation.market);
  }

  record(): void {
    const { simulation } = this;
    const { tape, market, hedger, notional, initialValue } = simulation;
    const temporary: Row[] = [];
    const keep = (row: Row): Row => (temporary.push(row), row);
    const combine = (constant: number, terms: readonly Scaled[]): Row =>
      keep(tape.combine(tape.allocate(), constant, terms));
    const wealth = (ledgers: readonly Ledger[]): Row =>
      keep(simulation.inCurrency([[keep(simulation.profit(ledgers)), 1]], initialValue));
    const position = (ledger: Ledger): Row =>
      combine(
        0,
        ledger.netPosition().map(([row, k]) => [row, k * notional]),
      );
    const rate = (economy: Economy): Row =>
      combine(
        market.pricer.mean[economy].rate(market.time),
        market.factorsMoving(economy).map(({ value }) => [value, 1]),
      );

    const { domestic, foreign } = market.rows;
    const shared = [
      combine(market.time, []),
      ...ECONOMIES.map(rate),
      keep(tape.quotient(tape.allocate(), 1, [], foreign.discount, domestic.discount)),
      keep(simulation.inCurrency([[keep(simulation.bookWorth(this.#prices)), 1]])),
      keep(simulation.inCurrency([], initialValue)),
    ];
    const factors = this.backtest.model.factors.map(
      (_, at) => market.factors.find(({ index }) => index === ECONOMIES.length + at)?.value ?? ZERO,
    );
    const rows = this.backtest.hedge.rebalance.map((_, schedule) => {
      const [Hd, Hdf] = [hedger.ledgers("Hd", schedule), hedger.ledgers("Hdf", schedule)];
      return [...shared, wealth(Hd), wealth(Hdf), ...[...Hd, ...Hdf].map(position), ...factors];
    });
    this.#frames.push({ end: tape.length, rows });
    for (const row of temporary) tape.release(row);
  }

  /** The first `paths` paths: one trace per rebalancing schedule. */
  play(kernel: Kernel, key: readonly bigint[], paths: number): Trace[] {
    const frames = this.#frames;
    const tables = frames[0]!.rows.map((rows) =>
      rows.map(() => new Float64Array(paths * frames.length)),
    );
    for (let first = 0; first < paths; first += kernel.tilePaths) {
      const count = Math.min(kernel.tilePaths, paths - first);
      kernel.start(key, first, count);
      frames.forEach(({ end, rows }, step) => {
        kernel.play(this.simulation.tape, frames[step - 1]?.end ?? 0, end);
        tables.forEach((columns, schedule) =>
          columns.forEach((values, column) => {
            const row = rows[schedule]![column]!;
            for (let lane = 0; lane < count; lane++) {
              values[(first + lane) * frames.length + step] = kernel.value(row, lane);
            }
          }),
        );
      });
    }
    return tables.map((columns) => this.#name(columns));
  }

  #name(columns: readonly Float64Array[]): Trace {
    const named = Object.fromEntries(TRACE_COLUMNS.map((name, at) => [name, columns[at]!]));
    const further = this.backtest.model.factors.map(
      ({ name }, at) => [name, columns[TRACE_COLUMNS.length + at]!] as const,
    );
    const factors = further.length > 0 && { factors: Object.fromEntries(further) };
    return { ...(named as Record<TraceColumn, Float64Array>), ...factors };
  }
}
