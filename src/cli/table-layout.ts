// Fits a table to the terminal, and loses nothing of it.
import type { TextTable } from "../report/text/table.js";
import { wrapped } from "../report/text/wrap.js";

const GAP = "  ";
/** Narrower than this, a wrapped label is harder to read than a table in two parts. */
const NARROWEST_LABEL = 28;

function span(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + GAP.length + width, -GAP.length);
}

/** The columns of each part of the table. Every part repeats the labels. */
function parts(widths: readonly number[], labels: number, room: number): number[][] {
  const columns = [...widths.keys()];
  const all = [columns.slice(0, labels + 1)];
  for (const column of columns.slice(labels + 1)) {
    const last = all.at(-1)!;
    if (span([...last, column].map((each) => widths[each]!)) <= room) last.push(column);
    else all.push([...columns.slice(0, labels), column]);
  }
  return all;
}

/** The widest labels give way first, and no further than it takes to have the fewest parts. */
function columnWidths({ header, rows, labels }: TextTable, room: number): number[] {
  const widths = header.map((title, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]!.length), title.length),
  );
  const narrowest = widths.map((width, column) =>
    column < labels ? Math.min(width, NARROWEST_LABEL) : width,
  );
  const fewest = parts(narrowest, labels, room).length;
  const fits = (all: readonly number[][]): boolean =>
    all.length <= fewest &&
    all.every((part) => span(part.map((column) => widths[column]!)) <= room);
  while (!fits(parts(widths, labels, room))) {
    const widest = Math.max(...widths.slice(0, labels));
    if (widest <= NARROWEST_LABEL) break;
    widths[widths.indexOf(widest)]!--;
  }
  return widths;
}

function cellLines(cell: string, width: number): string[] {
  if (cell.length <= width) return [cell];
  return wrapped(cell, width).flatMap(
    (line) => line.match(new RegExp(`.{1,${width}}`, "gu")) ?? [],
  );
}

/** Long labels wrap, and the figures that still do not fit follow in a further part. */
export function layOutTable(table: TextTable, room: number): string {
  const { header, rows, labels } = table;
  const widths = columnWidths(table, room);
  const pad = (text: string, column: number): string =>
    column < labels ? text.padEnd(widths[column]!) : text.padStart(widths[column]!);
  const lines = (row: readonly string[], columns: readonly number[]): string[] => {
    const cells = columns.map((column) => cellLines(row[column]!, widths[column]!));
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
      columns
        .map((column, index) => pad(cells[index]![line] ?? "", column))
        .join(GAP)
        .trimEnd(),
    );
  };
  const all = [header, widths.map((width) => "─".repeat(width)), ...rows];
  return parts(widths, labels, room)
    .map((columns) => all.flatMap((row) => lines(row, columns)).join("\n"))
    .join("\n\n");
}
