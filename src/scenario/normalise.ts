import { InputError } from "../base/errors.js";
import { child, isMapping, type Mapping, override } from "./keys.js";
import { LIMITS, TOO_DEEP, TOO_MANY_VALUES } from "./limits.js";
import { placeOf } from "./origins.js";

/** Sections that may be left with nothing under their heading. */
const OPTIONAL_SECTIONS = [
  "collateral",
  "hedge",
  "simulation",
  "output",
  "report",
  "cases",
  "sweep",
];

/**
 * A plain copy of a document, within the limits on size and depth. Outside `cases` and `sweep`,
 * a dotted key becomes the mappings that it names.
 */
export function normalise(document: object): Mapping {
  let values = 0;
  const path: (string | number)[] = [];
  const refuse = (message: string): never => {
    const key = path.slice(0, 4).join(".");
    throw new InputError({ ...placeOf(document, key), key, message });
  };

  const copyAt = (keys: readonly (string | number)[], value: unknown): unknown => {
    const depth = path.length;
    path.push(...keys.slice(0, LIMITS.nesting + 1));
    const copied = copy(value);
    path.length = depth;
    return copied;
  };

  const copy = (value: unknown): unknown => {
    if (++values > LIMITS.values) refuse(TOO_MANY_VALUES);
    if (path.length > LIMITS.nesting) refuse(TOO_DEEP);
    if (typeof value === "bigint") return String(value);
    if (Array.isArray(value)) return Array.from(value, (item, i) => copyAt([i], item ?? null));
    if (!isMapping(value)) return value;

    const keepsDots = path[0] === "cases" || path[0] === "sweep";
    const whole: [string, unknown][] = [];
    const dotted: [string, unknown][] = [];
    for (const key of Object.keys(value)) {
      const inner = value[key];
      const isBare = path.length === 0 && inner === null && OPTIONAL_SECTIONS.includes(key);
      if (inner === undefined || isBare) continue;
      const keys = key.split(".");
      (keys.length === 1 || keepsDots ? whole : dotted).push([key, copyAt(keys, inner)]);
    }
    const mapping = Object.fromEntries(whole);
    if (dotted.length === 0) return mapping;
    return override(mapping, [], Object.fromEntries(dotted), String(path.at(-1)));
  };

  const copied = copy(document);
  if (!isMapping(copied))
    throw new InputError("a scenario must be an object; loadScenario reads one from a file");
  return child(copied, "version") === undefined ? { version: 1, ...copied } : copied;
}
