import { stringify } from "csv-stringify/sync";

const ROWS_PER_CHUNK = 5000;

/**
 * For spreadsheets: a byte-order mark so that they read UTF-8, and an apostrophe before any text
 * that they would run as a formula. Negative numbers stay numbers.
 */
export function csvChunks(rows: readonly object[]): Uint8Array[] {
  const options = { escape_formulas: true, cast: { number: asNumber, boolean: String } };
  return Array.from({ length: Math.ceil(rows.length / ROWS_PER_CHUNK) }, (_, chunk) => {
    const slice = rows.slice(chunk * ROWS_PER_CHUNK, (chunk + 1) * ROWS_PER_CHUNK);
    const records = slice.map((row) => Object.values(row) as unknown[]);
    if (chunk === 0) records.unshift(Object.keys(rows[0]!));
    return Buffer.from(stringify(records, { ...options, bom: chunk === 0 }));
  });
}

function asNumber(value: number): { value: string; escape_formulas: false } {
  return { value: String(value), escape_formulas: false };
}
