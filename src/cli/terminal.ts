import { fstatSync, writeFileSync } from "node:fs";
import { explainFileError } from "../store/files.js";
import { wrapped } from "../report/text/wrap.js";
import type { TextTable } from "../report/text/table.js";
import { layOutTable } from "./table-layout.js";

const COLUMNS = 100;

/** Node's own stream ignores a short write to a file, so a full disk would go unnoticed. */
function write(text: string): void {
  if (!fstatSync(1).isFile()) return void process.stdout.write(text);
  try {
    writeFileSync(1, text);
  } catch (error) {
    throw explainFileError(error, "standard output");
  }
}

/** Results go to standard output. */
export function print(...paragraphs: readonly (string | undefined)[]): void {
  write(`${paragraphs.filter(Boolean).join("\n\n")}\n`);
}

/** A list gets a line for each item, written as it is made: a large study's would fill the memory. */
export function printJson(value: object): void {
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  entries.forEach(([key, inner], index) => {
    write(`${index === 0 ? "{" : ","}\n  ${JSON.stringify(key)}: `);
    if (!Array.isArray(inner) || inner.length === 0) return write(JSON.stringify(inner));
    inner.forEach((item, row) => write(`${row === 0 ? "[" : ","}\n    ${JSON.stringify(item)}`));
    write("\n  ]");
  });
  write("\n}\n");
}

/**
 * All else goes to standard error, with no URL's password and nothing that could steer a terminal.
 * In a log a message stays on one line, so that it can be searched for.
 */
export function say(message: string): void {
  const safe = message.replace(/(rediss?:\/+)\S*@/gi, "$1***@").replace(/[^\P{Cc}\n]/gu, " ");
  process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${wrap(safe)}\n` : `${safe}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

export function wrap(text: string): string {
  return wrapped(text, Math.min(process.stdout.columns || COLUMNS, COLUMNS)).join("\n");
}

export function formatTable(table: TextTable): string {
  const { title, note } = table;
  return [title && wrap(title), layOutTable(table, COLUMNS), note && wrap(note)]
    .filter(Boolean)
    .join("\n");
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
