import { decodeStrictly, utf16Encoding } from "../../base/unicode.js";
import type { Reading } from "./reading.js";

/** Kana, or the words of a date: Western text read as Shift JIS yields neither. */
const JAPANESE = /[\u3041-\u30ff]|年|日付/;

/** The text of a file in UTF-8, UTF-16, Shift JIS or Windows-1252, with `\n` ending each line. */
export function decodeText(bytes: Uint8Array, reading: Reading): string {
  const text = decode(bytes, reading).replaceAll("\ufeff", "").replace(/\r\n?/g, "\n");
  const nul = text.indexOf("\0");
  if (nul < 0) return text;
  const line = text.slice(0, nul).split("\n").length;
  throw reading.error("has a NUL byte, so it is damaged or not text; save it as CSV or xlsx", line);
}

function decode(bytes: Uint8Array, reading: Reading): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) {
    const text = decodeStrictly(bytes, utf16);
    if (text === undefined) throw reading.error("is UTF-16 text that is damaged or cut short");
    return text;
  }
  const utf8 = decodeStrictly(bytes, "utf-8");
  if (utf8 !== undefined) return utf8;
  const japanese = decodeStrictly(bytes, "shift_jis");
  if (japanese !== undefined && JAPANESE.test(japanese)) return japanese;
  reading.warn("is not Unicode; read as Windows-1252, which can garble a title but not a number");
  // Unless it streams, Node 20 decodes this code page as Latin-1 and loses the euro sign.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
