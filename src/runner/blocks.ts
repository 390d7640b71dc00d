import { totalSteps } from "../compiler/grid.js";
import type { Errors } from "../compiler/outcomes.js";
import type { Trace } from "../compiler/trace.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import type { Tallies } from "../statistics/tally.js";
import { HISTOGRAM_PATHS, HISTOGRAM_SCENARIOS } from "../studies/histograms.js";

/** What to compute of a backtest. The result is a pure function of the two. */
export interface Work {
  readonly firstPath: number;
  readonly paths: number;
  readonly keepsErrors: boolean;
  readonly tracedPaths: number;
}

/** The unit of work, of recovery and of distribution. */
export interface Block extends Work {
  /** Unique within a study. */
  readonly id: string;
  readonly scenarioIndex: number;
  readonly scenario: Scenario;
  readonly pathSteps: number;
}

export interface BlockResult {
  readonly tallies: Tallies;
  readonly errors: Errors | undefined;
  readonly traces: readonly Trace[] | undefined;
}

/** Told how much of a tape is written, from 0 to 1, if that is taking long. */
export type OnPreparing = (share: number) => void;

/** Where finished blocks come from: threads, a queue, a checkpoint or shards. */
export interface BlockSource {
  /** How many blocks should be under way to keep it busy. */
  readonly capacity: number;
  compute(block: Block, onPreparing?: OnPreparing): Promise<BlockResult>;
  /** Whether an earlier run has computed the block. */
  isSaved?(block: Block): boolean;
  /** Puts every block that it has computed on disk. */
  save?(): Promise<void>;
}

/** Computes blocks, here or elsewhere. */
export interface Executor extends BlockSource {
  close(): Promise<void>;
}

/** About a tenth of a second. */
const PATH_STEPS_PER_BLOCK = 2 ** 22;
export const MOST_BLOCK_PATHS = 2 ** 15;
const FEWEST_BLOCK_PATHS = 2 ** 9;

/** From about five minutes of one thread, blocks are larger, so that one run can feed more threads. */
const LARGE = { pathSteps: 2 ** 34, blockFactor: 4 };

/** Depends on the scenario alone, never on how it is run. */
export function blockPaths(
  scenario: Pick<Scenario, "swaps" | "horizon" | "stepsPerYear" | "paths">,
): number {
  const steps = totalSteps(scenario);
  const factor = scenario.paths * steps >= LARGE.pathSteps ? LARGE.blockFactor : 1;
  const size = factor * 2 ** Math.round(Math.log2(PATH_STEPS_PER_BLOCK / steps));
  return Math.min(MOST_BLOCK_PATHS, Math.max(FEWEST_BLOCK_PATHS, size));
}

export function blockCount(scenario: Scenario): number {
  return Math.ceil(scenario.maxPaths / blockPaths(scenario));
}

/** A study's blocks in order. A scenario's stop coming once `isSettled` says that it has enough. */
export function* blocksOf(
  { scenarios, writesErrors }: Study,
  isSettled: (scenarioIndex: number) => boolean = () => false,
): Generator<Block> {
  for (const [scenarioIndex, scenario] of scenarios.entries()) {
    const size = blockPaths(scenario);
    const steps = totalSteps(scenario);
    for (let firstPath = 0; firstPath < scenario.maxPaths; firstPath += size) {
      if (isSettled(scenarioIndex)) break;
      const paths = Math.min(size, scenario.maxPaths - firstPath);
      yield {
        id: `${scenarioIndex}-${firstPath / size}`,
        scenarioIndex,
        scenario,
        firstPath,
        paths,
        pathSteps: paths * steps,
        keepsErrors: writesErrors || isInHistogram({ scenarioIndex, firstPath }),
        tracedPaths: firstPath === 0 ? scenario.tracedPaths : 0,
      };
    }
  }
}

/** For a run of which only the summary is wanted. */
export function withoutPathOutput(study: Study): Study {
  const scenarios = study.scenarios.map((scenario) => ({ ...scenario, tracedPaths: 0 }));
  return { ...study, scenarios, writesErrors: false };
}

export function isInHistogram(block: Pick<Block, "scenarioIndex" | "firstPath">): boolean {
  return block.scenarioIndex < HISTOGRAM_SCENARIOS && block.firstPath < HISTOGRAM_PATHS;
}

/** Keeps `capacity()` items under way, and yields them in the order given whenever they finish. */
export async function* inOrder<Item, Result>(
  items: Iterator<Item>,
  start: (item: Item) => Promise<Result>,
  capacity: () => number,
  signal?: AbortSignal,
): AsyncGenerator<[Item, Result]> {
  const underWay: [Item, Promise<Result>][] = [];
  let interrupt: (reason: unknown) => void = () => undefined;
  const onAbort = (): void => interrupt(signal!.reason);
  signal?.addEventListener("abort", onAbort);
  try {
    while (true) {
      signal?.throwIfAborted();
      while (underWay.length < capacity()) {
        const next = items.next();
        if (next.done) break;
        const result = start(next.value);
        // Its failure is reported when its turn comes.
        result.catch(() => undefined);
        underWay.push([next.value, result]);
      }
      const first = underWay.shift();
      if (!first) return;
      const result = await new Promise<Result>((resolve, reject) => {
        interrupt = reject;
        first[1].then(resolve, reject);
      });
      yield [first[0], result];
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}
