import type { Problem } from "../base/errors.js";

export type Place = Pick<Problem, "source" | "line">;

/** Where the keys of a document were written. */
export interface Origins {
  readonly source: string;
  /** By dotted key. */
  readonly lines: ReadonlyMap<string, number>;
}

/** Kept beside a document and not in it, so that the document stays a plain object. */
const originsOf = new WeakMap<object, Origins>();

export function rememberOrigins<T extends object>(document: T, origins: Origins): T {
  originsOf.set(document, origins);
  return document;
}

/** The line of a key, or of its nearest parent that the file has. */
export function placeOf(document: object, key: string): Place {
  const origins = originsOf.get(document);
  if (!origins) return {};
  for (const path = key.split("."); path.length > 0; path.pop()) {
    const line = origins.lines.get(path.join("."));
    if (line !== undefined) return { source: origins.source, line };
  }
  return { source: origins.source, line: 1 };
}
