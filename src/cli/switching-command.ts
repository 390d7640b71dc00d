// `cheapest --switching`.
import type { Command } from "commander";
import type { Study } from "../scenario/study.js";
import { supervise } from "./progress-bar.js";
import { WORKERS_FLAG } from "./run-command.js";
import { addShorthands } from "./scenario-flags.js";
import { print, printJson } from "./terminal.js";

export interface SwitchingFlags {
  readonly switching?: boolean;
  readonly workers?: string;
  readonly json?: boolean;
}

export function addSwitchingFlags(command: Command): void {
  command.option("--switching", "also simulate the right to change collateral on any day");
  addShorthands(command, "paths", "seed").option(...WORKERS_FLAG);
}

/** `save` stores a table, if the user asked for that. */
export async function answerSwitching(
  study: Study,
  { workers, json }: SwitchingFlags,
  save: (rows: readonly object[]) => Promise<void>,
): Promise<void> {
  const [{ switchingOfStudy }, { chooseOnce, eligibleCases }, { choices }, { switchingText }] =
    await Promise.all([
      import("../runner/switching.js"),
      import("../studies/cheapest.js"),
      import("./pricing-tables.js"),
      import("./switching-tables.js"),
    ]);
  const switching = await supervise((task) => switchingOfStudy(study, { ...task, workers }));
  const points = eligibleCases(study);
  // The choice made once is by par rates, which a book does not have.
  const cheapest = points
    .filter((cases) => cases.length > 1 && cases[0].swaps.length === 1)
    .flatMap(chooseOnce);
  if (json) printJson({ cheapest, switching });
  else print(cheapest.length > 0 ? choices(cheapest) : "", ...switchingText(switching, points));
  await save(switching);
}
