import { setImmediate } from "node:timers/promises";
import { Kernel } from "../compiler/tape/kernel.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions } from "../scenario/study.js";
import { validateScenario, type ValidationRow } from "../studies/validation.js";
import { kernelModule } from "./kernel-module.js";
import type { TaskOptions } from "./options.js";

export interface ValidateOptions extends ScenarioOptions, Pick<TaskOptions, "signal"> {}

/** Checks each scenario's closed form against `simulation.paths` simulated payoffs. */
export async function validate(
  scenario: ScenarioDocument,
  options: ValidateOptions = {},
): Promise<ValidationRow[]> {
  checkOptionNames(options, "set", "signal");
  const kernel = new Kernel(kernelModule());
  const pause = async (): Promise<void> => {
    await setImmediate();
    options.signal?.throwIfAborted();
  };
  const rows: ValidationRow[] = [];
  for (const each of readStudy(scenario, options).scenarios) {
    rows.push(await validateScenario(kernel, each, pause));
  }
  return rows;
}
