import * as z from "zod";
import { type FurtherFactor, MOVES } from "../model/model.js";
import { number, RATE, section, word } from "./fields.js";
import { PERCENT } from "./quantity.js";

const MOST_FACTORS = 32;
/** What a correlation may name besides the factors. */
export const BUILT_IN = ["domestic", "foreign", "fx"] as const;
/** A name must be able to stand in a dotted key, and a number would lose its place in the order. */
const NAME = /^\p{L}[\p{L}\d_ -]{0,39}$/u;

export const coefficient = number({ units: PERCENT, min: -1, max: 1 });

const factorKeys = {
  meanReversion: number({ min: 0 }).describe("Per year. The factor reverts to 0."),
  volatility: number({ ...RATE, min: 0 }).describe("Absolute: 0.01 is 100 bp a year."),
  correlation: z
    .record(z.string(), coefficient, "must be a mapping of names to correlations")
    .optional()
    .describe("With domestic, foreign, fx or another factor. Pairs left out are 0."),
};

const factor = section({
  moves: word(MOVES).describe("What the factor is added to."),
  ...factorKeys,
});

const BY_NAME = "must be a mapping of names to factors";

/** `null` takes a factor away, or all of them, as a case may want to. */
export const factorsSchema = z
  .record(z.string(), factor.nullable(), BY_NAME)
  .superRefine((factors, context) => {
    const report = (message: string, ...path: string[]): void =>
      context.addIssue({ code: "custom", message, path, params: { complete: true } });
    const names = Object.keys(factors);
    if (names.length > MOST_FACTORS) {
      report(`must have at most ${MOST_FACTORS} factors (got ${names.length})`);
    }
    for (const name of names) {
      if ((BUILT_IN as readonly string[]).includes(name)) {
        report("is a name that the model has already; choose another", name);
      } else if (!NAME.test(name)) {
        report("must be named by a letter, then up to 39 letters, digits, _, - or spaces", name);
      }
    }
  })
  .nullable()
  .describe("Further Gaussian factors on either rate or on the basis, by name.");

export const believedFactorsSchema = z.record(z.string(), section(factorKeys).partial(), BY_NAME);

export function furtherFactors(given: z.output<typeof factorsSchema> | undefined): FurtherFactor[] {
  const entries = Object.entries(given ?? {});
  const isKept = ([name]: [string, unknown]): boolean => given![name] !== null;
  return entries.flatMap(([name, keys]) => {
    if (!keys) return [];
    const correlation = Object.fromEntries(Object.entries(keys.correlation ?? {}).filter(isKept));
    return [{ name, ...keys, correlation }];
  });
}
