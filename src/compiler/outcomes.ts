import type { Backtest, Hedge } from "./backtest.js";
import type { Activity } from "./ledgers/desk.js";
import { type Kernel, keyFromSeed } from "./tape/kernel.js";
import { Simulation, type SimulationOptions } from "./simulation.js";
import type { Row, Scaled, Tape } from "./tape/tape.js";
import { Tracer } from "./trace.js";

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

/** Each hedge's error on each path, for every rebalancing schedule. */
export type Errors = readonly Readonly<Record<Hedge, Float64Array>>[];

export function errorsOf(outcomes: Outcomes): Errors {
  return outcomes.map(({ H0, Hd, Hdf }) => ({ H0: H0.error, Hd: Hd.error, Hdf: Hdf.error }));
}

/** A backtest made ready for the kernel: its tape, and the rows that hold the results. */
export interface Program {
  readonly tape: Tape;
  readonly key: readonly bigint[];
  readonly outcomes: Outcomes<Row>;
  readonly tracer: Tracer | undefined;
  /** Kept alive, or V8 forgets the writers' shapes and compiles their code again for the next tape. */
  readonly simulation: Simulation;
}

export function compile(backtest: Backtest, options: SimulationOptions = {}): Program {
  const simulation = new Simulation(backtest, options);
  const tracer = options.traced ? new Tracer(simulation, backtest) : undefined;
  const { tape, hedger } = simulation.run(() => tracer?.record());
  const outcome = (hedge: Hedge, schedule: number): Outcome<Row> => {
    const ledgers = hedger.ledgers(hedge, schedule);
    const error = simulation.error(ledgers);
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
  const H0 = { error: simulation.error([]) };
  const outcomes = backtest.hedge.rebalance.map((_, schedule) => ({
    H0,
    Hd: outcome("Hd", schedule),
    Hdf: outcome("Hdf", schedule),
  }));
  return { tape, key: keyFromSeed(backtest.seed), outcomes, tracer, simulation };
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

  fill(kernel, { tape, key }, firstPath, paths, columns);
  return results;
}

/** Plays the tape tile by tile, and copies each row's values into its column. */
function fill(
  kernel: Kernel,
  { tape, key }: Pick<Program, "tape" | "key">,
  firstPath: number,
  paths: number,
  columns: ReadonlyMap<Row, Float64Array>,
): void {
  for (let done = 0; done < paths; done += kernel.tilePaths) {
    const count = Math.min(kernel.tilePaths, paths - done);
    kernel.start(key, firstPath + done, count);
    kernel.play(tape);
    for (const [row, values] of columns) values.set(kernel.row(row, count), done);
  }
}

/**
 * Draws the book's cash flows, discounted to time 0. Steps are exact and nothing is hedged,
 * so the grid needs nothing finer than the swap's own dates.
 */
export function payoffSampler(
  kernel: Kernel,
  backtest: Backtest,
): (firstPath: number, paths: number) => Float64Array {
  const hedge = { ...backtest.hedge, rebalance: [], futures: "matched" } as const;
  const { tape, paid, notional } = new Simulation({ ...backtest, hedge, stepsPerYear: 1 }).run();
  const row = tape.combine(paid, 0, [[paid, notional]]);
  const key = keyFromSeed(backtest.seed);
  return (firstPath, paths) => {
    const payoffs = new Float64Array(paths);
    fill(kernel, { tape, key }, firstPath, paths, new Map([[row, payoffs]]));
    return payoffs;
  };
}
