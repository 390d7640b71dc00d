import { totalSteps } from "../compiler/grid.js";
import { TRACE_COLUMNS } from "../compiler/trace.js";
import { checkOptionNames } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { mostTailBytes } from "../statistics/tail.js";
import { blockCount, blockPaths } from "./blocks.js";
import { readWorkers } from "./read-workers.js";
import type { WorkerOptions } from "./options.js";
import { measureEffort } from "./trial.js";

/** What a run would take. Under a target error, these are for the cap on paths. */
export interface Estimate {
  readonly scenarios: number;
  readonly pathSteps: number;
  readonly workers: number;
  /** From a short trial on this machine. */
  readonly seconds: number;
  /** The part of `seconds` that goes into writing the scenarios' tapes, before any path is drawn. */
  readonly tapeSeconds: number;
  /** The memory that the longest tape takes, in all threads together. */
  readonly tapeBytes: number;
  readonly resultBytes: number;
  /** Needed as well, until the run has finished. */
  readonly checkpointBytes: number;
}

export interface EstimateOptions extends ScenarioOptions, Pick<WorkerOptions, "workers"> {}

/** Encoded, summed for their checks and flushed, on a local disk. */
const FILE_BYTES_PER_SECOND = 250e6;
const BYTES = {
  errorRow: 40,
  traceRow: 20 + 8 * TRACE_COLUMNS.length,
  summaryRow: 800,
  report: 5e5,
};

function bytesOf(scenario: Scenario, writesErrors: boolean): [result: number, checkpoint: number] {
  const { maxPaths, tracedPaths, hedge, model } = scenario;
  const schedules = hedge.rebalance.length;
  const series = 1 + 2 * schedules;
  const errorPaths = writesErrors ? maxPaths : 0;
  const traceRow = BYTES.traceRow + model.factors.length * Float64Array.BYTES_PER_ELEMENT;
  const traces = tracedPaths * totalSteps(scenario) * schedules * traceRow;
  const size = Math.min(blockPaths(scenario), maxPaths);
  const tails = Math.ceil(maxPaths / size) * mostTailBytes(size);
  return [
    schedules * (errorPaths * BYTES.errorRow + 3 * BYTES.summaryRow) + traces,
    series * (errorPaths * Float64Array.BYTES_PER_ELEMENT + tails) + traces,
  ];
}

export async function estimateStudy(
  { scenarios, writesErrors }: Study,
  options: EstimateOptions,
): Promise<Estimate> {
  const sum = (term: (scenario: Scenario) => number): number =>
    scenarios.reduce((total, scenario) => total + term(scenario), 0);
  const workers = readWorkers(options.workers);
  const threads = Math.min(workers, sum(blockCount));
  const { tapeSeconds, pathSeconds, tapeBytes } = await measureEffort(scenarios, threads);
  const resultBytes = BYTES.report + sum((scenario) => bytesOf(scenario, writesErrors)[0]);
  const checkpointBytes = sum((scenario) => bytesOf(scenario, writesErrors)[1]);
  // One thread writes all the files, and shares the cores with the others.
  const fileSeconds = (resultBytes + checkpointBytes) / FILE_BYTES_PER_SECOND;
  return {
    scenarios: scenarios.length,
    pathSteps: sum((scenario) => scenario.maxPaths * totalSteps(scenario)),
    workers,
    seconds: Math.max(fileSeconds, (tapeSeconds + pathSeconds + fileSeconds) / threads),
    tapeSeconds: tapeSeconds / threads,
    tapeBytes: Math.round(tapeBytes),
    resultBytes,
    checkpointBytes,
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
