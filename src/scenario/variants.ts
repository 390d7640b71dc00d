// Turns `cases` and `sweep` into one list of changes for each scenario.
import { readText } from "./fields.js";
import { type Finding, show, unknownKey } from "./findings.js";
import { flatten, isMapping, type Mapping, override } from "./keys.js";
import { LIMITS } from "./limits.js";
import { RANGE_KEYS, readRange, type Values } from "./ranges.js";
import { scenarioKeys } from "./schema.js";

const MOST_CORNERS = 256;

/** A value for a dotted key, and the key in the document under which it was written. */
export interface Change {
  readonly key: string;
  readonly value: unknown;
  readonly writtenAt: string;
}

export interface Variant {
  readonly case: string | null;
  readonly overrides: readonly Change[];
  readonly swept: readonly Change[];
}

/** One swept key. */
export interface Axis {
  readonly key: string;
  readonly length: number;
  at(index: number): Change;
}

type Case = Omit<Variant, "swept">;

/** Every combination of the axes for every case. It has at least one case, and the last axis changes fastest. */
export interface Grid {
  readonly cases: readonly Case[];
  readonly axes: readonly Axis[];
  readonly size: number;
}

export function withChanges(keys: unknown, changes: readonly Change[]): unknown {
  return changes.reduce((sofar, { key, value }) => override(sofar, key.split("."), value), keys);
}

function canVary({ key, writtenAt }: Omit<Change, "value">, found: Finding[]): boolean {
  const root = key.split(".")[0]!;
  if (Object.hasOwn(scenarioKeys, root)) return true;
  found.push({ key: writtenAt, message: unknownKey(root, Object.keys(scenarioKeys)) });
  return false;
}

function readCases(cases: Mapping, found: Finding[]): Case[] {
  return Object.entries(cases).flatMap(([name, given]) => {
    const key = `cases.${name}`;
    const overrides = given ?? {};
    if (!isMapping(overrides)) {
      found.push({ key, message: `must be a mapping of overrides (got ${show(given)})` });
      return [];
    }
    try {
      readText(name);
    } catch {
      found.push({ key: "cases", message: `needs short one-line names (got ${show(name)})` });
    }
    const changes = Object.entries(overrides)
      .map(([inner, value]) => ({ key: inner, value, writtenAt: `${key}.${inner}` }))
      .filter((change) => canVary(change, found));
    return [{ case: name, overrides: changes }];
  });
}

/** The sweep by dotted key, with the keys of each range gathered into one mapping again. */
function sweptEntries(sweep: Mapping): [key: string, given: unknown][] {
  const leaves = flatten(sweep).map(([key, value]) => {
    const dot = key.lastIndexOf(".");
    const parent = Array.isArray(value) || dot < 0 ? undefined : key.slice(0, dot);
    return { key, value, parent, name: key.slice(dot + 1) };
  });
  const ranges = new Map<string | undefined, Mapping>();
  for (const { parent, name } of leaves)
    if (parent && RANGE_KEYS.includes(name)) ranges.set(parent, Object.create(null) as Mapping);
  return leaves.flatMap(({ key, value, parent, name }): [string, unknown][] => {
    const range = ranges.get(parent);
    if (!range) return [[key, value]];
    const isFirst = Object.keys(range).length === 0;
    range[name] = value;
    return isFirst ? [[parent!, range]] : [];
  });
}

function readValues(key: string, given: unknown, found: Finding[]): Values | undefined {
  if (isMapping(given)) return readRange(given, key, found);
  if (Array.isArray(given) && given.length > 0) return given;
  const message =
    "must be a list of values, or a range such as { from: 0, to: 1, step: 0.25 } " +
    `(got ${show(given)})`;
  found.push({ key: `sweep.${key}`, message });
  return undefined;
}

function readAxes(sweep: Mapping, found: Finding[]): Axis[] {
  return sweptEntries(sweep).flatMap(([key, given]) => {
    const writtenAt = `sweep.${key}`;
    const values = canVary({ key, writtenAt }, found) && readValues(key, given, found);
    if (!values) return [];
    const at = (index: number): Change => ({
      key,
      value: values.at(index),
      writtenAt: `${writtenAt}.${index}`,
    });
    return { key, length: values.length, at };
  });
}

/** Undefined if it has too many scenarios. */
export function readGrid(cases: Mapping, sweep: Mapping, found: Finding[]): Grid | undefined {
  const named = readCases(cases, found);
  const axes = readAxes(sweep, found);
  const starts = named.length > 0 ? named : [{ case: null, overrides: [] }];
  const size = axes.reduce((product, axis) => product * axis.length, starts.length);
  if (size <= LIMITS.scenarios) return { cases: starts, axes, size };
  const message = `must give at most ${LIMITS.scenarios} scenarios (got ${size})`;
  found.push({ key: axes.length > 0 ? "sweep" : "cases", message });
  return undefined;
}

export function variantAt({ cases, axes, size }: Grid, index: number): Variant {
  let stride = size / cases.length;
  const { case: name, overrides } = cases[Math.floor(index / stride)]!;
  const swept = axes.map((axis) =>
    axis.at(Math.floor(index / (stride /= axis.length)) % axis.length),
  );
  return { case: name, overrides, swept };
}

/**
 * Every index of the grid, beginning with the corners and then a diagonal that meets each case and
 * each value. What is too large or out of range so shows long before a large grid is all read.
 */
export function likeliestFaultsFirst({ cases, axes, size }: Grid): Set<number> {
  const lengths = [cases.length, ...axes.map(({ length }) => length)].filter((each) => each > 1);
  const indexOf = (position: (length: number, axis: number) => number): number =>
    lengths.reduce((index, length, axis) => index * length + position(length, axis), 0);
  const order = new Set([0, size - 1]);
  for (let corner = 0; corner < Math.min(2 ** lengths.length, MOST_CORNERS); corner++)
    order.add(indexOf((length, axis) => ((corner >> axis) & 1) * (length - 1)));
  for (let step = 0; step < Math.max(...lengths); step++)
    order.add(indexOf((length) => step % length));
  for (let index = 0; index < size; index++) order.add(index);
  return order;
}
