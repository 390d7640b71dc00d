import { flatten, isMapping, isWithin, type Mapping, override, pick, withRivals } from "./keys.js";

/** Values by dotted key, such as `{ "collateral.beta": 0.5 }`, that win over the document's. */
export type Overrides = Readonly<Record<string, unknown>>;

function withoutKey(mapping: unknown, key: string): unknown {
  if (!isMapping(mapping)) return mapping;
  const flat = Object.fromEntries(flatten(mapping));
  const isGone = (name: string): boolean => withRivals(key).some((each) => isWithin(name, each));
  return Object.keys(flat).some(isGone) ? pick(flat, (name) => !isGone(name)) : mapping;
}

function applyOne(document: Mapping, [key, value]: [string, unknown]): Mapping {
  const [root, ...rest] = key.split(".");
  const { cases, sweep } = document;
  if (root === "sweep" && rest.length > 0) {
    const others = withoutKey(sweep, rest.join("."));
    return { ...document, sweep: { ...(isMapping(others) && others), [rest.join(".")]: value } };
  }
  const changed = override(document, [root!, ...rest], value) as Mapping;
  if (root === "cases" || root === "sweep") return changed;
  if (sweep) changed.sweep = withoutKey(sweep, key);
  if (isMapping(cases)) {
    const entries = Object.entries(cases).map(([name, keys]) => [name, withoutKey(keys, key)]);
    changed.cases = Object.fromEntries(entries);
  }
  return changed;
}

/** A key that is set holds in every scenario, so it leaves the sweep and the cases. */
export function applyOverrides(document: Mapping, overrides: Overrides): Mapping {
  return Object.entries(overrides)
    .filter(([, value]) => value !== undefined)
    .reduce(applyOne, document);
}
