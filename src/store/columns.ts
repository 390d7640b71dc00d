import {
  Bool,
  type Data,
  DateDay,
  Field,
  Float64,
  Int32,
  Int64,
  List,
  makeData,
  Utf8,
  vectorFromArray,
} from "apache-arrow";

/** A batch of rows, by column name. */
export type Columns = Readonly<Record<string, Data>>;

const COUNTS = ["scenarioIndex", "rebalanceSteps", "paths", "path", "step", "swap"];
const TEXTS = ["case", "versus", "rebalance", "warning"];
/** Arrow's builders take many times the space of what they build. */
const ROWS_PER_BATCH = 4096;
const MAX_INT32 = 2 ** 31 - 1;

/** A value that overflowed, or does not exist, is stored as null. */
export function reals(data: Float64Array): Data {
  let finite = 0;
  while (Number.isFinite(data[finite])) finite++;
  if (finite === data.length) return makeData({ type: new Float64(), data });
  const values = Array.from(data, (value) => (Number.isFinite(value) ? value : null));
  return vectorFromArray(values, new Float64()).data[0]!;
}

/** 32-bit unless `largest` needs more, since JavaScript reads 64-bit integers as BigInt. */
export function counts(length: number, valueAt: (row: number) => number, largest = 0): Data {
  if (largest > MAX_INT32) {
    const data = BigInt64Array.from({ length }, (_, row) => BigInt(valueAt(row)));
    return makeData({ type: new Int64(), data });
  }
  const data = new Int32Array(length);
  for (let row = 0; row < length; row++) data[row] = valueAt(row);
  return makeData({ type: new Int32(), data });
}

export function dates(isoDates: readonly (string | null)[]): Data {
  const values = isoDates.map((date) => (date === null ? null : new Date(date)));
  return vectorFromArray(values, new DateDay()).data[0]!;
}

function listsOfReals(lists: readonly (readonly number[])[]): Data {
  const valueOffsets = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, row) => (valueOffsets[row + 1] = valueOffsets[row]! + length));
  const type = new List(new Field("item", new Float64(), true));
  const child = reals(Float64Array.from(lists.flat())) as Data<Float64>;
  return makeData({ type, length: lists.length, valueOffsets, child });
}

/** How to store some of a column. One that is all null still gets the type its values would have. */
function encoderOf(name: string, all: readonly unknown[]): (values: unknown[]) => Data {
  if (COUNTS.includes(name)) {
    const largest = (all as number[]).reduce((a, b) => Math.max(a, b));
    return (values) => counts(values.length, (row) => values[row] as number, largest);
  }
  if (name === "date") return (values) => dates(values as (string | null)[]);
  if (Array.isArray(all[0])) return (values) => listsOfReals(values as number[][]);
  const kind = typeof all.find((value) => value !== null);
  const isText = kind === "string" || TEXTS.includes(name);
  const type = isText ? new Utf8() : kind === "boolean" ? new Bool() : new Float64();
  return (values) => vectorFromArray(values, type).data[0]!;
}

/** One column per property of the rows, leaving out lists of anything but numbers. */
export function* batchesOf(rows: readonly object[]): Generator<Columns> {
  const valuesOf = (some: readonly object[], name: string): unknown[] =>
    some.map((row) => (row as Record<string, unknown>)[name]);
  const encoders = Object.entries(rows[0] ?? {})
    .filter(([, value]) => !Array.isArray(value) || typeof value[0] === "number")
    .map(([name]) => [name, encoderOf(name, valuesOf(rows, name))] as const);
  for (let first = 0; first < rows.length; first += ROWS_PER_BATCH) {
    const batch = rows.slice(first, first + ROWS_PER_BATCH);
    yield Object.fromEntries(
      encoders.map(([name, encode]) => [name, encode(valuesOf(batch, name))]),
    );
  }
}
