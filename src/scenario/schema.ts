import * as z from "zod";
import { ALLOCATIONS } from "../hedging/rules.js";
import { ECONOMIES } from "../model/model.js";
import { date, orFile, timeOrDate } from "./dated-schema.js";
import {
  field,
  type Field,
  flag,
  list,
  number,
  RATE,
  readNumber,
  readText,
  readWord,
  refuse,
  removable,
  rule,
  section,
  text,
  word,
  wordOrNumber,
} from "./fields.js";
import { FREQUENCY_WORDS } from "./frequencies.js";
import { child, isMapping, override } from "./keys.js";
import { LIMITS } from "./limits.js";
import { believedModelSchema, curve, modelSchema } from "./model-schema.js";
import { BASIS_POINTS, HORIZON_UNITS, MULTIPLES, PERCENT, STEP_UNITS } from "./quantity.js";
import { SWEEP_ENTRY_JSON, type SweepRange } from "./ranges.js";
import { SHORTEST_PERIOD, swapSchema } from "./swap-schema.js";

const SCENARIO_VERSION = 1;

const economyOrCode = field<string, string>(
  (value) => readWord(value, ECONOMIES) ?? readText(value).toUpperCase(),
  { anyOf: [{ enum: ECONOMIES }, { type: "string" }] },
);

const collateral = section({
  currency: economyOrCode.default("foreign").describe("domestic, foreign, or the code of either."),
  convention: word(["foreign-rate", "fx-swapped"])
    .default("foreign-rate")
    .describe("foreign-rate is the paper's; fx-swapped counts the FX carry, as dealers do."),
  beta: number({ units: PERCENT, min: 0, max: 1 }).default(1).describe("The collateralised share."),
  spread: curve(RATE).default(0).describe("Paid on collateral, over its overnight rate."),
  fundingSpread: curve(RATE).default(0).describe("Paid on the rest, over the domestic rate."),
});

const halfSpreadBp = number({ units: BASIS_POINTS, min: 0 }).describe("Paid on each trade.");
const feePerContract = number({ min: 0 }).describe("In the contract's currency.");
const costsOfOne = section({ halfSpreadBp, feePerContract }).partial();
const costs = section({
  halfSpreadBp: z.union([halfSpreadBp, section({ domestic: halfSpreadBp, foreign: halfSpreadBp })]),
  feePerContract: z.union([
    feePerContract,
    section({ domestic: feePerContract, foreign: feePerContract }),
  ]),
  domestic: costsOfOne,
  foreign: costsOfOne,
}).partial();

const frequency = wordOrNumber(FREQUENCY_WORDS, { units: STEP_UNITS, min: 1, whole: true });
export const rebalanceSchema = z.union([frequency, list(frequency, 1, LIMITS.frequencies)]);

const place = number({ min: 1, max: LIMITS.listed, whole: true });

// Keys added since format 1 have no default here: one would change the fingerprints of stored runs.
const hedge = section({
  rebalance: rebalanceSchema.optional().describe("Default: daily, weekly and monthly."),
  futures: word(["matched", "quarterly"])
    .default("matched")
    .describe(
      "matched: a contract on each period's own dates. quarterly: listed three-month ones, the default with asOf.",
    ),
  listed: number({ min: 2, max: LIMITS.listed, whole: true })
    .default(12)
    .describe("How many quarterly contracts exist at any time."),
  costs: costs.optional(),
  wholeContracts: flag().default(false),
  band: number({ units: MULTIPLES, min: 0 })
    .default(0)
    .describe("Trade only above this unhedged exposure, in domestic currency per bp."),
  model: believedModelSchema.optional().describe("What the hedger believes in place of `model`."),
  domesticOnly: word(["replicating", "minimum-variance"]).default("replicating"),
  countTrades: flag()
    .default(false)
    .describe("Report turnover for free matched futures too, which is slower."),
  aim: word(["replicate", "offset"])
    .optional()
    .describe("Whose P&L: replicate, the default, is the swap's seller's; offset is its holder's."),
  allocation: word(ALLOCATIONS)
    .optional()
    .describe(
      "Which contracts carry the exposure. Default: strip with factors or asOf, else short-rate.",
    ),
  contracts: z
    .union([place, list(place, 1, LIMITS.listed)])
    .optional()
    .describe("For stack and minimum-variance: places in the listed strip, from 1."),
});

const seed = field<number | string, number | string>(
  (value) => {
    if (typeof value !== "number") return readText(value);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value + 0;
    return refuse("must be a number of at most 15 digits, or text in quotes");
  },
  { type: ["number", "string"] },
);

