import type * as z from "zod";
import { InputError } from "../base/errors.js";
import { findings, unknownKey } from "./findings.js";
import { type Mapping, pick } from "./keys.js";

/** Reads a function's options or a command's flags by the same rules as a scenario's keys. */
export function readOptions<Schema extends z.ZodType>(
  schema: Schema,
  options: object,
  source?: string,
): z.output<Schema> {
  const given = pick({ ...options }, (key) => (options as Mapping)[key] !== undefined);
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw new InputError(findings(error.issues, given).map((finding) => ({ source, ...finding })));
}

/** An option that a function does not have would otherwise be ignored in silence. */
export function checkOptionNames<Options extends object>(
  options: Options,
  ...known: readonly (keyof Options & string)[]
): Options {
  const problems = Object.keys(options)
    .filter((key) => !(known as readonly string[]).includes(key))
    .map((key) => ({ source: "options", key, message: unknownKey(key, known) }));
  if (problems.length > 0) throw new InputError(problems);
  return options;
}
