import type { Kernel } from "../compiler/tape/kernel.js";
import { payoffSampler } from "../compiler/outcomes.js";
import type { Scenario } from "../scenario/scenario.js";
import { meanStdErr, mergeMoments, type Moments, momentsOf } from "../statistics/moments.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { heavyPayoffs } from "./log-variance.js";
import { checkFinite } from "./overflow.js";
import { bookValue } from "./prices.js";

/** The closed form beside the mean of the simulated, discounted cash flows. */
export interface ValidationRow extends ScenarioLabels, Terms {
  readonly paths: number;
  readonly value: number;
  readonly simulatedValue: number;
  readonly simulatedValueStdErr: number | null;
  /** (simulatedValue − value) / its standard error. */
  readonly zScore: number | null;
  /** Why the z-score cannot be trusted, if it cannot. */
  readonly warning: string | null;
}

const BLOCK_PATHS = 32768;

/** `pause` is awaited between blocks. */
export async function validateScenario(
  kernel: Kernel,
  scenario: Scenario,
  pause: () => Promise<void>,
): Promise<ValidationRow> {
  const { paths } = scenario;
  const sample = payoffSampler(kernel, scenario);
  let total: Moments | undefined;
  for (let first = 0; first < paths; first += BLOCK_PATHS) {
    const block = momentsOf(sample(first, Math.min(BLOCK_PATHS, paths - first)));
    total = total ? mergeMoments(total, block) : block;
    await pause();
  }
  const value = bookValue(scenario, scenario.swaps);
  const stdErr = meanStdErr(total!);
  return checkFinite(
    {
      ...labelsOf(scenario),
      paths,
      value,
      simulatedValue: total!.meanA,
      simulatedValueStdErr: stdErr,
      zScore: stdErr ? (total!.meanA - value) / stdErr : null,
      ...termsOf(scenario),
      warning: heavyPayoffs(scenario, paths) || null,
    },
    scenario,
  );
}
