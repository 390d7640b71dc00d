export type Mapping = Record<string, unknown>;
export type Path = readonly string[];

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Keys are users' text, so one named `constructor` or `__proto__` is a key like any other. */
export function child(parent: unknown, key: string): unknown {
  const isContainer = typeof parent === "object" && parent !== null;
  return isContainer && Object.hasOwn(parent, key) ? (parent as Mapping)[key] : undefined;
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(child, root);
}

/** Whether `key` is `parent` or lies inside it. */
export function isWithin(key: string, parent: string): boolean {
  return key === parent || key.startsWith(`${parent}.`);
}

/** Mappings that are one value. Merged, one file's fixings would fill the gaps in another's. */
const WHOLE = /(^|\.)(domestic|foreign)\.fixings$/;

/** Every value that is not a mapping of further keys, under its dotted key. */
export function flatten(mapping: Mapping, prefix = ""): [key: string, value: unknown][] {
  return Object.entries(mapping).flatMap(([key, value]) =>
    isMapping(value) && !WHOLE.test(prefix + key)
      ? flatten(value, `${prefix}${key}.`)
      : [[prefix + key, value]],
  );
}

/** Two ways of saying the same thing: overriding a key removes those that it stands in for. */
const RIVALS: Mapping = {
  curve: ["initialRate", "drift", "longRunMean"],
  initialRate: ["curve"],
  drift: ["longRunMean", "curve"],
  longRunMean: ["drift", "curve"],
  dates: ["start", "maturity", "paymentsPerYear"],
  swaps: ["swap"],
  step: ["count"],
  count: ["step"],
};

/** Under these, keys are names that users chose, and a factor may well be called `curve`. */
const OF_NAMES = ["cases", "factors"];

function rivalsOf(key: string, parent = ""): string[] {
  return OF_NAMES.includes(parent) ? [] : ((child(RIVALS, key) ?? []) as string[]);
}

/** A dotted key, and those that it stands in for. */
export function withRivals(key: string): string[] {
  const path = key.split(".");
  const rivals = rivalsOf(path.pop()!, path.at(-1));
  return [key, ...rivals.map((rival) => [...path, rival].join("."))];
}

/** A copy with one value replaced. A mapping is merged into what is there; the rest is shared. */
export function override(root: unknown, path: Path, value: unknown, parent?: string): unknown {
  // Each container is copied once, however many keys go into it.
  const copies = new Set<unknown>();
  const copyOf = (given: unknown, isList: boolean): Mapping => {
    if (copies.has(given) && Array.isArray(given) === isList) return given as Mapping;
    const copy = isList ? [...(given as unknown[])] : isMapping(given) ? { ...given } : {};
    copies.add(copy);
    return copy as Mapping;
  };

  const put = (into: unknown, [key, ...rest]: Path, what: unknown, above?: string): unknown => {
    if (key === undefined) {
      if (!isMapping(what)) return what;
      const merged = Object.keys(what).reduce<unknown>(
        (sofar, name) => put(sofar, name.split("."), what[name], above),
        isMapping(into) ? into : {},
      );
      // A mapping that names two rivals keeps both, and is refused for it later.
      return { ...pick(what, (name) => !name.includes(".")), ...(merged as Mapping) };
    }
    const isReplaced = rest.length === 0 && WHOLE.test(`${above}.${key}`);
    const inner = put(isReplaced ? undefined : child(into, key), rest, what, key);
    const isEntry = Array.isArray(into) && /^\d+$/.test(key) && Number(key) < into.length;
    const copy = copyOf(into, isEntry);
    for (const rival of rivalsOf(key, above)) delete copy[rival];
    const property = { value: inner, enumerable: true, writable: true, configurable: true };
    return Object.defineProperty(copy, isEntry ? Number(key) : key, property);
  };
  return put(root, path, value, parent);
}

export function pick(mapping: Mapping, keep: (key: string) => boolean): Mapping {
  return Object.fromEntries(
    Object.keys(mapping)
      .filter((key) => keep(key))
      .map((key) => [key, mapping[key]]),
  );
}
