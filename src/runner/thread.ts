// What each thread of the pool runs.
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../base/errors.js";
import type { Backtest } from "../compiler/backtest.js";
import { Kernel } from "../compiler/tape/kernel.js";
import type { RealisedPath } from "../compiler/market/realised-step.js";
import { compile, errorsOf, type Outcomes, type Program, simulate } from "../compiler/outcomes.js";
import {
  type SwitchingDraws,
  type SwitchingRight,
  type SwitchingSampler,
  switchingSampler,
} from "../compiler/switching.js";
import { simulateAndTally } from "../statistics/block.js";
import type { BlockResult, Work } from "./blocks.js";

export interface BlockTask extends Work {
  /** Equal for tasks with the same backtest, so that its tape is written once. */
  readonly key: string;
  /** Tells this task's messages from those of the pool's others. */
  readonly ticket: number;
  readonly backtest: Backtest;
}

/** A thread's message while it writes a long tape. */
export interface Preparing {
  readonly ticket: number;
  readonly share: number;
}

export interface ReplayTask {
  readonly backtest: Backtest;
  readonly path: RealisedPath;
}

export interface SwitchingTask extends Pick<BlockTask, "key" | "firstPath" | "paths"> {
  readonly right: SwitchingRight;
}

export interface TrialTask {
  readonly backtest: Backtest;
  readonly paths: number;
  readonly traced: boolean;
}

/** What one backtest took in one thread. */
export interface Trial {
  readonly tapeSeconds: number;
  readonly pathSeconds: number;
  readonly tapeBytes: number;
}

/** An error loses its class on the way between threads, so a refusal travels as data. */
export type Reply<Result> = { readonly result: Result } | { readonly refusal: string };

/** A tape that is written sooner than this shows no progress of its own. */
const QUIET_MS = 1000;

const kernel = new Kernel(workerData as WebAssembly.Module);
let current: { readonly key: string; readonly program: Program } | undefined;
let sampler: { readonly key: string; readonly draw: SwitchingSampler } | undefined;

function reply<Result>(compute: () => Result): Reply<Result> {
  try {
    return { result: compute() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

function reporter(ticket: number): (share: number) => void {
  const quietUntil = performance.now() + QUIET_MS;
  return (share) => {
    if (performance.now() > quietUntil)
      parentPort!.postMessage({ ticket, share } satisfies Preparing);
  };
}

export function block(task: BlockTask): Reply<BlockResult> {
  return reply(() => {
    const { key, ticket, backtest, firstPath, paths, keepsErrors, tracedPaths } = task;
    const traced = tracedPaths > 0;
    if (current?.key !== key || traced || current.program.tracer) {
      current = { key, program: compile(backtest, { traced, onProgress: reporter(ticket) }) };
    }
    const { program } = current;
    const { outcomes, tallies } = simulateAndTally(kernel, program, backtest, firstPath, paths);
    return {
      tallies,
      errors: keepsErrors ? errorsOf(outcomes) : undefined,
      traces: program.tracer?.play(kernel, program.key, tracedPaths),
    };
  });
}

export function replay({ backtest, path }: ReplayTask): Reply<Outcomes> {
  return reply(() => simulate(kernel, compile(backtest, { history: path }), 0, 1));
}

export function switching({ key, right, firstPath, paths }: SwitchingTask): Reply<SwitchingDraws> {
  return reply(() => {
    if (sampler?.key !== key) sampler = { key, draw: switchingSampler(kernel, right) };
    return sampler.draw(firstPath, paths);
  });
}

/** Typed arrays and the kernel's memory, which hold the tape and its tables. The heap is mostly waste. */
function bytesInUse(): number {
  return process.memoryUsage().external;
}

export function trial({ backtest, paths, traced }: TrialTask): Reply<Trial> {
  return reply(() => {
    const bytesBefore = bytesInUse();
    const started = performance.now();
    const program = compile(backtest, { traced });
    const written = performance.now();
    // The room that a tape has not filled is never touched, but the kernel takes a copy of the rest.
    const { buffer, length } = program.tape.bytes;
    const tables = Math.max(0, bytesInUse() - bytesBefore - buffer.byteLength);
    simulateAndTally(kernel, program, backtest, 0, paths);
    current = { key: "trial", program };
    return {
      tapeSeconds: (written - started) / 1000,
      pathSeconds: (performance.now() - written) / 1000,
      tapeBytes: tables + 2 * length,
    };
  });
}
