import { stringify } from "csv-stringify/sync";
import { asText } from "../base/spreadsheet.js";

const ROWS_PER_CHUNK = 2000;

/**
 * For spreadsheets: a byte-order mark so that they read UTF-8, and an apostrophe before any text
 * that they would run as a formula.
 */
export function* csvChunks(rows: readonly object[]): Generator<string> {
  // The library's own `escape_formulas` would turn negative numbers into text as well.
  const options = { cast: { string: asText, boolean: String } };
  yield stringify([Object.keys(rows[0]!)], { ...options, bom: true });
  for (let first = 0; first < rows.length; first += ROWS_PER_CHUNK) {
    yield stringify(rows.slice(first, first + ROWS_PER_CHUNK).map(Object.values), options);
  }
}
