import type { Economy } from "../model/model.js";
import type { Ledger } from "./account.js";
import type { Backtest } from "./backtest.js";
import { sumClaims } from "./claim-sums.js";
import { type Kernel, keyFromSeed } from "./kernel.js";
import { PriceTable } from "./price-table.js";
import { Simulation } from "./simulation.js";
import type { Row, Scaled } from "./tape.js";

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
export type Trace<Values = Float64Array> = Readonly<Record<TraceColumn, Values>>;

/** Rows that hold one step's figures, for each schedule, when the tape has reached `end`. */
interface Frame {
  readonly end: number;
  readonly rows: readonly Trace<Row>[];
}

function writeFrame(simulation: Simulation, backtest: Backtest, prices: PriceTable): Frame {
  const { tape, market, hedger, notional } = simulation;
  const fresh = (constant: number, terms: readonly Scaled[]): Row =>
    tape.combine(tape.allocate(), constant, terms);
  const rate = (economy: Economy): Row =>
    fresh(market.meanRate[economy][market.step]!, [[market.rows[economy].rate, 1]]);
  const position = (ledger: Ledger | undefined): Row => {
    const over = market.step === market.grid.times.length - 1;
    const terms = over ? [] : (ledger?.portfolio?.netPosition() ?? []);
    return fresh(
      0,
      terms.map(([row, k]) => [row, k * notional]),
    );
  };

  const { discount } = market.rows.domestic;
  const claims = prices.legs().map(({ claim }) => claim);
  const value = sumClaims(market, claims, discount);
  const shared = {
    time: fresh(market.time, []),
    rd: rate("domestic"),
    rf: rate("foreign"),
    Q: tape.divide(tape.allocate(), market.rows.foreign.discount, discount),
    G: simulation.inCurrency([
      [value, 1 / notional],
      [simulation.paid, 1],
    ]),
    X_H0: simulation.wealth([]),
  };
  const rows = backtest.hedge.rebalance.map((_, schedule) => {
    const Hd = hedger.ledgers("Hd", schedule);
    const Hdf = hedger.ledgers("Hdf", schedule);
    return {
      ...shared,
      X_Hd: simulation.wealth(Hd),
      X_Hdf: simulation.wealth(Hdf),
      phiD_Hd: position(Hd[0]),
      phiD_Hdf: position(Hdf[0]),
      phiF_Hdf: position(Hdf[1]),
    };
  });
  tape.release(new Set([value, ...rows.flatMap((frame) => Object.values(frame))]));
  return { end: tape.length, rows };
}

/** The first `paths` paths of the backtest, step by step: one trace per rebalancing schedule. */
export function trace(kernel: Kernel, backtest: Backtest, paths: number): Trace[] {
  const simulation = new Simulation(backtest, { traced: true });
  const { times } = simulation.market.grid;
  const prices = new PriceTable(simulation.market, backtest, [...times.keys()]);
  const frames: Frame[] = [];
  simulation.run(() => frames.push(writeFrame(simulation, backtest, prices)));

  const traces = backtest.hedge.rebalance.map(() => {
    const columns = TRACE_COLUMNS.map((name) => [name, new Float64Array(paths * times.length)]);
    return Object.fromEntries(columns) as Trace;
  });
  const key = keyFromSeed(backtest.seed);
  for (let first = 0; first < paths; first += kernel.tilePaths) {
    const count = Math.min(kernel.tilePaths, paths - first);
    kernel.start(key, first, count);
    frames.forEach(({ end, rows }, step) => {
      kernel.play(simulation.tape, frames[step - 1]?.end ?? 0, end);
      traces.forEach((columns, schedule) => {
        for (const name of TRACE_COLUMNS) {
          const values = kernel.row(rows[schedule]![name], count);
          for (let lane = 0; lane < count; lane++) {
            columns[name][(first + lane) * times.length + step] = values[lane]!;
          }
        }
      });
    });
  }
  return traces;
}
