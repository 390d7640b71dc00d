// One thread, with its tables built beforehand, as the peers' are.
import { totalSteps } from "../dist/compiler/grid.js";
import { compile, type Outcomes, simulate } from "../dist/compiler/outcomes.js";
import { Kernel } from "../dist/compiler/tape/kernel.js";
import type { ScenarioDocument } from "../dist/index.js";
import { kernelModule } from "../dist/runner/kernel-module.js";
import type { Overrides } from "../dist/scenario/overrides.js";
import type { Scenario } from "../dist/scenario/scenario.js";
import { readStudy } from "../dist/scenario/study.js";
import { tally } from "../dist/statistics/tally.js";
import { Totals } from "../dist/statistics/totals.js";
import { HEADLINE } from "./jobs.js";
import { seconds } from "./measure.js";

export const BLOCK = 4096;
export const TRIAL_PATH_STEPS = 1e7;

export const scenarioOf = (set: Overrides = {}, document: ScenarioDocument = HEADLINE): Scenario =>
  readStudy(document, { set }).scenarios[0]!;

/** Times paths, in nanoseconds per path-step. As in the peers, their statistics are not timed. */
export function trial(
  scenario: Scenario,
  pathSteps = TRIAL_PATH_STEPS,
  totals = new Totals(),
): () => Promise<number> {
  const kernel = new Kernel(kernelModule());
  const program = compile(scenario);
  const steps = totalSteps(scenario);
  const paths = kernel.tilePaths * Math.ceil(pathSteps / steps / kernel.tilePaths);
  simulate(kernel, program, 0, kernel.tilePaths);
  return async () => {
    const blocks: Outcomes[] = [];
    const elapsed = await seconds(() => {
      for (let done = 0; done < paths; done += BLOCK) {
        blocks.push(simulate(kernel, program, totals.paths + done, Math.min(BLOCK, paths - done)));
      }
    });
    for (const block of blocks) totals.add(tally(block));
    return (1e9 * elapsed) / (paths * steps);
  };
}
