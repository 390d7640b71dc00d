import { totalSteps } from "../compiler/grid.js";
import type { Errors } from "../compiler/outcomes.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import { allFinite } from "../statistics/tally.js";
import { Totals } from "../statistics/totals.js";
import type { ResultFiles, Tables } from "../store/result-files.js";
import { type HistogramRow, histogramRows } from "../studies/histograms.js";
import { overflowError, summarise, type SummaryRow } from "../studies/summary.js";
import { type Block, blocksOf, type Executor, inOrder, isInHistogram } from "./blocks.js";
import type { TaskOptions } from "./options.js";

/** Where finished blocks come from: a checkpoint if it has them, or else an executor. */
export interface BlockSource extends Omit<Executor, "close"> {
  isSaved?(block: Block): boolean;
}

function plannedPathSteps(scenarios: readonly Scenario[]): number {
  return scenarios.reduce((sum, scenario) => sum + scenario.paths * totalSteps(scenario), 0);
}

/** How many paths a scenario looks like needing, given that its error falls as 1/√paths. */
function pathsNeeded({ paths, targetError, maxPaths }: Scenario, totals: Totals): number {
  if (targetError === undefined) return paths;
  const excess = totals.relativeError() / targetError;
  const forTarget = excess <= 1 ? 0 : Math.ceil(totals.paths * excess * excess);
  return Math.min(maxPaths, Math.max(paths, forTarget, totals.paths));
}

/**
 * Folds a study's blocks into its tables, strictly in order. That makes every bit of the result,
 * and the block at which a target error is met, independent of how the work was spread.
 */
export async function collect(
  study: Study,
  source: BlockSource,
  { signal, onProgress }: TaskOptions,
  files?: ResultFiles,
): Promise<Tables> {
  const summary: SummaryRow[] = [];
  const histograms: HistogramRow[] = [];
  let current = 0;
  let totals = new Totals();
  let sample: Errors[] = [];
  let expected = study.scenarios[0]!.paths;
  const progress = { done: 0, restored: 0, total: plannedPathSteps(study.scenarios) };

  const blocks = blocksOf(study, (index) => index < current);
  const finished = inOrder(
    blocks,
    (block) => source.compute(block),
    () => source.capacity,
    signal,
  );
  for await (const [block, { tallies, errors, traces }] of finished) {
    const { scenario, scenarioIndex } = block;
    // Begun before its scenario was known to have met its target.
    if (scenarioIndex < current) continue;
    if (!allFinite(tallies)) throw overflowError(scenario.name);
    totals.add(tallies);
    if (isInHistogram(block)) sample.push(errors!);
    if (study.writesErrors) files?.addErrors(scenarioIndex, block.firstPath, errors!);
    if (traces) files?.addTraces(scenarioIndex, traces);

    const needed = pathsNeeded(scenario, totals);
    progress.total += (needed - expected) * totalSteps(scenario);
    progress.done += block.pathSteps;
    if (source.isSaved?.(block)) progress.restored += block.pathSteps;
    onProgress?.({ ...progress });
    expected = needed;
    if (totals.paths < needed) continue;

    summary.push(...summarise(scenario, totals));
    histograms.push(...histogramRows(scenario, sample));
    [totals, sample] = [new Totals(), []];
    if (++current === study.scenarios.length) break;
    expected = study.scenarios[current]!.paths;
  }
  return { summary, histograms };
}
