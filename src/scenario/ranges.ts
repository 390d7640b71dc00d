// A range in a sweep stands for the list that a person would have typed, units included.
import type { Quantity } from "./fields.js";
import { type Finding, show, unknownKey } from "./findings.js";
import type { Mapping } from "./keys.js";
import {
  BASIS_POINTS,
  MULTIPLES,
  RATE_UNITS,
  readQuantity,
  TIME_UNITS,
  type Units,
} from "./quantity.js";

/** Evenly spaced values, both ends included. A step that does not divide the range stops short. */
export type SweepRange = { readonly from: Quantity; readonly to: Quantity } & (
  | { readonly step: Quantity; readonly count?: never }
  | { readonly count: Quantity; readonly step?: never }
);

export const RANGE_KEYS = ["from", "to", "step", "count"];

const quantity = (description: string): object => ({ type: ["number", "string"], description });

/** What the JSON Schema offers for a swept key: a list, a range, or a mapping of further keys. */
export const SWEEP_ENTRY_JSON = {
  type: ["array", "object"],
  properties: {
    from: quantity("The first value of a range."),
    to: quantity("The last value of a range."),
    step: quantity("From one value to the next."),
    count: { ...quantity("How many values, in place of step."), minimum: 2 },
  },
  dependencies: { from: ["to"], to: ["from"], step: ["from", "to"], count: ["from", "to"] },
  not: { type: "object", required: ["step", "count"] },
};

/** Values that are made only when asked for, so that a vast range costs nothing to refuse. */
export interface Values {
  readonly length: number;
  at(index: number): unknown;
}

/** Values are rounded to this many digits of the larger end, which makes 0.1 + 0.2 come to 0.3. */
const DIGITS = 12;

function unitOf(value: unknown): string {
  const text = typeof value === "string" ? value.trim().slice(-20).toLowerCase() : "";
  return /\d\.?\s*([a-z%]+)$/.exec(text)?.[1] ?? "";
}

/** A table that has all these units. Only the key tells 6M from 6 million, or 1bp from 0.0001. */
function tableOf(units: readonly string[], key: string): Units | undefined {
  const tables = [
    /Bp(\.|$)/.test(key) ? BASIS_POINTS : RATE_UNITS,
    ...(/(notional|band|paths)$/i.test(key) ? [MULTIPLES] : [TIME_UNITS, MULTIPLES]),
  ];
  return tables.find((table) => units.every((unit) => unit === "" || Object.hasOwn(table, unit)));
}

/** The finest unit among some values, and what converts the others to it. Zero needs no unit. */
function commonUnit(values: readonly unknown[], key: string): [string, Units, size: number] | null {
  const units = [...new Set(values.filter((value) => Number(value) !== 0).map(unitOf))];
  if (units.length <= 1) return [units[0] ?? "", units[0] ? { [units[0]]: Number } : {}, 1];
  const table = tableOf(units, key);
  if (!table) return null;
  const sizeOf = (unit: string): number => table[unit]!("1");
  const [finest] = units.filter(Boolean).sort((a, b) => sizeOf(a) - sizeOf(b));
  return [finest!, table, sizeOf(finest!)];
}

function spaced(from: number, to: number, step: number, length: number, unit: string): Values {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  const decimals = Math.min(Math.max(DIGITS - 1 - magnitude, 0), 100);
  const at = (index: number): Quantity => {
    const value = Number((from + index * step).toFixed(decimals)) + 0;
    return unit ? `${value}${unit}` : value;
  };
  return { length, at };
}

/** The values of the range that a sweep gives for `key`, unless something is wrong with it. */
export function readRange(range: Mapping, key: string, found: Finding[]): Values | undefined {
  const before = found.length;
  const refuse = (name: string, rule: string): undefined => {
    const got = Object.hasOwn(range, name) ? ` (got ${show(range[name])})` : "";
    found.push({ key: `sweep.${key}${name && `.${name}`}`, message: rule + got });
  };
  for (const name of Object.keys(range).filter((each) => !RANGE_KEYS.includes(each)))
    found.push({ key: `sweep.${key}.${name}`, message: unknownKey(name, RANGE_KEYS) });
  for (const name of ["from", "to"]) if (!(name in range)) refuse(name, "is required in a range");
  if (!("step" in range || "count" in range)) refuse("step", "is required, or else count");
  if ("step" in range && "count" in range)
    refuse("count", "cannot stand beside step; give one of the two");
  if (found.length > before) return undefined;

  const measures = [range.from, range.to, range.step ?? 0];
  const common = commonUnit(measures, key);
  if (!common) return refuse("", `must have units of one kind (got ${show(range)})`);
  const [unit, table, size] = common;
  const read = (name: string, units: Units): number => {
    const value = readQuantity(range[name], units);
    return typeof value === "number" ? value : (refuse(name, value) ?? NaN);
  };
  const [from, to] = [read("from", table) / size, read("to", table) / size];
  const spacing = "step" in range ? read("step", table) / size : read("count", MULTIPLES);
  if (found.length > before) return undefined;

  if ("count" in range) {
    if (!Number.isInteger(spacing) || spacing < 2)
      return refuse("count", "must be a whole number of at least 2");
    if (from === to) return refuse("to", "must differ from `from`");
    return spaced(from, to, (to - from) / (spacing - 1), spacing, unit);
  }
  if (spacing === 0 || (to - from) / spacing < 0) {
    const sign = to < from ? "below" : "above";
    return refuse(
      "step",
      `must be ${sign} 0 to lead from ${show(range.from)} to ${show(range.to)}`,
    );
  }
  // 0.3 / 0.1 falls just short of 3.
  const steps = Math.floor((to - from) / spacing + 1e-6);
  return spaced(from, to, spacing, steps + 1, unit);
}
