// What each thread of the pool runs.
import { workerData } from "node:worker_threads";
import { InputError } from "../base/errors.js";
import type { Backtest } from "../compiler/backtest.js";
import { Kernel } from "../compiler/tape/kernel.js";
import type { RealisedPath } from "../compiler/market/market-rows.js";
import { compile, errorsOf, type Outcomes, type Program, simulate } from "../compiler/outcomes.js";
import { tally } from "../statistics/tally.js";
import type { BlockResult, Work } from "./blocks.js";

export interface BlockTask extends Work {
  /** Equal for tasks with the same backtest, so that its tape is written once. */
  readonly key: string;
  readonly backtest: Backtest;
}

export interface ReplayTask {
  readonly backtest: Backtest;
  readonly path: RealisedPath;
}

/** An error loses its class on the way between threads, so a refusal travels as data. */
export type Reply<Result> = { readonly result: Result } | { readonly refusal: string };

const kernel = new Kernel(workerData as WebAssembly.Module);
let current: { readonly key: string; readonly program: Program } | undefined;

function reply<Result>(compute: () => Result): Reply<Result> {
  try {
    return { result: compute() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export function block(task: BlockTask): Reply<BlockResult> {
  return reply(() => {
    const { key, backtest, firstPath, paths, keepsErrors, tracedPaths } = task;
    const traced = tracedPaths > 0;
    if (current?.key !== key || traced || current.program.tracer) {
      current = { key, program: compile(backtest, { traced }) };
    }
    const { program } = current;
    const outcomes = simulate(kernel, program, firstPath, paths);
    return {
      tallies: tally(outcomes),
      errors: keepsErrors ? errorsOf(outcomes) : undefined,
      traces: program.tracer?.play(kernel, program.key, tracedPaths),
    };
  });
}

export function replay({ backtest, path }: ReplayTask): Reply<Outcomes> {
  return reply(() => simulate(kernel, compile(backtest, { history: path }), 0, 1));
}
