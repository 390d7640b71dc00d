// The other builds of csv-parse need Node's Buffer.
import { CsvError, type Info, parse } from "csv-parse/browser/esm/sync";
import { isDate } from "./date-column.js";
import { isNumber } from "./number-column.js";
import type { Reading } from "./reading.js";
import { cellText, type Row, type Sheet } from "./sheet.js";

const DELIMITERS = ["\t", ";", "|", ","];
const LINES_SAMPLED = 200;
const LINE_OF_DATA =
  /\n(.*[,;|\t])?"?\d{1,4}[-/. ]\w{1,3}[-/. ]\d+"?[,;|\t]|\n"?\d{1,4}[-/. ]\w{1,3}[-/. ]\d/;

/** The cells of text that is set apart by commas, semicolons, tabs, bars or spaces. */
export function readDelimited(text: string, reading: Reading): Sheet {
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
  return { name: "", rows, delimiter };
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
  // A single column of dates, which may hold spaces and commas of their own.
  if (lines.filter((line) => isDate(cellText(line))).length >= Math.max(best, 1)) return "\t";
  if (best > 0) return DELIMITERS[scores.indexOf(best)];
  return DELIMITERS.find((delimiter) => lines.every((line) => !line || line.includes(delimiter)));
}
