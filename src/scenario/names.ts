// What the scenarios of a study are called.
import type { Finding } from "./findings.js";
import { isMapping, valueAt } from "./keys.js";
import type { Scenario, SweptValue, UnnamedScenario } from "./scenario.js";
import type { Variant } from "./variants.js";

/** A variant, and the scenario that it gave. */
export interface Reading {
  readonly variant: Variant;
  readonly scenario: UnnamedScenario & Pick<Scenario, "tracedPaths">;
}

/** A table is too long for a name, so it goes by its place in the sweep's list. */
const TABLE = /^swaps$|\.(domestic|foreign)\.(curve|fixings|holidays)$/;

/** Each swept key's values as the scenarios read them, in one type per key. */
function sweptValues(read: readonly Reading[]): Record<string, SweptValue>[] {
  const columns = read[0]!.variant.swept.map(({ key }, axis) => {
    const values = read.map(({ variant: { swept }, scenario: { settings } }) => {
      const { value: written, writtenAt } = swept[axis]!;
      if (settings.asOf && TABLE.test(key)) return `#${Number(writtenAt.split(".").at(-1)) + 1}`;
      return isMapping(written) ? written : (valueAt(settings, key.split(".")) ?? written);
    });
    const type = typeof values[0];
    const isPlain = type !== "object" && values.every((value) => typeof value === type);
    const asText = (value: unknown): string =>
      typeof value === "string" ? value : JSON.stringify(value);
    return [key, (isPlain ? values : values.map(asText)) as SweptValue[]] as const;
  });
  return read.map((_, index) =>
    Object.fromEntries(columns.map(([key, values]) => [key, values[index]!])),
  );
}

export function nameScenarios(
  read: readonly Reading[],
  studyName: string,
  found: Finding[],
): Scenario[] {
  const names = new Set<string>();
  return sweptValues(read).map((swept, index) => {
    const { variant, scenario } = read[index]!;
    const parts = Object.entries(swept).map(([key, value]) => `${key}=${value}`);
    const name =
      [...(variant.case === null ? [] : [variant.case]), ...parts].join(", ") || studyName;
    if (names.has(name)) found.push({ key: "sweep", message: `gives the scenario ${name} twice` });
    names.add(name);
    return { name, case: variant.case, swept, ...scenario };
  });
}
