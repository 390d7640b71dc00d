import { Piscina } from "piscina";
import { InputError } from "../base/errors.js";
import { type Backtest, backtestOf } from "../compiler/backtest.js";
import type { Outcomes } from "../compiler/outcomes.js";
import type { SwitchingDraws } from "../compiler/switching.js";
import { packageFile } from "../store/package.js";
import type { Block, BlockResult, Executor, OnPreparing, Work } from "./blocks.js";
import { kernelModule } from "./kernel-module.js";
import type {
  BlockTask,
  Preparing,
  ReplayTask,
  Reply,
  SwitchingTask,
  Trial,
  TrialTask,
} from "./thread.js";

/** Enough that one slow block at the head of the order leaves no thread idle. */
const BLOCKS_PER_THREAD = 4;

/** The threads of this machine. */
export class Pool implements Executor {
  readonly capacity: number;
  readonly #piscina: Piscina;
  readonly #listeners = new Map<number, OnPreparing | undefined>();
  #tickets = 0;

  /** With few `tasks` in all, fewer threads start, and each takes only one task at a time. */
  constructor(workers: number, tasks = Infinity) {
    const threads = Math.min(workers, tasks);
    this.capacity = BLOCKS_PER_THREAD * threads;
    this.#piscina = new Piscina({
      filename: packageFile("dist/bin/thread.cjs"),
      execArgv: [],
      workerData: kernelModule(),
      minThreads: threads,
      maxThreads: threads,
      // A second task waits at the thread, which so never waits for the busy main one.
      concurrentTasksPerWorker: tasks > 2 * this.capacity ? 2 : 1,
      recordTiming: false,
      // Writing a tape makes short-lived objects only, for which V8 would set aside 48 MB a thread.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    // A thread that dies fails its task, which is where that is reported.
    this.#piscina.on("error", () => undefined);
    this.#piscina.on("message", ({ ticket, share }: Preparing) =>
      this.#listeners.get(ticket)?.(share),
    );
  }

  compute(block: Block, onPreparing?: OnPreparing): Promise<BlockResult> {
    return this.computeWork(String(block.scenarioIndex), block.scenario, block, onPreparing);
  }

  computeWork(
    key: string,
    scenario: Backtest,
    work: Work,
    onPreparing?: OnPreparing,
  ): Promise<BlockResult> {
    const { firstPath, paths, keepsErrors, tracedPaths } = work;
    const ticket = this.#tickets++;
    const backtest = backtestOf(scenario);
    const task: BlockTask = { key, ticket, backtest, firstPath, paths, keepsErrors, tracedPaths };
    this.#listeners.set(ticket, onPreparing);
    return this.#run<BlockResult>("block", task).finally(() => this.#listeners.delete(ticket));
  }

  trial(scenario: Backtest, paths: number, traced: boolean): Promise<Trial> {
    const task: TrialTask = { backtest: backtestOf(scenario), paths, traced };
    return this.#run("trial", task);
  }

  replay(task: ReplayTask): Promise<Outcomes> {
    return this.#run("replay", task);
  }

  switching(task: SwitchingTask): Promise<SwitchingDraws> {
    return this.#run("switching", task);
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }

  async #run<Result>(name: string, task: object): Promise<Result> {
    const reply = (await this.#piscina.run(task, { name })) as Reply<Result>;
    if ("refusal" in reply) throw new InputError(reply.refusal);
    return reply.result;
  }
}

/** Runs `work`, and leaves no thread or connection behind. */
export async function closing<E extends Executor, T>(
  executor: E,
  work: (executor: E) => Promise<T>,
): Promise<T> {
  try {
    return await work(executor);
  } finally {
    await executor.close();
  }
}
