import type { Unzipped } from "fflate";
import { listed, quoted } from "../../base/text.js";
import { decodeText } from "./decode-text.js";
import { readDelimited } from "./delimited.js";
import { readJsonRows } from "./json-rows.js";
import type { Reading } from "./reading.js";
import type { Sheet } from "./sheet.js";

const ZIP = "PK\x03\x04";
const JSON_OPENING = /^\s*(\{|\[\s*[{[])/;
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf/, "is an old .xls workbook, or has a password; save it as xlsx or CSV"],
  [/^PK.*mimetypeapplication\/vnd\.oasis/s, "is an OpenDocument file; save it as xlsx or CSV"],
  [/^%PDF/, "is a PDF; download the data as CSV or xlsx"],
  [/^.\x8b/s, "is compressed; unpack it first"],
  [/^\s*<[!?a-z]/i, "is a web page or XML; download the data as CSV or xlsx"],
];
/** What an archive holds beside its data: folders, macOS's attributes and notes. */
const PACKAGING = /\/$|^__MACOSX\/|(^|\/)(\.|readme|licen[cs]e)[^/]*$/i;
const MOST_UNPACKED_BYTES = 256 * 2 ** 20;

/**
 * The cells of a workbook, of delimited text or of JSON, zipped or not. The content tells which,
 * not the file's name.
 */
export async function readSheets(bytes: Uint8Array, reading: Reading): Promise<Sheet[]> {
  if (!ArrayBuffer.isView(bytes)) throw reading.error("must be given as bytes, in a Uint8Array");
  const filled = (await readAnyFormat(bytes, reading, false))
    .map((sheet) => ({ ...sheet, rows: sheet.rows.filter(({ cells }) => cells.some(Boolean)) }))
    .filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw reading.error("is empty");
  return filled;
}

async function readAnyFormat(
  bytes: Uint8Array,
  reading: Reading,
  wasZipped: boolean,
): Promise<Sheet[]> {
  const opening = String.fromCharCode(...bytes.subarray(0, 64));
  const other = OTHER_FORMATS.find(([signature]) => signature.test(opening));
  if (other) throw reading.error(other[1]);
  if (!opening.startsWith(ZIP)) {
    const text = decodeText(bytes, reading);
    if (JSON_OPENING.test(text)) return [{ name: "", rows: readJsonRows(text, reading) }];
    return [readDelimited(text, reading)];
  }

  const parts = await unzip(bytes, reading);
  const names = Object.keys(parts).filter((name) => !PACKAGING.test(name));
  if (names.some((name) => name.startsWith("xl/"))) {
    const { readWorkbook } = await import("./workbook.js");
    return readWorkbook(parts, reading);
  }
  if (names.length === 1 && !wasZipped) return readAnyFormat(parts[names[0]!]!, reading, true);
  const contents = listed(names.map(quoted)) || "nothing";
  throw reading.error(`is a zip archive of ${contents}; unpack it and name the file to read`);
}

async function unzip(bytes: Uint8Array, reading: Reading): Promise<Unzipped> {
  const { unzipSync } = await import("fflate");
  let size = 0;
  let parts: Unzipped;
  try {
    parts = unzipSync(bytes, {
      filter: ({ originalSize }) => (size += originalSize) <= MOST_UNPACKED_BYTES,
    });
  } catch {
    throw reading.error("is a damaged workbook or zip archive");
  }
  if (size <= MOST_UNPACKED_BYTES) return parts;
  throw reading.error(`unpacks to over ${MOST_UNPACKED_BYTES / 2 ** 20} MB`);
}
