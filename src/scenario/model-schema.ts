import * as z from "zod";
import type { Curve } from "../model/curve.js";
import { type Correlation, correlationDeterminant, type Economy } from "../model/model.js";
import { fixings, holidays, quotes } from "./dated-schema.js";
import { believedFactorsSchema, coefficient, factorsSchema } from "./factor-schema.js";
import {
  type Field,
  list,
  number,
  type Quantity,
  type Range,
  RATE,
  rule,
  section,
  text,
} from "./fields.js";
import { LIMITS } from "./limits.js";
import { PERCENT, RATE_UNITS, TIME_UNITS } from "./quantity.js";

/** Lets through the singular matrices that rounding leaves just below zero. */
const DETERMINANT_NOISE = 1e-14;
export const DEFAULT_CURRENCY = { domestic: "USD", foreign: "EUR" } as const;

export function curve(
  range: Range,
): Field<Curve, Quantity | { until: Quantity; value: Quantity }[]> {
  const piece = section({
    until: number({ units: TIME_UNITS, above: 0 }).describe("When the piece ends, in years."),
    value: number(range),
  });
  const pieces = list(piece, 1, LIMITS.periods).superRefine((given, context) => {
    given.forEach(({ until }, index) => {
      if (index === 0 || until > given[index - 1]!.until) return;
      const message = `must be later than the piece before, which ends at ${given[index - 1]!.until}`;
      context.addIssue({ code: "custom", message, path: [index, "until"] });
    });
  });
  return z.union([number(range), pieces]);
}

const rateKeys = {
  initialRate: number(RATE).optional().describe("Today's overnight rate."),
  meanReversion: number({ min: 0 }).describe("b, per year."),
  drift: curve({ units: RATE_UNITS }).optional().describe("a in dr = (a − b·r) dt + σ dZ."),
  longRunMean: curve(RATE).optional().describe("a / b, in place of drift."),
  volatility: number({ ...RATE, min: 0 }).describe("σ, absolute: 0.01 is 100 bp a year."),
  curve: quotes
    .optional()
    .describe("Par swap rates and futures prices, in place of initialRate and drift."),
};

const fxKeys = {
  spot: number({ above: 0 }).describe("Domestic currency per unit of foreign currency."),
  volatility: number({ units: PERCENT, min: 0, percentFrom: 3 }).describe("σ̄, lognormal."),
  basis: curve(RATE).optional().describe("λq, added to the drift of the FX rate. Default 0."),
};

const correlationKeys = {
  domesticForeign: coefficient.describe("ρ12, between the two rates."),
  domesticFx: coefficient.describe("ρ13, between the domestic rate and the FX rate."),
  foreignFx: coefficient.describe("ρ23, between the foreign rate and the FX rate."),
};

/** What is wrong with three correlations together, if anything. */
export function correlationProblem(correlation: Correlation): string | undefined {
  if (correlationDeterminant(correlation) >= -DETERMINANT_NOISE) return undefined;
  const { domesticForeign: a, domesticFx: b, foreignFx: c } = correlation;
  const slack = Math.sqrt((1 - a * a) * (1 - b * b));
  const [low, high] = [a * b - slack, a * b + slack].map((end) => Number(end.toFixed(4)));
  return (
    `must form a positive semi-definite matrix, and ${a}, ${b}, ${c} are impossible together: ` +
    `given the first two, foreignFx must be between ${low} and ${high}`
  );
}

type LevelKeys = Partial<Record<"initialRate" | "drift" | "longRunMean" | "curve", unknown>>;
const oneLevel = rule<LevelKeys>(["drift", "longRunMean"], (rate, report) => {
  if (rate.curve !== undefined) {
    for (const key of ["initialRate", "drift", "longRunMean"] as const) {
      if (rate[key] !== undefined) report("cannot stand beside curve, which replaces it", key);
    }
  } else if (rate.drift !== undefined && rate.longRunMean !== undefined) {
    report("cannot stand beside drift; give one of the two", "longRunMean");
  }
});

const rate = section({
  currency: text().optional().describe("Its code, which with asOf picks the calendar."),
  ...rateKeys,
  fixings: fixings.optional().describe("Past overnight rates, by date."),
  holidays: holidays.optional().describe("Closures that the currency's calendar does not know."),
}).check(
  oneLevel,
  rule<LevelKeys>([], ({ initialRate, curve }, report) => {
    if ((initialRate ?? curve) === undefined) report("is required", "initialRate");
  }),
  rule<LevelKeys>(["drift", "longRunMean"], ({ drift, longRunMean, curve }, report) => {
    if ((drift ?? longRunMean ?? curve) === undefined)
      report("is required, or else longRunMean", "drift");
  }),
);

export const modelSchema = section({
  domestic: rate,
  foreign: rate,
  fx: section(fxKeys),
  correlation: section(correlationKeys).check(
    rule<Correlation>(["domesticForeign", "domesticFx", "foreignFx"], (correlation, report) => {
      const problem = correlationProblem(correlation);
      if (problem) report(problem);
    }),
  ),
  factors: factorsSchema.optional(),
});

const believedRate = section(rateKeys).partial().check(oneLevel);

export const believedModelSchema = section({
  domestic: believedRate,
  foreign: believedRate,
  fx: section(fxKeys).partial(),
  correlation: section(correlationKeys).partial(),
  factors: believedFactorsSchema,
}).partial();

export type ModelSettings = z.output<typeof modelSchema>;

export function currencyOf(model: ModelSettings, economy: Economy): string {
  return model[economy].currency ?? DEFAULT_CURRENCY[economy];
}
