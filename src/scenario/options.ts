import type * as z from "zod";
import { InputError } from "../errors.js";
import { findings } from "./findings.js";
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
