import { inWords, quoted } from "../../base/text.js";
import {
  type DecimalMark,
  decimalMarkOf,
  isNumber,
  readNumbers,
  shifted,
  withMinus,
} from "./number-column.js";
import type { Reading } from "./reading.js";
import type { Cell, Sheet } from "./sheet.js";

/** Words for a power of ten, after a number or in a title. */
const SCALES: readonly (readonly [RegExp, number])[] = [
  [/(?<![a-z\d])(k|thousands?|(x ?)?(1,?)?000s?)(?![a-z\d])/, 3],
  [/(?<![a-z])(m|mm|mn|mio|mln|millions?)(?![a-z])/, 6],
  [/(?<![a-z])(b|bn|billions?)(?![a-z])/, 9],
];
const SYMBOLS: Readonly<Record<string, string>> = { $: "USD", "€": "EUR", "£": "GBP", "¥": "JPY" };
const CURRENCY = /[$€£¥]|(?<![a-z])(usd|eur|gbp|jpy|chf|cad|aud|nzd|sek|nok|dkk)(?![a-z])/i;
/** 250,000 and 250.000 are 250 in one country and 250 thousand in another. */
const EITHER_WAY = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;

/** The currency that an amount or its title names, by code or by symbol. */
export function currencyIn(text: string): string | undefined {
  const found = CURRENCY.exec(inWords(text))?.[0];
  return found && (SYMBOLS[found] ?? found.toUpperCase());
}

function scaleIn(text: string): number | undefined {
  return SCALES.find(([words]) => words.test(inWords(text).replace(CURRENCY, " ")))?.[1];
}

function scaleOfTitle(title: string, reading: Reading): number {
  const scale = scaleIn(title);
  const remark = /[([](.*)[)\]]/.exec(title)?.[1] ?? "";
  if (scale === undefined && !/^(in )?$/i.test(remark.replace(CURRENCY, ""))) {
    reading.warn(`read the amounts under ${quoted(title)} as they stand, with no multiple`);
  }
  return scale ?? 0;
}

/**
 * Amounts as a spreadsheet shows them: 250,000,000, $250m, (40), or 250 under "Notional (mm)". Where
 * they do not tell a decimal mark from a thousands separator, the other numbers of the sheet may.
 */
export function readAmounts(
  cells: readonly Cell[],
  sheet: Sheet,
  rates: readonly Cell[],
  reading: Reading,
): number[] {
  const parts = cells.map((cell) => {
    const signed = withMinus(cell.text.replace(CURRENCY, "").trim()).replace(/^([-−]) +/, "-");
    const suffix = /[a-z]+$/i.exec(signed)?.[0] ?? "";
    const scale = suffix ? scaleIn(suffix) : undefined;
    const text = (scale ? signed.slice(0, -suffix.length) : signed).trim();
    return { ...cell, text: isNumber(text) ? text : cell.text, scale };
  });
  const mark = decimalMarkOf(parts.map(({ text }) => text)) ?? markOfSheet(sheet, rates);
  const titleScale = scaleOfTitle(cells[0]?.title ?? "", reading);
  return readNumbers(parts, reading, mark).map((value, index) => {
    const part = parts[index]!;
    if (Number.isNaN(value)) return value;
    const { text, scale = titleScale } = part;
    if (text.endsWith("%")) return reading.reject(part, `${quoted(text)} is no amount`) ?? NaN;
    if (mark || !EITHER_WAY.test(text)) return shifted(value, scale);
    // Between commas, a comma that is quoted separates thousands, but a point may do either.
    if (sheet.delimiter === "," && text.includes(",")) return shifted(value, scale + 3);
    const finding = `${quoted(text)} could be ${value} or ${shifted(value, 3)}`;
    return reading.reject(part, `${finding}; write it without a thousands separator`) ?? NaN;
  });
}

/** A workbook stores its numbers with a point. No rate has thousands, so its one mark is decimal. */
function markOfSheet(sheet: Sheet, rates: readonly Cell[]): DecimalMark | undefined {
  const marks = new Set(rates.flatMap(({ text }) => /[.,]/.exec(text) ?? []));
  if (marks.size === 1) return [...marks][0] as DecimalMark;
  return sheet.name === "" ? undefined : ".";
}
