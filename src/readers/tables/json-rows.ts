import type { Reading } from "./reading.js";
import { cellText, type Row } from "./sheet.js";

type Entry = Record<string, unknown>;

/** A key that no file has, under which each object is given its line before it is parsed. */
const LINE = "\0";
const STRING_OR_OPENING = /"[^"\\]*(?:\\.[^"\\]*)*"|\n|\{(?!\s*\})/g;
const DEEPEST = 8;

/** The longest list of objects in some JSON, as rows below a row of their keys. */
export function readJsonRows(text: string, reading: Reading): Row[] {
  const entries = longestList(parseWithLines(text, reading), DEEPEST);
  if (entries.length === 0) throw reading.error("is JSON without a list of records");
  const records = entries.map((entry) => new Map(fieldsOf(entry)));
  const keys = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const titles = keys.map((key) => cellText(key.replace(/(?<=[a-z])(?=[A-Z])/g, " ")));
  const rows = records.map((record, index) => ({
    line: Number(entries[index]![LINE] ?? 1),
    cells: keys.map((key) => cellText(record.get(key))),
  }));
  return [{ line: 1, cells: titles }, ...rows];
}

function parseWithLines(text: string, reading: Reading): unknown {
  let line = 1;
  const marked = text.replace(STRING_OR_OPENING, (token) => {
    if (token === "\n") line++;
    return token === "{" ? `{${JSON.stringify(LINE)}:${line},` : token;
  });
  try {
    return JSON.parse(marked);
  } catch {
    throw reading.error("is JSON that is damaged or cut short");
  }
}

function isEntry(value: unknown): value is Entry {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function longestList(value: unknown, depth: number): Entry[] {
  if (typeof value !== "object" || value === null || depth === 0) return [];
  const own = Array.isArray(value) && value.every(isEntry) ? value : [];
  return Object.values(value)
    .map((inner) => longestList(inner, depth - 1))
    .reduce((longest, list) => (list.length > longest.length ? list : longest), own);
}

/** An object of one value, such as `{ "v": "3.02" }`, stands for that value. */
function fieldsOf(entry: Entry): [key: string, value: unknown][] {
  const own = (object: Entry): [string, unknown][] =>
    Object.entries(object).filter(([key]) => key !== LINE);
  return own(entry).flatMap(([key, value]): [string, unknown][] => {
    if (!isEntry(value)) return [[key, value]];
    const inner = own(value);
    return inner.map(([name, each]) => [inner.length > 1 ? `${key} ${name}` : key, each]);
  });
}
