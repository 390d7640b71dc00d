// Turns `cases` and `sweep` into one list of changes for each scenario.
import { readText } from "./fields.js";
import { type Finding, show, unknownKey } from "./findings.js";
import { flatten, isMapping, type Mapping } from "./keys.js";
import { LIMITS } from "./limits.js";
import { scenarioKeys } from "./schema.js";

/** A value for a dotted key, and the key in the document under which it was written. */
export interface Change {
  readonly key: string;
  readonly value: unknown;
  readonly writtenAt: string;
}

export interface Variant {
  readonly case: string | null;
  readonly overrides: readonly Change[];
  readonly swept: readonly Change[];
}

function canVary({ key, writtenAt }: Change, found: Finding[]): boolean {
  const root = key.split(".")[0]!;
  if (Object.hasOwn(scenarioKeys, root)) return true;
  found.push({ key: writtenAt, message: unknownKey(root, Object.keys(scenarioKeys)) });
  return false;
}

function readCases(cases: Mapping, found: Finding[]): Omit<Variant, "swept">[] {
  return Object.entries(cases).flatMap(([name, given]) => {
    const key = `cases.${name}`;
    const overrides = given ?? {};
    if (!isMapping(overrides)) {
      found.push({ key, message: `must be a mapping of overrides (got ${show(given)})` });
      return [];
    }
    try {
      readText(name);
    } catch {
      found.push({ key: "cases", message: `needs short one-line names (got ${show(name)})` });
    }
    const changes = Object.entries(overrides)
      .map(([inner, value]) => ({ key: inner, value, writtenAt: `${key}.${inner}` }))
      .filter((change) => canVary(change, found));
    return [{ case: name, overrides: changes }];
  });
}

function readAxes(sweep: Mapping, found: Finding[]): Change[][] {
  return flatten(sweep).flatMap(([key, values]) => {
    const writtenAt = `sweep.${key}`;
    if (!canVary({ key, value: values, writtenAt }, found)) return [];
    if (Array.isArray(values) && values.length > 0) {
      return [values.map((value, index) => ({ key, value, writtenAt: `${writtenAt}.${index}` }))];
    }
    found.push({ key: writtenAt, message: `must be a list of values (got ${show(values)})` });
    return [];
  });
}

/** Every combination of the sweep for every case; the last swept key changes fastest. */
export function variants(cases: Mapping, sweep: Mapping, found: Finding[]): Variant[] {
  const named = readCases(cases, found);
  const axes = readAxes(sweep, found);
  const starts = named.length > 0 ? named : [{ case: null, overrides: [] }];
  const count = axes.reduce((product, axis) => product * axis.length, starts.length);
  if (count > LIMITS.scenarios) {
    const message = `must give at most ${LIMITS.scenarios} scenarios (got ${count})`;
    found.push({ key: axes.length > 0 ? "sweep" : "cases", message });
    return [];
  }
  return axes.reduce<Variant[]>(
    (sofar, axis) =>
      sofar.flatMap((variant) =>
        axis.map((change) => ({ ...variant, swept: [...variant.swept, change] })),
      ),
    starts.map((start) => ({ ...start, swept: [] })),
  );
}
