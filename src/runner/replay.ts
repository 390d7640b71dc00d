import { dayNumber } from "../calendar/dates.js";
import type { HistoryInput } from "../history/align-history.js";
import { totalSteps } from "../compiler/grid.js";
import { errorsOf, type Outcomes } from "../compiler/outcomes.js";
import type { TradedInput } from "../history/traded/align-traded.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import type { ResultFiles, Tables } from "../store/result-files.js";
import { ResultFolder } from "../store/result-folder.js";
import { withScenarioIndex } from "../store/scenario-index.js";
import { HISTOGRAM_SCENARIOS } from "../studies/histograms.js";
import { analyse, type Results } from "../studies/results.js";
import type { SummaryRow } from "../studies/summary.js";
import {
  describeReplay,
  joinWindows,
  summariseWindows,
  type WindowRow,
  windowRows,
} from "../studies/windows.js";
import { inOrder } from "./blocks.js";
import {
  OUTPUT_OPTIONS,
  type OutputOptions,
  TASK_OPTIONS,
  type TaskOptions,
  type WorkerOptions,
} from "./options.js";
import { closing, Pool } from "./pool.js";
import { predict } from "./predict.js";
import { readWorkers } from "./read-workers.js";
import { RunRecord } from "./record.js";
import { type Plan, planReplay, QUOTE_OPTIONS } from "./replay-plans.js";

export interface ReplayOptions
  extends HistoryInput, ScenarioOptions, WorkerOptions, OutputOptions {}

/** With curves, a study with no foreign exposure needs no foreign files. */
export interface CurveReplayOptions
  extends TradedInput, ScenarioOptions, WorkerOptions, OutputOptions {}

/** In `summary`, `paths` counts the windows, and standard errors allow for their overlap or are null. */
export interface ReplayResults extends Results {
  readonly windows: readonly WindowRow[];
  /** The summary of the model's own paths: from the windows' curves, or else the scenario's rates. */
  readonly simulated: readonly SummaryRow[];
}

interface Replayed extends Tables {
  readonly simulated: readonly SummaryRow[];
  readonly windows: readonly WindowRow[];
}

async function replayWindows(
  plans: readonly Plan[],
  pool: Pool,
  { signal, onProgress }: TaskOptions,
  files?: ResultFiles,
): Promise<Replayed> {
  const total = plans.reduce(
    (sum, { scenario, starts }) => sum + totalSteps(scenario) * starts.length,
    0,
  );
  let done = 0;
  const parts: Replayed[] = [];
  for (const [index, { scenario, starts, length, outcomesFrom, backtestFrom }] of plans.entries()) {
    const each: Outcomes[] = [];
    const replayFrom = (start: string): Promise<Outcomes> => outcomesFrom(start, pool);
    for await (const [, outcomes] of inOrder(
      starts.values(),
      replayFrom,
      () => pool.capacity,
      signal,
    )) {
      each.push(outcomes);
      onProgress?.({ done: (done += totalSteps(scenario)), total, restored: 0 });
    }
    const outcomes = joinWindows(each);
    files?.addErrors(index, 0, errorsOf(outcomes), starts);
    const predicted = await predict(scenario, starts, backtestFrom, pool, signal);
    parts.push({
      summary: summariseWindows(scenario, outcomes, {
        starts: starts.map((date) => dayNumber(date)),
        length,
      }),
      windows: windowRows(scenario, starts, outcomes),
      simulated: predicted.summary,
      histograms: index < HISTOGRAM_SCENARIOS ? predicted.histograms : [],
    });
  }
  const names = plans.map(({ scenario }) => scenario.name);
  return {
    summary: withScenarioIndex(
      parts.flatMap(({ summary }) => summary),
      names,
    ),
    windows: withScenarioIndex(
      parts.flatMap(({ windows }) => windows),
      names,
    ),
    simulated: withScenarioIndex(
      parts.flatMap(({ simulated }) => simulated),
      names,
    ),
    histograms: parts.flatMap(({ histograms }) => histograms),
  };
}

export async function replayStudy(
  study: Study,
  options: CurveReplayOptions,
): Promise<ReplayResults> {
  const { plans, source } = planReplay(study, options);
  const { summary, windows, simulated } = await closing(
    new Pool(readWorkers(options.workers)),
    async (pool) => {
      if (options.out === undefined) return replayWindows(plans, pool, options);
      return ResultFolder.use(options.out, async (folder) => {
        await folder.claim(options.force);
        const record = new RunRecord(study, { replay: source });
        return record.write(folder, (files) => replayWindows(plans, pool, options, files));
      });
    },
  );
  const results = analyse(study, summary, { isReplay: true });
  const [, ...caveats] = describeReplay(source);
  return { ...results, warnings: [...results.warnings, ...caveats], windows, simulated };
}

/** Runs the scenario's hedges over realised history, one window for each start date. */
export function replay(scenario: ScenarioDocument, options: ReplayOptions): Promise<ReplayResults>;
export function replay(
  scenario: ScenarioDocument,
  options: CurveReplayOptions,
): Promise<ReplayResults>;
export async function replay(
  scenario: ScenarioDocument,
  options: CurveReplayOptions,
): Promise<ReplayResults> {
  const history = ["domestic", "foreign", "fx", "from", "to", "fxQuote", ...QUOTE_OPTIONS] as const;
  checkOptionNames(options, ...history, ...TASK_OPTIONS, ...OUTPUT_OPTIONS, "set", "workers");
  return replayStudy(readStudy(scenario, options), options);
}
