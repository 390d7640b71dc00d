import type { TextTable } from "../report/text/summary-table.js";

/** Results go to standard output. */
export function print(...paragraphs: readonly (string | undefined)[]): void {
  process.stdout.write(`${paragraphs.filter(Boolean).join("\n\n")}\n`);
}

/** A list gets a line for each item, written as it is made: a large study's would fill the memory. */
export function printJson(value: object): void {
  const write = (text: string): boolean => process.stdout.write(text);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  entries.forEach(([key, inner], index) => {
    write(`${index === 0 ? "{" : ","}\n  ${JSON.stringify(key)}: `);
    if (!Array.isArray(inner) || inner.length === 0) return void write(JSON.stringify(inner));
    inner.forEach((item, row) => write(`${row === 0 ? "[" : ","}\n    ${JSON.stringify(item)}`));
    write("\n  ]");
  });
  write("\n}\n");
}

/** All else goes to standard error, with no URL's password and nothing that could steer a terminal. */
export function say(message: string): void {
  const safe = message.replace(/(rediss?:\/+)\S*@/gi, "$1***@").replace(/[^\P{Cc}\n]/gu, " ");
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${safe}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

export function formatTable({ header, rows, labels }: TextTable): string {
  const widths = header.map((title, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]!.length), title.length),
  );
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, column) =>
        column < labels ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!),
      )
      .join("  ")
      .trimEnd();
  return [header, widths.map((width) => "─".repeat(width)), ...rows].map(line).join("\n");
}

const PROSE_WIDTH = 100;

export function wrap(text: string): string {
  const width = Math.min(process.stdout.columns || PROSE_WIDTH, PROSE_WIDTH);
  return text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) (?=\\S)`, "g"), "$1\n");
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
