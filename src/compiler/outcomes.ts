import type { Hedge } from "../hedging/rules.js";
import type { Backtest } from "./backtest.js";
import { Controls } from "./controls/controls.js";
import type { Activity } from "./ledgers/desk.js";
import { type OnMark, Profiler } from "./profile.js";
import { Simulation, type SimulationOptions } from "./simulation.js";
import { type Kernel, keyFromSeed } from "./tape/kernel.js";
import type { Row, Scaled, Tape } from "./tape/tape.js";
import { Tracer } from "./trace.js";

/** How a hedge traded, on each path. Positions and turnover are in contracts. */
export interface Trading<Values = Float64Array> {
  /** In domestic currency, financed to the end. */
  readonly cost: Values;
  readonly turnover: Values;
  readonly trades: Values;
  /** One per strip of futures. */
  readonly largestPositions: readonly Values[];
}

export interface Outcome<Values = Float64Array> {
  /** X − G at the end, in domestic currency. */
  readonly error: Values;
  /** Missing where the ledger does not follow single contracts. */
  readonly trading?: Trading<Values>;
  /** Under `controlVariates`: variates with a mean of exactly zero that explain the error's square. */
  readonly controls?: readonly Values[];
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
  readonly profiler: Profiler | undefined;
  /** Kept alive, or V8 forgets the writers' shapes and compiles their code again for the next tape. */
  readonly simulation: Simulation;
}

export function compile(backtest: Backtest, options: SimulationOptions = {}): Program {
  const simulation = new Simulation(backtest, options);
  const tracer = options.traced ? new Tracer(simulation, backtest) : undefined;
  const isDrawn = !options.history;
  const profiler = isDrawn && backtest.profile ? new Profiler(simulation, backtest) : undefined;
  const controller =
    isDrawn && backtest.controlVariates ? new Controls(simulation, backtest) : undefined;
  const observers = [controller, profiler, tracer].filter((each) => each !== undefined);
  const { tape, hedger, initialValue } = simulation.run(observers);

  const worth = simulation.bookWorth();
  const outcome = (hedge: Hedge, schedule: number): Outcome<Row> => {
    const ledgers = hedger.ledgers(hedge, schedule);
    const terms: Scaled[] = [
      [simulation.profit(ledgers), 1],
      [worth, -1],
    ];
    const error = simulation.inCurrency(terms, initialValue);
    const controls = controller?.variates(hedge, schedule);
    if (!ledgers[0]?.desk) return { error, controls };
    const all = (name: keyof Activity): Scaled[] =>
      ledgers.map(({ desk }) => [desk!.activity[name], 1]);
    const trading = {
      cost: simulation.inCurrency(all("cost")),
      turnover: tape.combine(tape.allocate(), 0, all("turnover")),
      trades: tape.combine(tape.allocate(), 0, all("trades")),
      largestPositions: all("largest").map(([row]) => row),
    };
    return { error, trading, controls };
  };
  const H0 = outcome("H0", 0);
  const outcomes = backtest.hedge.rebalance.map((_, schedule) => ({
    H0,
    Hd: outcome("Hd", schedule),
    Hdf: outcome("Hdf", schedule),
  }));
  return { tape, key: keyFromSeed(backtest.seed), outcomes, tracer, profiler, simulation };
}

/** `onMark` sees each tile of paths at each mark of the profile, in order. */
export function simulate(
  kernel: Kernel,
  { tape, key, outcomes, profiler }: Program,
  firstPath: number,
  paths: number,
  onMark?: OnMark,
): Outcomes {
  const columns = new Map<Row, Float64Array>();
  const column = (row: Row): Float64Array => {
    if (!columns.has(row)) columns.set(row, new Float64Array(paths));
    return columns.get(row)!;
  };
  const columnsOf = ({ error, trading, controls }: Outcome<Row>): Outcome => ({
    error: column(error),
    trading: trading && {
      cost: column(trading.cost),
      turnover: column(trading.turnover),
      trades: column(trading.trades),
      largestPositions: trading.largestPositions.map(column),
    },
    ...(controls && { controls: controls.map(column) }),
  });
  const results = outcomes.map(({ H0, Hd, Hdf }) => ({
    H0: columnsOf(H0),
    Hd: columnsOf(Hd),
    Hdf: columnsOf(Hdf),
  }));

  const play = (count: number): void =>
    profiler && onMark ? profiler.play(kernel, count, onMark) : kernel.play(tape);
  fill(kernel, key, play, firstPath, paths, columns);
  return results;
}

/** Plays a tape tile by tile, and copies each row's values into its column. */
export function fill(
  kernel: Kernel,
  key: Program["key"],
  play: (paths: number) => void,
  firstPath: number,
  paths: number,
  columns: ReadonlyMap<Row, Float64Array>,
): void {
  for (let done = 0; done < paths; done += kernel.tilePaths) {
    const count = Math.min(kernel.tilePaths, paths - done);
    kernel.start(key, firstPath + done, count);
    play(count);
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
  const hedge = { ...backtest.hedge, aim: "replicate", rebalance: [], futures: "matched" } as const;
  const whole = { ...backtest, hedge, stepsPerYear: 1, horizon: undefined };
  const { tape, paid, notional } = new Simulation(whole).run();
  const row = tape.combine(paid, 0, [[paid, notional]]);
  const key = keyFromSeed(backtest.seed);
  return (firstPath, paths) => {
    const payoffs = new Float64Array(paths);
    fill(kernel, key, () => kernel.play(tape), firstPath, paths, new Map([[row, payoffs]]));
    return payoffs;
  };
}
