import { totalSteps } from "../compiler/grid.js";
import { TRACE_COLUMNS } from "../compiler/trace.js";
import { checkOptionNames } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { mostTailBytes } from "../statistics/tail.js";
import { blockPaths } from "./blocks.js";
import { closing, Pool } from "./pool.js";
import { readWorkers } from "./read-workers.js";
import type { WorkerOptions } from "./options.js";

/** What a run would take. Under a target error, these are for the cap on paths. */
export interface Estimate {
  readonly scenarios: number;
  readonly pathSteps: number;
  readonly workers: number;
  /** From a short trial on this machine. */
  readonly seconds: number;
  readonly resultBytes: number;
  /** Needed as well, until the run has finished. */
  readonly checkpointBytes: number;
}

export interface EstimateOptions extends ScenarioOptions, Pick<WorkerOptions, "workers"> {}

const SAMPLED_SCENARIOS = 3;
const TRIAL_SHARE_OF_BLOCK = 1 / 4;
const BYTES = {
  errorRow: 40,
  traceRow: 20 + 8 * TRACE_COLUMNS.length,
  summaryRow: 800,
  report: 5e5,
};

function bytesOf(scenario: Scenario, writesErrors: boolean): [result: number, checkpoint: number] {
  const { maxPaths, tracedPaths, hedge } = scenario;
  const schedules = hedge.rebalance.length;
  const series = 1 + 2 * schedules;
  const errorPaths = writesErrors ? maxPaths : 0;
  const traces = tracedPaths * totalSteps(scenario) * schedules * BYTES.traceRow;
  const size = Math.min(blockPaths(scenario), maxPaths);
  const tails = Math.ceil(maxPaths / size) * mostTailBytes(size);
  return [
    schedules * (errorPaths * BYTES.errorRow + 3 * BYTES.summaryRow) + traces,
    series * (errorPaths * Float64Array.BYTES_PER_ELEMENT + tails) + traces,
  ];
}

/** Seconds to write a scenario's tape and for each path, per step, with every thread at work. */
async function trial(
  pool: Pool,
  workers: number,
  scenario: Scenario,
): Promise<{ setUp: number; perPath: number }> {
  const time = async (key: string, paths: number): Promise<number> => {
    const work = { firstPath: 0, paths, keepsErrors: true, tracedPaths: 0 };
    const start = performance.now();
    await Promise.all(
      Array.from({ length: workers }, () => pool.computeWork(key + scenario.name, scenario, work)),
    );
    return (performance.now() - start) / 1000 / workers / totalSteps(scenario);
  };
  const paths = blockPaths({ ...scenario, paths: 1 }) * TRIAL_SHARE_OF_BLOCK;
  await time("warm-up", paths);
  const setUp = await time("trial", 1);
  const fastest = Math.min(await time("trial", paths), await time("trial", paths));
  return { setUp, perPath: fastest / paths };
}

export async function estimateStudy(
  { scenarios, writesErrors }: Study,
  options: EstimateOptions,
): Promise<Estimate> {
  const workers = readWorkers(options.workers);
  const sum = (term: (scenario: Scenario) => number): number =>
    scenarios.reduce((total, scenario) => total + term(scenario), 0);
  const pathSteps = sum((scenario) => scenario.maxPaths * totalSteps(scenario));
  const count = Math.min(SAMPLED_SCENARIOS, scenarios.length);
  let seconds = 0;
  await closing(new Pool(workers, workers), async (pool) => {
    for (let sample = 0; sample < count; sample++) {
      const scenario = scenarios[Math.floor(((sample + 0.5) * scenarios.length) / count)]!;
      const { setUp, perPath } = await trial(pool, workers, scenario);
      seconds += (setUp * sum(totalSteps) + perPath * pathSteps) / count;
    }
  });
  return {
    scenarios: scenarios.length,
    pathSteps,
    workers,
    seconds,
    resultBytes: BYTES.report + sum((scenario) => bytesOf(scenario, writesErrors)[0]),
    checkpointBytes: sum((scenario) => bytesOf(scenario, writesErrors)[1]),
  };
}

/** The size of a run, and the time and disk that it would take here. It writes nothing. */
export async function estimate(
  scenario: ScenarioDocument,
  options: EstimateOptions = {},
): Promise<Estimate> {
  checkOptionNames(options, "set", "workers");
  return estimateStudy(readStudy(scenario, options), options);
}
