import { prettifyError } from "zod";
import { describeProblem, InputError } from "../../base/errors.js";
import { totalSteps } from "../../compiler/grid.js";
import { pick } from "../../scenario/keys.js";
import { LIMITS } from "../../scenario/limits.js";
import { normalise } from "../../scenario/normalise.js";
import { periodCounter } from "../../scenario/periods.js";
import { profileMarks } from "../../scenario/profile.js";
import type { Remarks } from "../../scenario/resolve.js";
import { readScenario, type UnnamedScenario } from "../../scenario/scenario.js";
import type { BlockResult } from "../blocks.js";
import { kernelFingerprint, shortHash } from "../fingerprints.js";
import type { Pool } from "../pool.js";
import { type JobData, jobSchema } from "./protocol.js";

function scenarioOf(job: JobData): UnnamedScenario {
  const keys = pick(normalise(job.scenario), (name) => name !== "version");
  if (periodCounter()(keys) > LIMITS.studyPeriods)
    throw new InputError(`it has more than ${LIMITS.studyPeriods} periods`);
  const remarks: Remarks = { problems: [], warnings: [] };
  const scenario = readScenario(keys, remarks);
  const profile =
    scenario && job.profile !== undefined
      ? profileMarks(job.profile, scenario, remarks.problems)
      : undefined;
  if (scenario && remarks.problems.length === 0) return { ...scenario, profile };
  throw new InputError(remarks.problems.map(describeProblem).join("; "));
}

/** Treats a job as data from outside: nothing of it reaches the kernel unvalidated. */
export class JobReader {
  #last: { readonly key: string; readonly scenario: UnnamedScenario } | undefined;

  constructor(private readonly pool: Pool) {}

  compute(data: unknown): Promise<BlockResult> {
    const { data: job, error } = jobSchema.safeParse(data);
    if (error) throw new InputError(`it is not a valid job: ${prettifyError(error)}`);
    if (job.kernel !== kernelFingerprint()) {
      throw new InputError(
        `it is for kernel ${job.kernel}, and this one is ${kernelFingerprint()}`,
      );
    }
    const key = shortHash([job.scenario, job.profile ?? null]);
    if (this.#last?.key !== key) this.#last = { key, scenario: scenarioOf(job) };
    const { scenario } = this.#last;
    if (
      job.tracedPaths * totalSteps(scenario) * scenario.hedge.rebalance.length >
      LIMITS.tracedRows
    ) {
      throw new InputError(`it traces more than ${LIMITS.tracedRows} rows`);
    }
    return this.pool.computeWork(key, scenario, job);
  }
}
