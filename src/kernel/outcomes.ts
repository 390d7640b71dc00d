import type { Backtest, Hedge } from "./backtest.js";
import type { Activity } from "./desk.js";
import { type Kernel, keyFromSeed } from "./kernel.js";
import type { History } from "./market-rows.js";
import { Simulation } from "./simulation.js";
import type { Row, Scaled, Tape } from "./tape.js";

/** How a hedge traded, on each path. Positions and turnover are in contracts. */
export interface Trading<Values = Float64Array> {
  /** In domestic currency, financed to maturity. */
  readonly cost: Values;
  readonly turnover: Values;
  readonly trades: Values;
  /** One per strip of futures. */
  readonly largestPositions: readonly Values[];
}

export interface Outcome<Values = Float64Array> {
  /** X − G at maturity, in domestic currency. */
  readonly error: Values;
  /** Missing where the ledger does not follow single contracts. */
  readonly trading?: Trading<Values>;
}

/** One entry per rebalancing schedule. */
export type Outcomes<Values = Float64Array> = readonly Readonly<Record<Hedge, Outcome<Values>>>[];

/** A backtest made ready for the kernel: its tape, and the rows that hold the results. */
export interface Program {
  readonly tape: Tape;
  readonly key: readonly bigint[];
  readonly outcomes: Outcomes<Row>;
}

export function compile(backtest: Backtest, history?: History): Program {
  const simulation = new Simulation(backtest, { history }).run();
  const { tape, hedger, paid } = simulation;
  const outcome = (hedge: Hedge, schedule: number): Outcome<Row> => {
    const ledgers = hedger.ledgers(hedge, schedule);
    const error = simulation.wealth(ledgers, [paid]);
    if (ledgers.some(({ desk }) => !desk)) return { error };
    const all = (name: keyof Activity): Scaled[] =>
      ledgers.map(({ desk }) => [desk!.activity[name], 1]);
    const trading = {
      cost: simulation.inCurrency(all("cost")),
      turnover: tape.combine(tape.allocate(), 0, all("turnover")),
      trades: tape.combine(tape.allocate(), 0, all("trades")),
      largestPositions: all("largest").map(([row]) => row),
    };
    return { error, trading };
  };
  const H0 = { error: simulation.wealth([], [paid]) };
  const outcomes = backtest.hedge.rebalance.map((_, schedule) => ({
    H0,
    Hd: outcome("Hd", schedule),
    Hdf: outcome("Hdf", schedule),
  }));
  return { tape, key: keyFromSeed(backtest.seed), outcomes };
}

export function simulate(
  kernel: Kernel,
  { tape, key, outcomes }: Program,
  firstPath: number,
  paths: number,
): Outcomes {
  const columns = new Map<Row, Float64Array>();
  const column = (row: Row): Float64Array => {
    if (!columns.has(row)) columns.set(row, new Float64Array(paths));
    return columns.get(row)!;
  };
  const columnsOf = ({ error, trading }: Outcome<Row>): Outcome => ({
    error: column(error),
    trading: trading && {
      cost: column(trading.cost),
      turnover: column(trading.turnover),
      trades: column(trading.trades),
      largestPositions: trading.largestPositions.map(column),
    },
  });
  const results = outcomes.map(({ H0, Hd, Hdf }) => ({
    H0: columnsOf(H0),
    Hd: columnsOf(Hd),
    Hdf: columnsOf(Hdf),
  }));

  for (let done = 0; done < paths; done += kernel.tilePaths) {
    kernel.seed(key, firstPath + done);
    kernel.play(tape);
    const count = Math.min(kernel.tilePaths, paths - done);
    for (const [row, values] of columns) values.set(kernel.row(row, count), done);
  }
  return results;
}
