import { dateAt } from "../calendar/dates.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";

/** If any scenario has `asOf`, tables give a `date` with each `time`. */
export function isDated({ scenarios }: Study): boolean {
  return scenarios.some(({ settings }) => settings.asOf !== undefined);
}

export function dateOf({ settings: { asOf } }: Scenario, time: number): string | null {
  return asOf === undefined ? null : dateAt(asOf, time);
}
