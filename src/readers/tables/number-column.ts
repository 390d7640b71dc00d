import { quoted } from "../../base/text.js";
import type { Reading } from "./reading.js";
import { type Cell, type Row, textAt } from "./sheet.js";

const MISSING = /^(|\.+|[-–—−]+|#?n[./]?a\.?|#nv|nd|nan|null|none)$/i;
const WITH_POINT = /^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([,'’ ]\d{3})+(\.\d*)?)(e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([.'’ ]\d{3})+(,\d*)?)(e[-+]?\d+)?$/i;

/** How publishers write a day without a value. */
export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Among a trade's terms, a spreadsheet's #N/A is a value that got lost and not one left out. */
export function isFilled(text: string): boolean {
  return !isMissing(text) || text.startsWith("#");
}

export function isNumber(text: string): boolean {
  const digits = bare(text);
  return WITH_POINT.test(digits) || WITH_COMMA.test(digits);
}

function bare(text: string): string {
  return text.replace(/^[−–]/, "-").replace(/ ?%$/, "");
}

/** Accountants write −5 as (5). */
export function withMinus(text: string): string {
  return text.replace(/^\((.*)\)$/, "-$1");
}

/** Times a power of ten, by moving the decimal point: 3.67 becomes the very same double as 0.0367. */
export function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

export type DecimalMark = "." | ",";

/** The decimal mark of most of the numbers that can be read in only one way, as 3,907 cannot. */
export function decimalMarkOf(texts: readonly string[]): DecimalMark | undefined {
  const lead = texts
    .map(bare)
    .reduce((sum, text) => sum + Number(WITH_POINT.test(text)) - Number(WITH_COMMA.test(text)), 0);
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

/**
 * A column's numbers, without their percent signs; NaN for a rejected cell. The whole column decides
 * between a decimal point and a decimal comma. Where nothing does, the one mark is the decimal one.
 */
export function readNumbers(
  cells: readonly Cell[],
  reading: Reading,
  mark?: DecimalMark,
): number[] {
  const texts = cells.map(({ text }) => bare(text));
  const decided = mark ?? decimalMarkOf(texts);
  const comma = decided ? decided === "," : !texts.some((text) => text.includes("."));
  return texts.map((text, index) => {
    const plain = comma
      ? text.replace(/[.'’ ]/g, "").replace(",", ".")
      : text.replace(/[,'’ ]/g, "");
    const value = (comma ? WITH_COMMA : WITH_POINT).test(text) ? Number(plain) : NaN;
    if (Number.isFinite(value)) return value + 0; // −0 becomes 0
    const cell = cells[index]!;
    const cause =
      isNumber(text) && Number.isNaN(value)
        ? `does not use the decimal ${comma ? "comma" : "point"} of the rest of its column`
        : "is not a number";
    return reading.reject(cell, `${quoted(cell.text)} ${cause}`) ?? NaN;
  });
}

/** An unquoted decimal comma in a comma-separated file cuts 5,31 into 5 and 31. */
export function checkNotSplit(row: Row, column: number, width: number, reading: Reading): void {
  if (row.cells.length <= width) return;
  const cut = /^-?\d+$/.test(textAt(row, column)) && /^\d+%?$/.test(textAt(row, column + 1));
  if (!cut && !row.cells.slice(width).some(isNumber)) return;
  throw reading.error(
    `the row has ${row.cells.length} cells under ${width} titles; ` +
      "a number with a decimal comma needs quotation marks, or semicolons between the cells",
    row.line,
  );
}
