// What is known of the tables that a scenario named by file, once they stand in its document.
import type { Problem } from "../base/errors.js";
import { quoted } from "../base/text.js";
import { child, isMapping, valueAt } from "./keys.js";
import { DEFAULT_CURRENCY } from "./model-schema.js";
import type { Remarks } from "./resolve.js";

export interface NamedFile {
  readonly source: string;
  /** The line of each entry, where the value is a list. */
  readonly lines?: readonly number[];
  /** As far as the file itself tells. */
  readonly currency?: string;
  /** The day of its quotes. */
  readonly date?: string;
  readonly warnings: readonly string[];
}

/** A value that was read from a file. */
export interface FileValue extends NamedFile {
  readonly value: object;
}

/** Kept beside the values, so that they stay plain and may be moved to another document. */
const files = new WeakMap<object, NamedFile>();

export function rememberFile({ value, ...file }: FileValue): object {
  files.set(value, file);
  return value;
}

/** The values that came from files, by dotted key. */
export function filesIn(root: object, prefix = ""): [key: string, file: FileValue][] {
  return Object.entries(root).flatMap(([name, value]): [string, FileValue][] => {
    if (typeof value !== "object" || value === null) return [];
    const file = files.get(value);
    return file ? [[prefix + name, { ...file, value }]] : filesIn(value, `${prefix}${name}.`);
  });
}

/** The line of the entry at `path` within a file's value. A trade goes by its id, not by its index. */
export function placeInFile(
  { source, lines, value }: FileValue,
  [index = "", ...rest]: readonly string[],
): Omit<Problem, "message"> {
  const line = index === "" ? undefined : lines?.[Number(index)];
  if (line === undefined) return { source };
  const id = child(child(value, index), "id");
  const names = [typeof id === "string" && `trade ${quoted(id)}`, rest.join(".")];
  return { source, line, key: names.filter(Boolean).join(", ") || undefined };
}

/** Each key that takes a file, with the economy whose currency that file must be in. */
const ECONOMY_OF = [
  ["swaps", "domestic"],
  ...(["domestic", "foreign"] as const).flatMap((economy) =>
    ["model", "hedge.model"].flatMap((model) =>
      ["curve", "fixings"].map((key) => [`${model}.${economy}.${key}`, economy] as const),
    ),
  ),
] as const;

/** Checks that the files of one scenario are in its currencies, and its quotes of its date. */
export function checkFiles(
  scenario: unknown,
  fileAt: (key: string) => NamedFile | undefined,
  { problems, warnings }: Remarks,
): void {
  if (!isMapping(scenario)) return;
  for (const [key, economy] of ECONOMY_OF) {
    const file = fileAt(key);
    if (!file) continue;
    const currency = valueAt(scenario, ["model", economy, "currency"]) ?? DEFAULT_CURRENCY[economy];
    if (file.currency && typeof currency === "string" && currency.toUpperCase() !== file.currency) {
      const message = `is in ${file.currency}, but model.${economy}.currency is ${currency}`;
      problems.push({ key, message });
    }
    if (file.date && typeof scenario.asOf === "string" && scenario.asOf !== file.date) {
      warnings.push({
        key,
        message: `has the quotes of ${file.date}, but asOf is ${scenario.asOf}`,
      });
    }
  }
}
