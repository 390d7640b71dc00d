// The other builds of csv-parse need Node's Buffer.
import { CsvError, type Info, parse } from "csv-parse/browser/esm/sync";
import { oneLine } from "../../base/text.js";
import { isDate } from "./date-column.js";
import { decodeText } from "./decode-text.js";
import { isNumber } from "./number-column.js";
import type { Reading } from "./reading.js";
import type { Row, Sheet } from "./sheet.js";

const DELIMITERS = ["\t", ";", "|", ","];
const LINES_SAMPLED = 200;
const LINE_OF_DATA = /\n"?\d{1,4}[-/. ]\w{1,3}[-/. ]\d/;

const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf/, "is an old .xls workbook, or has a password; save it as xlsx or CSV"],
  [/^%PDF/, "is a PDF; download the data as CSV or xlsx"],
  [/^.\x8b/s, "is compressed; unpack it first"],
  [/^\s*<[!?a-z]/i, "is a web page or XML; download the data as CSV or xlsx"],
  [/^\s*(\{|\[\s*[{[])/, "is JSON; download the data as CSV or xlsx"],
];

/** The cells of a workbook or of delimited text. The content tells which, not the file's name. */
export async function readSheets(bytes: Uint8Array, reading: Reading): Promise<Sheet[]> {
  if (!ArrayBuffer.isView(bytes)) throw reading.error("must be given as bytes, in a Uint8Array");
  const opening = String.fromCharCode(...bytes.subarray(0, 64));
  const other = OTHER_FORMATS.find(([signature]) => signature.test(opening));
  if (other) throw reading.error(other[1]);

  const sheets = opening.startsWith("PK\x03\x04")
    ? await readWorkbook(bytes, reading)
    : [{ name: "", rows: readDelimited(decodeText(bytes, reading), reading) }];
  const filled = sheets
    .map(({ name, rows }) => ({ name, rows: rows.filter(({ cells }) => cells.some(Boolean)) }))
    .filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw reading.error("is empty");
  return filled;
}

async function readWorkbook(bytes: Uint8Array, reading: Reading): Promise<Sheet[]> {
  const { default: readXlsx } = await import("read-excel-file/universal");
  const sheets = await readXlsx(new Uint8Array(bytes).buffer).catch(() => {
    throw reading.error("is a damaged workbook, or a zip archive that must be unpacked first");
  });
  return sheets.map(({ sheet, data }) => ({
    name: oneLine(sheet),
    rows: data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellText) })),
  }));
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? "invalid date";
  const text = String(cell ?? "");
  return /^[!-~]*$/.test(text) ? text : oneLine(text.normalize("NFKC").replace(/\p{Cf}/gu, ""));
}

function readDelimited(text: string, reading: Reading): Row[] {
  const delimiter = findDelimiter(text);
  const rows: Row[] = [];
  const nextLine = (): number => (rows.at(-1)?.line ?? 0) + 1;
  const unclosedQuote = (): Error => reading.error("a quotation mark is not closed", nextLine());
  const keep = (record: string[], { lines }: Info): null => {
    // Two stray quotation marks make one cell of all the rows between them.
    if (record.some((cell) => LINE_OF_DATA.test(cell))) throw unclosedQuote();
    rows.push({ line: lines, cells: record.map(cellText) });
    return null;
  };
  try {
    parse(delimiter ? text : text.replace(/^ +/gm, "").replace(/ +/g, "\t"), {
      delimiter: delimiter ?? "\t",
      record_delimiter: "\n",
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: keep,
    });
  } catch (error) {
    throw error instanceof CsvError ? unclosedQuote() : error;
  }
  return rows;
}

/** The delimiter that cuts out the most dates and numbers; none if columns are set by spaces. */
function findDelimiter(text: string): string | undefined {
  const lines = text.split("\n", LINES_SAMPLED);
  const scores = DELIMITERS.map(
    (delimiter) =>
      lines
        .filter((line) => line.includes(delimiter))
        .flatMap((line) => line.split(delimiter))
        .map((cell) => cellText(cell.replaceAll('"', "")))
        .filter((cell) => isDate(cell) || isNumber(cell)).length,
  );
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.indexOf(best)];
  return DELIMITERS.find((delimiter) => lines.every((line) => !line || line.includes(delimiter)));
}
