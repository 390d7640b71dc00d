// The building blocks of the schema. Each reads a value as people write it, and says in its
// metadata what the JSON Schema should offer.
import * as z from "zod";
import { isMapping } from "./keys.js";
import { NO_UNITS, RATE_UNITS, readQuantity, type Units } from "./quantity.js";

/** A number, or text such as `3.67%`, `20bp`, `5Y` or `100_000`. */
export type Quantity = number | string;
export type Field<Out, In = Out> = z.ZodType<Out, In>;

/** Thrown by a reader, with the rule that the value breaks. */
class Broken {
  constructor(readonly rule: string) {}
}

export function refuse(rule: string): never {
  throw new Broken(rule);
}

export function field<Out, In>(read: (value: unknown) => Out, json: object): Field<Out, In> {
  const reader = z.custom<In>().transform((value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      const params = { wrongShape: typeof value === "object" && value !== null };
      context.issues.push({ code: "custom", message: error.rule, input: value, params });
      return z.NEVER;
    }
  });
  return reader.meta({ ...json });
}

export interface Range {
  readonly units?: Units;
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly whole?: boolean;
  /** From this size on, the number can only be a percentage that has lost its sign. */
  readonly percentFrom?: number;
}

export function readNumber(value: unknown, range: Range): number {
  const { units = NO_UNITS, min = -Infinity, above, max = Infinity, whole, percentFrom } = range;
  const read = readQuantity(value, units);
  if (typeof read === "string") refuse(read);
  if (above !== undefined && read <= above) refuse(`must be above ${above}`);
  if (read < min || read > max) {
    if (min === 0 && max === Infinity) refuse("must not be negative");
    if (min === -Infinity) refuse(`must be at most ${max}`);
    refuse(max === Infinity ? `must be at least ${min}` : `must be between ${min} and ${max}`);
  }
  if (whole && !Number.isInteger(read)) refuse("must be a whole number");
  if (percentFrom !== undefined && Math.abs(read) >= percentFrom) {
    const decimal = Number((read / 100).toPrecision(12));
    const hint = `this was probably meant as percent, so write ${decimal} or ${read}%`;
    const inBp = read >= 10 && "bp" in units ? `; for basis points, write ${read}bp` : "";
    refuse(`must be a decimal below ${percentFrom} in size: ${hint}${inBp}`);
  }
  return read;
}

export function number(range: Range = {}): Field<number, Quantity> {
  const { min: minimum, above: exclusiveMinimum, max: maximum } = range;
  const json = { type: ["number", "string"], minimum, exclusiveMinimum, maximum };
  return field((value) => readNumber(value, range), json);
}

export const RATE: Range = { units: RATE_UNITS, percentFrom: 1 };

/** One of the words in any case, or undefined. */
export function readWord<W extends string>(value: unknown, words: readonly W[]): W | undefined {
  if (typeof value !== "string") return undefined;
  const letters = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  return words.find((word) => letters(word) === letters(value));
}

export function word<const W extends string>(words: readonly W[]): Field<W> {
  const read = (value: unknown): W =>
    readWord(value, words) ?? refuse(`must be one of ${words.join(", ")}`);
  return field(read, { enum: words });
}

export function wordOrNumber<const W extends string>(
  words: readonly W[],
  range: Range,
): Field<W | number, W | Quantity> {
  const read = (value: unknown): W | number => {
    const isWord = typeof value === "string" && !/\d/.test(value);
    if (isWord && value.includes(",")) refuse("must be one value, or a list in [brackets]");
    if (!isWord) return readNumber(value, range);
    return readWord(value, words) ?? refuse(`must be a number or one of ${words.join(", ")}`);
  };
  return field(read, { anyOf: [{ enum: words }, { type: ["number", "string"] }] });
}

export function flag(): Field<boolean> {
  const read = (value: unknown): boolean => {
    if (typeof value === "boolean") return value;
    if (readWord(value, ["true", "yes", "on"])) return true;
    return readWord(value, ["false", "no", "off"]) ? false : refuse("must be true or false");
  };
  return field(read, { type: "boolean" });
}

/** A key that may be left out, or be taken out again by an override of `null`. */
export function removable<Out, In>(given: Field<Out, In>): z.ZodOptional<Field<Out, In>> {
  const withoutNull = z.preprocess((value) => value ?? undefined, given.optional());
  return (withoutNull as unknown as Field<Out, In>).optional();
}

const LONGEST_TEXT = 200;

export function readText(value: unknown): string {
  if (typeof value !== "string" && !Number.isFinite(value)) refuse("must be text");
  const written = String(value).trim();
  if (written === "") refuse("must not be empty");
  if (written.length > LONGEST_TEXT) refuse(`must be at most ${LONGEST_TEXT} characters long`);
  if (/\p{Cc}/u.test(written)) refuse("must be one line, with no control characters");
  return written;
}

export function text(): Field<string> {
  return field(readText, { type: "string" });
}

/** A mapping with no other keys. An unknown key's issue lists the known ones as its message. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: ({ code }) => (code === "unrecognized_keys" ? known : `must be a mapping of ${known}`),
  });
}

export function list<Item extends z.ZodType>(
  item: Item,
  fewest: number,
  most: number,
): z.ZodArray<Item> {
  return z
    .array(item, "must be a list")
    .min(fewest, `must have at least ${fewest} ${fewest === 1 ? "entry" : "entries"}`)
    .max(most, `must have at most ${most} entries`);
}

/** Reports a broken rule at a key of the section, or at the section. */
export type Report = (rule: string, ...path: (string | number)[]) => void;

/** A rule across `keys`. It is checked whenever those are sound, whatever else is wrong. */
export function rule<T>(
  keys: readonly (keyof T & string)[],
  check: (value: T, report: Report) => void,
): z.core.$ZodCheck<T> {
  const when = ({ value, issues }: z.core.ParsePayload): boolean =>
    isMapping(value) && !issues.some(({ path }) => keys.some((key) => key === path?.[0]));
  return z.superRefine<T>(
    (value, context) =>
      check(value, (message, ...path) => {
        context.addIssue({ code: "custom", message, path, params: { complete: true } });
      }),
    { when },
  );
}
