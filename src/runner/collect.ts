import { totalSteps } from "../compiler/grid.js";
import type { Errors } from "../compiler/outcomes.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import { Totals } from "../statistics/totals.js";
import type { AllTables, ResultFiles } from "../store/result-files.js";
import { dateOf, isDated } from "../store/time-dates.js";
import { type BatchRow, batchRows } from "../studies/batches.js";
import { type HistogramRow, histogramRows } from "../studies/histograms.js";
import { type ProfileRow, profileRows } from "../studies/profile.js";
import { summarise, type SummaryRow } from "../studies/summary.js";
import {
  type Block,
  type BlockResult,
  blocksOf,
  type BlockSource,
  isInHistogram,
} from "./blocks.js";
import { type Consumer, feed } from "./feed.js";
import type { TaskOptions } from "./options.js";

/** How many paths a scenario looks like needing, given that its error falls as 1/√paths. */
function pathsNeeded({ paths, targetError, maxPaths }: Scenario, totals: Totals): number {
  if (targetError === undefined || totals.paths === 0) return paths;
  const excess = totals.relativeError() / targetError;
  const forTarget = excess <= 1 ? 0 : Math.ceil(totals.paths * excess * excess);
  return Math.min(maxPaths, Math.max(paths, forTarget, totals.paths));
}

/** Folds a study's blocks into its tables, one scenario after another. */
class Fold implements Consumer {
  readonly tables = {
    summary: [] as SummaryRow[],
    histograms: [] as HistogramRow[],
    profile: [] as ProfileRow[],
    batches: [] as BatchRow[],
  };
  readonly blocks: Iterator<Block>;
  pathSteps: number;
  readonly #isDated: boolean;
  #settledScenarios = 0;
  #totals = new Totals();
  #sample: Errors[] = [];

  constructor(
    private readonly study: Study,
    private readonly files?: ResultFiles,
  ) {
    this.#isDated = isDated(study);
    this.blocks = blocksOf(study, (scenarioIndex) => this.isSurplus({ scenarioIndex }));
    this.pathSteps = study.scenarios.reduce((sum, each) => sum + each.paths * totalSteps(each), 0);
  }

  isSurplus({ scenarioIndex }: Pick<Block, "scenarioIndex">): boolean {
    return scenarioIndex < this.#settledScenarios;
  }

  add(block: Block, { tallies, errors, traces }: BlockResult): void {
    const { scenario, scenarioIndex, firstPath } = block;
    const neededBefore = pathsNeeded(scenario, this.#totals);
    this.#totals.add(tallies);
    if (isInHistogram(block)) this.#sample.push(errors!);
    if (this.study.writesErrors) this.files?.addErrors(scenarioIndex, firstPath, errors!);
    if (traces) this.files?.addTraces(scenarioIndex, traces);

    const needed = pathsNeeded(scenario, this.#totals);
    this.pathSteps += (needed - neededBefore) * totalSteps(scenario);
    if (this.#totals.paths >= needed) this.#settle(scenario);
  }

  #settle(scenario: Scenario): void {
    const scenarioIndex = this.#settledScenarios++;
    const append = <Row extends object>(table: Row[], rows: readonly Row[]): void => {
      // Built from entries, rows share one shape. V8 would make each a hash table, of thrice the size.
      for (const row of rows) {
        const entries = [...Object.entries(row), ["scenarioIndex", scenarioIndex]];
        table.push(Object.fromEntries(entries) as Row);
      }
    };
    append(this.tables.summary, summarise(scenario, this.#totals));
    const marks = profileRows(scenario, this.#totals);
    if (this.#isDated)
      for (const row of marks) Object.assign(row, { date: dateOf(scenario, row.time) });
    append(this.tables.profile, marks);
    append(this.tables.batches, batchRows(scenario, this.#totals));
    append(this.tables.histograms, histogramRows(scenario, this.#sample));
    this.#totals = new Totals();
    this.#sample = [];
  }
}

/** A study's tables. What there is for each path goes to `files` as it arrives. */
export async function collect(
  study: Study,
  source: BlockSource,
  options: TaskOptions,
  files?: ResultFiles,
): Promise<AllTables> {
  const fold = new Fold(study, files);
  await feed(fold, source, options);
  return fold.tables;
}
