import { alignHistory, type History, type HistoryInput } from "../history/align-history.js";
import { startDates, windowFrom } from "../history/windows.js";
import { totalSteps } from "../compiler/grid.js";
import { errorsOf, type Outcomes } from "../compiler/outcomes.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import type { ResultFiles, Tables } from "../store/result-files.js";
import { ResultFolder } from "../store/result-folder.js";
import { HISTOGRAM_PATHS } from "../studies/histograms.js";
import { analyse, type Results } from "../studies/results.js";
import type { SummaryRow } from "../studies/summary.js";
import {
  joinWindows,
  REPLAY_CAVEATS,
  summariseWindows,
  type WindowRow,
  windowRows,
} from "../studies/windows.js";
import { inOrder, withoutPathOutput } from "./blocks.js";
import { collect } from "./collect.js";
import { closing, Pool } from "./pool.js";
import { readWorkers } from "./read-workers.js";
import {
  OUTPUT_OPTIONS,
  type OutputOptions,
  TASK_OPTIONS,
  type TaskOptions,
  type WorkerOptions,
} from "./options.js";
import { RunRecord } from "./record.js";

export interface ReplayOptions
  extends HistoryInput, ScenarioOptions, WorkerOptions, OutputOptions {}

/** In `summary`, `paths` counts the windows, and every standard error is null. */
export interface ReplayResults extends Results {
  readonly windows: readonly WindowRow[];
  /** The summary of the model's own paths, from the scenario's initial rates. */
  readonly simulated: readonly SummaryRow[];
}

/** Enough simulated paths to draw beside history, and nothing written per path. */
function forComparison(study: Study): Study {
  const scenarios = study.scenarios.map((scenario) => {
    const paths = Math.min(scenario.paths, HISTOGRAM_PATHS);
    return { ...scenario, paths, maxPaths: paths, targetError: undefined };
  });
  return withoutPathOutput({ ...study, scenarios });
}

interface Replayed extends Required<Tables> {
  readonly windows: readonly WindowRow[];
}

async function replayWindows(
  study: Study,
  history: History,
  starts: readonly string[][],
  pool: Pool,
  { signal, onProgress }: TaskOptions,
  files?: ResultFiles,
): Promise<Replayed> {
  const total = study.scenarios.reduce(
    (sum, each, index) => sum + totalSteps(each) * starts[index]!.length,
    0,
  );
  let done = 0;
  const summary: SummaryRow[] = [];
  const windows: WindowRow[][] = [];
  for (const [index, scenario] of study.scenarios.entries()) {
    const dates = starts[index]!;
    const replayFrom = (start: string): Promise<Outcomes> =>
      pool.replay(windowFrom(scenario, history, start));
    const each: Outcomes[] = [];
    for await (const [, outcomes] of inOrder(
      dates.values(),
      replayFrom,
      () => pool.capacity,
      signal,
    )) {
      each.push(outcomes);
      onProgress?.({ done: (done += totalSteps(scenario)), total, restored: 0 });
    }
    const outcomes = joinWindows(each);
    summary.push(...summariseWindows(scenario, outcomes));
    windows.push(windowRows(scenario, dates, outcomes));
    files?.addErrors(index, 0, errorsOf(outcomes), dates);
  }
  const { summary: simulated, histograms } = await collect(forComparison(study), pool, { signal });
  return { summary, histograms, simulated, windows: windows.flat() };
}

export async function replayStudy(study: Study, options: ReplayOptions): Promise<ReplayResults> {
  const history = alignHistory(options);
  const starts = study.scenarios.map((scenario) => startDates(scenario, history));
  const replayed = await closing(new Pool(readWorkers(options.workers)), async (pool) => {
    if (options.out === undefined) return replayWindows(study, history, starts, pool, options);
    return ResultFolder.use(options.out, async (folder) => {
      await folder.claim(options.force);
      const { domestic, foreign, fx, dates } = history;
      const series = { domestic: domestic.series, foreign: foreign.series, fx: fx.series };
      const record = new RunRecord(study, {
        replay: { ...series, from: dates[0]!, to: dates.at(-1)! },
      });
      return record.write(folder, (files) =>
        replayWindows(study, history, starts, pool, options, files),
      );
    });
  });
  const { summary, windows, simulated } = replayed;
  const results = analyse(study, summary);
  const warnings = [...history.warnings, ...results.warnings, ...REPLAY_CAVEATS];
  return { ...results, warnings, windows, simulated };
}

/** Runs the scenario's hedges over realised history, one window for each start date. */
export async function replay(
  scenario: ScenarioDocument,
  options: ReplayOptions,
): Promise<ReplayResults> {
  const history = ["domestic", "foreign", "fx", "from", "to", "fxQuote"] as const;
  checkOptionNames(options, ...history, ...TASK_OPTIONS, ...OUTPUT_OPTIONS, "set", "workers");
  return replayStudy(readStudy(scenario, options), options);
}
