// Tables whose columns are found by their titles: books, quotes and positions.
import { inWords, quoted } from "../../base/text.js";
import type { Reading } from "./reading.js";
import { type Cell, columnsOf, type Row, type Sheet, textAt } from "./sheet.js";

/** For each field, the titles that it may have, as `plainTitle` gives them, the best first. */
export type Titles<Field extends string> = Readonly<Record<Field, readonly RegExp[]>>;
export type Columns<Field extends string> = Partial<Record<Field, number>>;

export interface TitledTable<Field extends string> {
  readonly sheet: Sheet;
  /** The rows above the titles. */
  readonly caption: readonly Row[];
  readonly titles: Row;
  readonly columns: Columns<Field>;
  readonly rows: readonly Row[];
}

/** What a title says beside its name: a unit, a currency, or how dates are written. */
const ANNOTATION =
  /\((?!.*\b(?:float|flt|fix|bid|ask|prior|prev)).*?\)|\[.*?\]|\b(?:in )?(?:pct|percent|bps?|decimal|usd|eur|mm|mio|mn|millions?|bn)\b/g;

/** "FixedRate (%)" and "fixed_rate" are both "fixed rate". */
export function plainTitle(title: string): string {
  return inWords(title)
    .replace(ANNOTATION, " ")
    .replace(/[^\p{L}\d€#]+/gu, " ")
    .trim();
}

/** A pattern for whole titles, from alternatives in which every space is optional. */
export function titled(alternatives: string): RegExp {
  return new RegExp(`^(${alternatives.replaceAll(" ", " ?")})$`);
}

/**
 * Every table of a file. One starts at each row whose titles are `enough`, unless that only repeats
 * the titles above it, as on each page of a report.
 */
export function findTitledTables<Field extends string>(
  sheets: readonly Sheet[],
  patterns: Titles<Field>,
  enough: (columns: Columns<Field>) => boolean,
  reading: Reading,
): TitledTable<Field>[] {
  return sheets.flatMap((sheet) => {
    const tables: (TitledTable<Field> & { rows: Row[] })[] = [];
    for (const [index, row] of sheet.rows.entries()) {
      const current = tables.at(-1);
      const mayBeTitles = !current || !row.cells.some((text) => /^\W?\d/.test(text));
      const columns = mayBeTitles ? columnsIn(row, patterns, enough, reading) : undefined;
      if (!columns) current?.rows.push(row);
      else if (String(row.cells) !== String(current?.titles.cells)) {
        const caption = current ? [] : sheet.rows.slice(0, index);
        tables.push({ sheet, caption, titles: row, columns, rows: [] });
      }
    }
    return tables;
  });
}

function columnsIn<Field extends string>(
  row: Row,
  patterns: Titles<Field>,
  enough: (columns: Columns<Field>) => boolean,
  reading: Reading,
): Columns<Field> | undefined {
  const titles = row.cells.map(plainTitle);
  const columns: Columns<Field> = {};
  const doubled: number[][] = [];
  for (const field of Object.keys(patterns) as Field[]) {
    const free = [...titles.keys()].filter((column) => !Object.values(columns).includes(column));
    const matches = patterns[field]
      .map((pattern) => free.filter((column) => pattern.test(titles[column]!)))
      .find(({ length }) => length > 0);
    if (matches) columns[field] = matches[0];
    if (matches && matches.length > 1) doubled.push(matches);
  }
  if (!enough(columns)) return undefined;
  const twins = doubled[0]?.map((column) => quoted(textAt(row, column)));
  if (twins) throw reading.error(`has both ${twins.join(" and ")}; keep one`, row.line);
  return columns;
}

/** A sheet that starts with its data, whose columns are known by their order. */
export function untitledTable<Field extends string>(
  sheet: Sheet,
  columns: Columns<Field>,
): TitledTable<Field> {
  const { line, cells } = sheet.rows[0]!;
  return {
    sheet,
    caption: [],
    titles: { line, cells: cells.map(() => "") },
    columns,
    rows: sheet.rows,
  };
}

/** The only table of a file. `needs` says what makes one. */
export function soleTable<Table extends TitledTable<string>>(
  tables: readonly Table[],
  needs: string,
  reading: Reading,
): Table {
  const [table, another] = tables;
  if (!table) throw reading.error(`needs a row of titles with ${needs}`);
  if (!another) return table;
  const [first, second] = [table, another].map(({ sheet, titles }) =>
    table.sheet === another.sheet ? `line ${titles.line}` : `sheet ${quoted(sheet.name)}`,
  );
  throw reading.error(`has a table on ${first} and another on ${second}; keep one`);
}

/** One cell for each row, all empty where the table lacks the column. */
export function cellsIn(
  { titles, rows }: Pick<TitledTable<string>, "titles" | "rows">,
  column: number | undefined,
): Cell[] {
  if (column === undefined) return rows.map(({ line }) => ({ line, text: "" }));
  const title = textAt(titles, column) || `${column + 1}`;
  return rows.map((row) => ({ line: row.line, text: textAt(row, column), title }));
}

/** The columns that hold something and are no field's. */
export function otherColumns({ columns, rows }: TitledTable<string>): number[] {
  const taken = Object.values(columns);
  return columnsOf(rows).filter(
    (column) => !taken.includes(column) && rows.some((row) => textAt(row, column) !== ""),
  );
}

/**
 * The table without the rows that are no entries, which it warns of, and without those whose cells
 * have slipped from under their titles, which it rejects.
 */
export function withSoundRows<Table extends TitledTable<string>>(
  table: Table,
  isEntry: (row: Row) => boolean,
  noun: string,
  reading: Reading,
): Table {
  const { sheet, titles } = table;
  const rows = table.rows.filter((row) => {
    if (!isEntry(row)) {
      const text = quoted(row.cells.filter(Boolean).join(" "));
      return reading.warn(`skipped ${text}, which is not a ${noun}`, row.line);
    }
    if (!sheet.delimiter || !overflows(row, titles)) return true;
    return reading.reject(
      row,
      `the row has ${row.cells.length} cells under ${titles.cells.length} titles; ` +
        "a number or a name with a comma in it needs quotation marks",
    );
  });
  return { ...table, rows };
}

/** An unquoted 250,000 or 3,9 is cut in two, and moves every later cell to the right. */
function overflows({ cells }: Row, titles: Row): boolean {
  const isCut = (text: string, at: number): boolean =>
    /^\W?\d{1,3}$/.test(text) && /^\d+(\.\d+)?%?$/.test(cells[at + 1] ?? "");
  const beyond = cells.slice(titles.cells.length);
  return beyond.some(Boolean) || (beyond.length > 0 && cells.some(isCut));
}

/** What `read` makes of the cells that `test` picks, in their places among all the cells. */
export function readWhere<T>(
  cells: readonly Cell[],
  test: (text: string) => boolean,
  read: (picked: Cell[]) => readonly T[],
): (T | undefined)[] {
  const picks = cells.map(({ text }) => test(text));
  const picked = cells.filter((_, index) => picks[index]);
  const values = picked.length > 0 ? read(picked) : [];
  let next = 0;
  return picks.map((isPicked) => (isPicked ? values[next++] : undefined));
}
