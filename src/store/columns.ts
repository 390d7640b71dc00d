import {
  Bool,
  type Data,
  type DataType,
  DateDay,
  Float64,
  Int32,
  Int64,
  makeData,
  Utf8,
  vectorFromArray,
} from "apache-arrow";

/** A batch of rows, by column name. */
export type Columns = Readonly<Record<string, Data>>;

const COUNTS = ["rebalanceSteps", "paths", "path", "step", "swap"];
const TEXTS = ["case", "versus", "rebalance"];
const MAX_INT32 = 2 ** 31 - 1;

/** A value that overflowed is stored as null. */
export function reals(data: Float64Array): Data {
  if (data.every(Number.isFinite)) return makeData({ type: new Float64(), data });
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

export function dates(isoDates: readonly string[]): Data {
  const values = isoDates.map((date) => new Date(date));
  return vectorFromArray(values, new DateDay()).data[0]!;
}

/** A column that is all null still gets the type that its values would have. */
function typeOf(name: string, values: readonly unknown[]): DataType {
  const kind = typeof values.find((value) => value !== null);
  if (kind === "string" || TEXTS.includes(name)) return new Utf8();
  return kind === "boolean" ? new Bool() : new Float64();
}

/** One column per property of the rows, leaving out those that hold lists. */
export function columnsOf(rows: readonly object[]): Columns {
  const names = Object.entries(rows[0]!).flatMap(([name, value]) =>
    Array.isArray(value) ? [] : name,
  );
  const column = (name: string): Data => {
    const values = rows.map((row) => (row as Record<string, unknown>)[name]);
    if (!COUNTS.includes(name)) return vectorFromArray(values, typeOf(name, values)).data[0]!;
    const numbers = values as number[];
    return counts(
      rows.length,
      (row) => numbers[row]!,
      numbers.reduce((a, b) => Math.max(a, b)),
    );
  };
  return Object.fromEntries(names.map((name) => [name, column(name)]));
}
