// What a study varies, in words and in the units that people use for it.
import { duration, plain } from "../../base/format.js";
import type { Scenario, SweptValue } from "../../scenario/scenario.js";

export const CASE = "case";

export interface Dimension {
  /** A swept key, or `case`. */
  readonly key: string;
  /** "fixed rate offset". */
  readonly name: string;
  /** In the sweep's order. */
  readonly values: readonly SweptValue[];
  /** One for each value: "-300 bp". */
  readonly labels: readonly string[];
}

type Unit = readonly [keys: RegExp, scale: number, suffix: string];

const YEARS = " years";

/** The first that fits a key applies. */
const UNITS: readonly Unit[] = [
  [/(fx\.volatility|initialRate|longRunMean|fixedRate|beta|targetError)$/, 100, "%"],
  [/(volatility|fixedRateOffset|[sS]pread|basis)$/, 1e4, " bp"],
  [/(start|maturity|horizon)$/, 1, YEARS],
];

const NAMES: Readonly<Record<string, string>> = {
  "collateral.beta": "collateralised share",
  "hedge.listed": "listed contracts",
  "hedge.rebalance": "rebalancing",
};

function nameOf(key: string): string {
  const words = key
    .replace(/^hedge\.model\./, "believed.")
    .replace(/^(model(\.factors)?|swap|hedge|simulation)\./, "")
    .replaceAll(".", " ")
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return NAMES[key] ?? words.replace(/\bfx\b/, "FX");
}

/** What a number of this key is multiplied by to be read, and its unit then. */
export function unitOf(key: string): readonly [scale: number, suffix: string] {
  const [, scale = 1, suffix = ""] = UNITS.find(([keys]) => keys.test(key)) ?? [];
  return [scale, suffix];
}

export function labelOf(key: string, value: SweptValue): string {
  const [scale, suffix] = unitOf(key);
  if (typeof value !== "number") return String(value);
  const shown = Number.isInteger(value) ? scale * value : Number((scale * value).toPrecision(5));
  return suffix === YEARS ? duration(value) : plain(shown) + suffix;
}

export function valueOf(scenario: Scenario, key: string): SweptValue {
  return key === CASE ? (scenario.case ?? "") : scenario.swept[key]!;
}

/** Those that take more than one value. */
export function dimensionsOf(scenarios: readonly Scenario[]): Dimension[] {
  return [CASE, ...Object.keys(scenarios[0]!.swept)].flatMap((key) => {
    const values = [...new Set(scenarios.map((scenario) => valueOf(scenario, key)))];
    const labels = values.map((value) => labelOf(key, value));
    return values.length > 1 ? { key, name: nameOf(key), values, labels } : [];
  });
}

/** `"eur", maturity 5Y`. */
export function placeOf(scenario: Scenario, dimensions: readonly Dimension[]): string {
  return dimensions
    .map(({ key, name }) => {
      const label = labelOf(key, valueOf(scenario, key));
      return key === CASE ? `"${label}"` : `${name} ${label}`;
    })
    .join(", ");
}
