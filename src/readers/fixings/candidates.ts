import { isDate } from "../tables/date-column.js";
import { isMissing, isNumber } from "../tables/number-column.js";
import { columnsOf, type Row, textAt } from "../tables/sheet.js";
import { folded } from "../../base/text.js";
import type { DatedTable } from "./dated-table.js";
import { identify, type Identity, isCurrency } from "./identify.js";

/** One series that a table offers: a column, or a column within the rows of one rate type. */
export interface Candidate {
  readonly name: string;
  /** Its title, code, description and unit, each folded. */
  readonly labels: readonly string[];
  readonly identity: Identity;
  /** Titled as the table's main value: "Rate", "Value", "Close". */
  readonly main: boolean;
  readonly table: DatedTable;
  readonly rows: readonly Row[];
  readonly column: number;
}

/** A column that tells which series each row belongs to. */
const KEY_TITLE =
  /^((rate )?type|series( key| code| id| name)?|symbol|ticker|d0|benchmark( item| name)?|data type est|currency( denom)?)$/;
const MAIN_TITLE =
  /^(percent ?)?(obs value|value|rate|close|fixing|(last )?price|px last)( ?\(.*\)| ?%)?$/;
/** A heading row of series codes, as from SIX and the Bank of Japan. */
const CODE_ROW = /^(symbol|series code|データコード)$/;

export function findCandidates(table: DatedTable): Candidate[] {
  const { dated, dateColumns, titles } = table;
  const columns = columnsOf(titles ? [titles] : dated).filter(
    (column) => !dateColumns.includes(column),
  );
  const titled = (pattern: RegExp): number[] =>
    columns.filter((column) => pattern.test(folded(titleOf(table, column))));
  const keys = titled(/^key$/).length > 0 ? titled(/^key$/) : titled(KEY_TITLE);
  const mains = titled(MAIN_TITLE);
  const values = columns.filter((column) => !keys.includes(column));

  const candidates = [...groupByKey(dated, keys)].flatMap(([key, rows]) =>
    values
      .filter((column) => holdsValues(rows, column, titleOf(table, column)))
      .map((column) => describe(table, rows, column, key, mains)),
  );
  return withEuroReferenceRates(candidates);
}

function titleOf({ titles }: DatedTable, column: number): string {
  return titles ? textAt(titles, column) : "";
}

/** The rows of each series, under its key as first spelt. */
function groupByKey(rows: readonly Row[], keyColumns: readonly number[]): Map<string, Row[]> {
  const spellings = new Map<string, string>();
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const written = keyColumns.map((column) => textAt(row, column)).join(".");
    const key = spellings.get(written.toLowerCase()) ?? written;
    spellings.set(written.toLowerCase(), key);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

function holdsValues(rows: readonly Row[], column: number, title: string): boolean {
  const texts = rows.map((row) => textAt(row, column));
  const rowNumbers =
    !title && texts.length > 2 && texts.every((text, at) => text === String(Number(texts[0]) + at));
  if (rowNumbers) return false;
  if (texts.some((text) => isNumber(text) && !isDate(text))) return true;
  // A column titled as a series stays in the running, so that what is wrong with it is reported.
  const named = namesSeries(title) || isCurrency(title);
  return (named || MAIN_TITLE.test(folded(title))) && !texts.every(isMissing);
}

function namesSeries(text: string): boolean {
  return ["benchmark", "fx"].includes(identify(folded(text)).is);
}

/** The text above a column. A row that starts with a column's title is a legend of that one alone. */
function labelsOf({ heading, titles }: DatedTable, column: number): string[] {
  return heading.flatMap((row) => {
    const explained =
      row === titles || !row.cells[0] ? -1 : (titles?.cells.indexOf(row.cells[0]) ?? -1);
    if (explained <= 0) return textAt(row, column);
    return explained === column ? row.cells.slice(1) : [];
  });
}

function describe(
  table: DatedTable,
  rows: readonly Row[],
  column: number,
  key: string,
  mains: readonly number[],
): Candidate {
  const { heading, dateColumn, caption } = table;
  const codes = heading.find((row) => CODE_ROW.test(folded(textAt(row, dateColumn))));
  const title = (codes && textAt(codes, column)) || titleOf(table, column);
  const main = mains.includes(column);
  // Beside a main value, the other columns are about the keyed series but are not it.
  const keyed = key !== "" && (main || mains.length === 0);
  const own = [...labelsOf(table, column), keyed ? key : ""].map(folded).filter(Boolean);
  // A column that is only "Last Price" is the series that its caption names.
  const captioned =
    main && key === "" && identify(own.join(" | ")).is === "unknown" && namesSeries(caption);
  const labels = captioned ? [folded(caption), ...own] : own;
  const identity = identify(labels.join(" | "));
  const aside = key !== "" && !keyed && identity.is === "unknown";
  return {
    name:
      (captioned && caption) ||
      (main && key) ||
      [key, title || `column ${column + 1}`].filter(Boolean).join(" "),
    labels,
    identity: aside ? { is: "statistic" } : identity,
    main,
    table,
    rows,
    column,
  };
}

/** The ECB's history has a column for each currency but the euro, in units per euro. */
function withEuroReferenceRates(candidates: Candidate[]): Candidate[] {
  const codes = candidates.map(({ name }) => name.toUpperCase()).filter(isCurrency);
  const perEuro = codes.length > 1 && codes.includes("USD") && !codes.includes("EUR");
  return candidates.map((candidate) => {
    if (!isCurrency(candidate.name)) return candidate;
    const pair = perEuro ? { base: "EUR", quote: candidate.name.toUpperCase() } : undefined;
    return { ...candidate, identity: { is: "fx", pair } };
  });
}