const paths = number({ units: MULTIPLES, min: 1, max: LIMITS.paths, whole: true });
export const stepsPerYearSchema = number({ min: 1, max: LIMITS.steps, whole: true }).default(252);

const simulation = section({
  paths: paths.default(100_000),
  stepsPerYear: stepsPerYearSchema,
  seed: seed.default(1),
  targetError: number({ units: PERCENT, above: 0, percentFrom: 1 })
    .optional()
    .describe("Add paths until every variance has this relative standard error."),
  maxPaths: paths.optional().describe("Where targetError gives up. Default 10 million."),
  horizon: removable(
    timeOrDate({ units: HORIZON_UNITS, min: SHORTEST_PERIOD, max: LIMITS.years }),
  ).describe("End the backtest here, with the swap at its value and the futures closed."),
  controlVariates: flag()
    .optional()
    .describe("Estimate variances with a martingale control, from far fewer paths."),
});

/** The keys that a case or a sweep may change. */
export const scenarioKeys = {
  asOf: date.optional().describe("Today. With it, swaps and contracts have calendar dates."),
  model: modelSchema,
  swap: swapSchema.optional(),
  swaps: orFile(list(swapSchema, 1, LIMITS.values))
    .optional()
    .describe("A book, in place of `swap`."),
  collateral: collateral.prefault({}),
  hedge: hedge.prefault({}),
  simulation: simulation.prefault({}),
};

const writtenSettings = section(scenarioKeys).check(
  rule<{ swap?: unknown; swaps?: unknown }>([], ({ swap, swaps }, report) => {
    if (swap && swaps) report("cannot stand beside swaps; give one of the two", "swap");
    if (swap === undefined && swaps === undefined) report("is required, or else swaps", "swap");
  }),
);

/** A dated book is hedged with the exchange's contracts, unless it asks for others. */
function withDatedDefaults(keys: unknown): unknown {
  const hedge = child(keys, "hedge") ?? {};
  const isOpen = isMapping(hedge) && hedge.futures === undefined;
  return isOpen && child(keys, "asOf") ? override(keys, ["hedge", "futures"], "quarterly") : keys;
}

export const settingsSchema = z.preprocess(withDatedDefaults, writtenSettings);

const version = field<number, number>(
  (value) => {
    const read = readNumber(value, { min: 1, whole: true });
    if (read <= SCENARIO_VERSION) return read;
    return refuse(
      `is newer than this hedgelab, which reads version ${SCENARIO_VERSION}; upgrade it`,
    );
  },
  { const: SCENARIO_VERSION },
);

const mappingOf = <Value>(values: object): Field<Record<string, Value>> =>
  field<Record<string, Value>, Record<string, Value>>(
    (value) => (isMapping(value) ? (value as Record<string, Value>) : refuse("must be a mapping")),
    { type: "object", additionalProperties: values },
  );

const reportSchema = section({
  toleranceBp: number({ units: BASIS_POINTS, above: 0 })
    .optional()
    .describe("Name the least frequent schedule whose error stays within this."),
  riskAversion: number({ min: 0 })
    .default(1)
    .describe("The best rule has the least meanCost + riskAversion·stdDev."),
});

/** The keys that hold for a whole study. */
export const studyKeys = {
  $schema: z.string("must be text").optional(),
  version: version.default(SCENARIO_VERSION),
  name: text().default("scenario").describe("Default: the file's name."),
  output: section({
    errors: flag().default(true).describe("Write every path's errors to errors.arrow."),
    tracedPaths: number({ min: 0, whole: true })
      .optional()
      .describe("Paths written step by step. Default: 3, for the first 10 scenarios."),
    profile: removable(frequency).describe("How often to mark the running P&L, for profile.arrow."),
  }).prefault({}),
  report: reportSchema.prefault({}),
  cases: mappingOf<Record<string, unknown>>({ type: ["object", "null"] })
    .optional()
    .describe("Named sets of overrides, such as { collateral.beta: 0 }."),
  sweep: mappingOf<readonly unknown[] | SweepRange>(SWEEP_ENTRY_JSON)
    .optional()
    .describe("A list or a range of values by dotted key. Every combination runs, for every case."),
};

export const documentSchema = section({ ...studyKeys, ...scenarioKeys });

/** A scenario as it is written: the contents of a YAML or JSON file. See docs/scenarios.md. */
export type ScenarioDocument = z.input<typeof documentSchema>;
/** One scenario's keys, validated, with their defaults. */
export type Settings = z.output<typeof settingsSchema>;
export type ReportSettings = z.output<typeof reportSchema>;
