import { Piscina } from "piscina";
import { InputError } from "../base/errors.js";
import type { Backtest } from "../compiler/backtest.js";
import type { Outcomes } from "../compiler/outcomes.js";
import { packageFile } from "../store/package.js";
import type { Block, BlockResult, Executor, Work } from "./blocks.js";
import { kernelModule } from "./kernel-module.js";
import type { BlockTask, ReplayTask, Reply, Trial, TrialTask } from "./thread.js";

/** Enough that one slow block at the head of the order leaves no thread idle. */
const BLOCKS_PER_THREAD = 4;

/** The threads of this machine. */
export class Pool implements Executor {
  readonly capacity: number;
  readonly #piscina: Piscina;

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
  }

  compute(block: Block): Promise<BlockResult> {
    return this.computeWork(String(block.scenarioIndex), block.scenario, block);
  }

  computeWork(key: string, scenario: Backtest, work: Work): Promise<BlockResult> {
    const { model, collateral, swaps, hedge, stepsPerYear, seed } = scenario;
    const { firstPath, paths, keepsErrors, tracedPaths } = work;
    const backtest = { model, collateral, swaps, hedge, stepsPerYear, seed };
    const task: BlockTask = { key, backtest, firstPath, paths, keepsErrors, tracedPaths };
    return this.#run("block", task);
  }

  trial(scenario: Backtest, paths: number, traced: boolean): Promise<Trial> {
    const task: TrialTask = { backtest: scenario, paths, traced };
    return this.#run("trial", task);
  }

  replay(task: ReplayTask): Promise<Outcomes> {
    return this.#run("replay", task);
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
