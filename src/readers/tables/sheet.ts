import { oneLine } from "../../base/text.js";

export interface Row {
  /** The line of a text file, or the row of a workbook, from 1. */
  readonly line: number;
  /** Trimmed, and free of control characters. A workbook's dates are YYYY-MM-DD. */
  readonly cells: readonly string[];
}

/** The rows that are not empty. A text file is one sheet without a name. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
  /** Of delimited text. */
  readonly delimiter?: string;
}

export interface Cell {
  readonly line: number;
  readonly text: string;
  /** Of its column, where messages should name that. */
  readonly title?: string;
}

export function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? "invalid date";
  const text = String(cell ?? "");
  return /^[!-~]*$/.test(text) ? text : oneLine(text.normalize("NFKC").replace(/\p{Cf}/gu, ""));
}

export function textAt(row: Row, column: number): string {
  return row.cells[column] ?? "";
}

export function cellsAt(rows: readonly Row[], column: number): Cell[] {
  return rows.map((row) => ({ line: row.line, text: textAt(row, column) }));
}

/** 0, 1, … for every column that any of the rows reaches. */
export function columnsOf(rows: readonly Row[]): number[] {
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  return Array.from({ length: width }, (_, column) => column);
}

/** A row that a spreadsheet's user added to sum up the others. */
export function isSummaryRow({ cells }: Row): boolean {
  return /^(grand )?(total|sum|average|mean|min|max|count)\b/i.test(cells.find(Boolean) ?? "");
}
