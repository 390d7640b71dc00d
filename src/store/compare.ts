import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { type Hedge, HEDGES } from "../hedging/rules.js";
import { checkOptionNames } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import { Pairing } from "../statistics/pairing.js";
import { compareRules, type Comparison, counterpart, findBaseline } from "../studies/comparison.js";
import { ruleKey } from "../studies/batches.js";
import { exists } from "./files.js";
import { readRun, type StoredRun } from "./read-results.js";
import { FILES } from "./result-folder.js";
import { type ErrorBatch, errorBatches, ScenarioErrors } from "./stored-errors.js";

export interface CompareOptions {
  /** The name of the scenario that the others are set against. The default is the first. */
  readonly baseline?: string;
  readonly signal?: AbortSignal;
}

/** The errors of `batch` on the paths that `other` has too. */
function inCommon(batch: ErrorBatch, other: ErrorBatch, hedge: Hedge): Float64Array {
  const offset = other.firstPath - batch.firstPath;
  return batch.errors[hedge].subarray(Math.max(offset, 0), offset + other.paths);
}

/** Every rule's errors beside the baseline's, by `ruleKey`. */
function pairErrors(
  path: string,
  scenarios: readonly Scenario[],
  baseline: Scenario,
  signal?: AbortSignal,
): Promise<Map<string, Pairing>> {
  const others = new Map(
    scenarios.filter((each) => each !== baseline).map((each) => [each.name, each]),
  );
  return ScenarioErrors.use(path, baseline.name, async (baselineErrors) => {
    const pairings = new Map<string, Pairing>();
    for await (const batch of errorBatches(path)) {
      signal?.throwIfAborted();
      const scenario = others.get(batch.scenario);
      const steps = scenario && counterpart(scenario, batch.rebalanceSteps, baseline);
      if (steps === undefined) continue;
      for await (const other of baselineErrors.overlapping(batch, steps)) {
        for (const hedge of HEDGES) {
          const key = ruleKey({ ...batch, hedge });
          if (!pairings.has(key)) pairings.set(key, new Pairing());
          pairings.get(key)!.add(inCommon(batch, other, hedge), inCommon(other, batch, hedge));
        }
      }
    }
    return pairings;
  });
}

export async function compareRun(
  folder: string,
  { manifest, study, results, batches }: StoredRun,
  options: CompareOptions,
): Promise<Comparison> {
  const baseline = findBaseline(study.scenarios, options.baseline);
  const path = join(folder, FILES.errors);
  if (!(await exists(path))) {
    const remedy = study.writesErrors ? "put it back" : "run the study with output.errors: true";
    const message = `has no ${FILES.errors}, which holds the paths to be compared; ${remedy}`;
    throw new InputError({ source: folder, message });
  }
  const pairings = await pairErrors(path, study.scenarios, baseline, options.signal);
  return compareRules(study.scenarios, baseline, {
    summary: results.summary,
    batches,
    pairings,
    isReplay: manifest.replay !== undefined,
  });
}

/** Sets each scenario of a finished run against one of them, path by path. */
export async function compare(folder: string, options: CompareOptions = {}): Promise<Comparison> {
  checkOptionNames(options, "baseline", "signal");
  return compareRun(folder, await readRun(folder), options);
}
