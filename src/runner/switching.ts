import { totalSteps } from "../compiler/grid.js";
import type { SwitchingDraws } from "../compiler/switching.js";
import { checkOptionNames } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { switchableCases, type SwitchingRow, SwitchingValuation } from "../studies/switching.js";
import { TASK_OPTIONS, type WorkerOptions } from "./options.js";
import { closing, Pool } from "./pool.js";
import { readWorkers } from "./read-workers.js";

export interface SwitchingOptions extends ScenarioOptions, WorkerOptions {}

const BLOCK_PATHS = 4096;

/** A price needs every cash flow, so a horizon plays no part. */
const stepsOf = ({ swaps, stepsPerYear }: Scenario): number => totalSteps({ swaps, stepsPerYear });

/** Blocks are added in order, so neither the sums nor where they stop depend on the threads. */
async function* simulateBlocks(
  pool: Pool,
  key: string,
  valuation: SwitchingValuation,
): AsyncGenerator<{ done: number; wanted: number }> {
  const { right, cases } = valuation;
  const pending: Promise<SwitchingDraws>[] = [];
  let { done, wanted } = valuation.progress();
  let firstPath = 0;
  while (done < wanted) {
    for (; pending.length < pool.capacity && firstPath < wanted; firstPath += BLOCK_PATHS) {
      const paths = Math.min(BLOCK_PATHS, cases[0].maxPaths - firstPath);
      const block = pool.switching({ key, right, firstPath, paths });
      // A block that turns out not to be needed fails when the pool closes.
      block.catch(() => undefined);
      pending.push(block);
    }
    valuation.add(await pending.shift()!);
    yield ({ done, wanted } = valuation.progress());
  }
}

export async function switchingOfStudy(
  study: Study,
  { workers, signal, onProgress, onWarning }: WorkerOptions,
): Promise<SwitchingRow[]> {
  const points = switchableCases(study);
  const blocks = points.reduce((sum, [{ maxPaths }]) => sum + Math.ceil(maxPaths / BLOCK_PATHS), 0);
  signal?.throwIfAborted();
  return closing(new Pool(readWorkers(workers), blocks), async (pool) => {
    const rows: SwitchingRow[] = [];
    let before = 0;
    let after = points.reduce((sum, [first]) => sum + first.paths * stepsOf(first), 0);
    for (const cases of points) {
      const steps = stepsOf(cases[0]);
      after -= cases[0].paths * steps;
      const valuation = new SwitchingValuation(cases);
      for await (const { done, wanted } of simulateBlocks(pool, `${rows.length}`, valuation)) {
        signal?.throwIfAborted();
        onProgress?.({
          done: before + done * steps,
          total: before + wanted * steps + after,
          restored: 0,
        });
      }
      const row = valuation.row();
      const { targetError } = cases[0];
      if (targetError && row.valueStdErr! > targetError * Math.abs(row.timeValue)) {
        onWarning?.(
          `${row.scenario}: simulation.maxPaths was reached before the time value met the target error`,
        );
      }
      before += row.paths * steps;
      rows.push(row);
    }
    return rows;
  });
}

/** Values the book when its collateral may change among the cases, at every point of the sweep. */
export async function switching(
  scenario: ScenarioDocument,
  options: SwitchingOptions = {},
): Promise<SwitchingRow[]> {
  checkOptionNames(options, "set", "workers", ...TASK_OPTIONS);
  const study = readStudy(scenario, options);
  for (const warning of study.warnings) options.onWarning?.(warning);
  return switchingOfStudy(study, options);
}
