import { totalSteps } from "../compiler/grid.js";
import { TRACE_COLUMNS } from "../compiler/trace.js";
import { hasCosts, HEDGES } from "../hedging/rules.js";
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
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;
const REPORT_BYTES = 5e5;
/** Of one row of each file. */
const ROW_BYTES = {
  error: 40,
  trace: 20 + DOUBLE_BYTES * TRACE_COLUMNS.length,
  summary: 1000,
  profile: 230,
  batches: 1060,
};
/** Of what one block keeps for one hedge. */
const TALLY_BYTES = { moments: 1000, mark: 1200, batches: 3000 };

function traceBytes(scenario: Scenario): number {
  const { tracedPaths, hedge, model } = scenario;
  const rows = tracedPaths * totalSteps(scenario) * hedge.rebalance.length;
  return rows * (ROW_BYTES.trace + DOUBLE_BYTES * model.factors.length);
}

function resultBytesOf(scenario: Scenario, writesErrors: boolean): number {
  const { maxPaths, hedge, profile = [] } = scenario;
  const errors = writesErrors ? maxPaths * ROW_BYTES.error : 0;
  const perHedge =
    ROW_BYTES.summary +
    profile.length * ROW_BYTES.profile +
    (hasCosts(hedge) ? ROW_BYTES.batches : 0);
  return hedge.rebalance.length * (errors + HEDGES.length * perHedge) + traceBytes(scenario);
}

function checkpointBytesOf(scenario: Scenario, writesErrors: boolean): number {
  const { maxPaths, hedge, profile = [] } = scenario;
  const errors = writesErrors ? maxPaths * DOUBLE_BYTES : 0;
  // A profile has the tails of the drawdown and of the funding, besides that of the error.
  const tails =
    (profile.length > 0 ? 3 : 1) * mostTailBytes(Math.min(blockPaths(scenario), maxPaths));
  const tally =
    TALLY_BYTES.moments +
    tails +
    profile.length * TALLY_BYTES.mark +
    (hasCosts(hedge) ? TALLY_BYTES.batches : 0);
  // H0 is the same at every frequency.
  const hedges = 1 + 2 * hedge.rebalance.length;
  return hedges * (errors + blockCount(scenario) * tally) + traceBytes(scenario);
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
  const resultBytes = REPORT_BYTES + sum((scenario) => resultBytesOf(scenario, writesErrors));
  const checkpointBytes = sum((scenario) => checkpointBytesOf(scenario, writesErrors));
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
