import { closest, distance } from "fastest-levenshtein";
import type * as z from "zod";
import { valueAt } from "./keys.js";

/** Something wrong at a dotted key, before it is known where that key was written. */
export interface Finding {
  readonly key: string;
  readonly message: string;
}

export interface Remarks {
  readonly problems: Finding[];
  readonly warnings: Finding[];
}

type Issue = z.core.$ZodIssue;

const LONGEST_SHOWN = 60;

export function show(value: unknown): string {
  if (value === null) return "nothing";
  const shown = typeof value === "number" ? String(value) : String(JSON.stringify(value));
  return shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}…` : shown;
}

export function unknownKey(key: string, known: readonly string[]): string {
  if (/^\d/.test(key)) return "is not a known key; does a number before it have a comma in it?";
  const simple = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, "");
  const written = simple(key).slice(0, LONGEST_SHOWN);
  const simpleKnown = known.map(simple);
  const extended = simpleKnown.find((name) => written.length > 2 && name.startsWith(written));
  const nearest = simpleKnown.includes(written)
    ? written
    : (extended ?? closest(written, simpleKnown));
  const isNear = extended || distance(written, nearest) <= Math.max(2, nearest.length / 3);
  return isNear
    ? `is not a known key; did you mean ${known[simpleKnown.indexOf(nearest)]}?`
    : `is not a known key; the keys here are ${known.join(", ")}`;
}

/** Whether the value was not even the kind of thing that this side of a union takes. */
function isWrongShape(issues: readonly Issue[]): boolean {
  return issues.some(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === "invalid_type" || (issue.code === "custom" && issue.params?.wrongShape)),
  );
}

/** The validator's issues in `input`, each with its rule and the value received. */
export function findings(
  issues: readonly Issue[],
  input: unknown,
  parent: readonly string[] = [],
): Finding[] {
  return issues.flatMap((issue): Finding[] => {
    const path = [...parent, ...issue.path.map(String)];
    const key = path.join(".");
    if (issue.code === "unrecognized_keys") {
      const known = issue.message.split(", ");
      return issue.keys.map((name) => ({
        key: [...path, name].join("."),
        message: unknownKey(name, known),
      }));
    }
    if (issue.code === "custom" && issue.params?.complete) return [{ key, message: issue.message }];
    const value = valueAt(input, path);
    if (value === undefined) return [{ key, message: "is required" }];
    if (issue.code === "invalid_union") {
      return findings(
        issue.errors.find((side) => !isWrongShape(side)) ?? issue.errors[0]!,
        input,
        path,
      );
    }
    return [{ key, message: `${issue.message} (got ${show(value)})` }];
  });
}
