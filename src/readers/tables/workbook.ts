import { strFromU8, strToU8, type Unzipped, zipSync } from "fflate";
import { oneLine } from "../../base/text.js";
import { shifted } from "./number-column.js";
import type { Reading } from "./reading.js";
import { cellText, type Sheet } from "./sheet.js";

/** The built-in number formats 0% and 0.00%. */
const PERCENT_FORMATS = ["9", "10"];
/** A cell with content: its tag's namespace prefix, its attributes, and what it holds. */
const CELL = /<(\w+:|)c( [^>]*[^/>]|)>(.*?)<\/\1c>/gs;

/** The sheets of an unzipped xlsx file, with each cell as the text that its author sees. */
export async function readWorkbook(parts: Unzipped, reading: Reading): Promise<Sheet[]> {
  const { default: readXlsx } = await import("read-excel-file/universal");
  const archive = zipSync(spelledOut(parts), { level: 0 });
  const sheets = await readXlsx(archive.buffer as ArrayBuffer).catch(() => {
    throw reading.error("is a damaged workbook");
  });
  return sheets.map(({ sheet, data }) => ({
    name: oneLine(sheet),
    rows: data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellText) })),
  }));
}

/**
 * Rewrites what the library would lose without a word. It misses the 1904 date system where that is
 * spelt "true", gives 3.9% as a bare 0.039, and takes #REF! or an uncalculated formula for a blank.
 */
function spelledOut(parts: Unzipped): Unzipped {
  const percent = percentStyles(strFromU8(parts["xl/styles.xml"] ?? new Uint8Array()));
  const spellCell = (cell: string, prefix: string, attributes: string, content: string): string => {
    const type = attribute(attributes, "t") ?? "n";
    const value = /<(?:\w+:)?v>([^<]+)</.exec(content)?.[1];
    const asText = (text: string): string =>
      `<${prefix}c${attributes.replace(/ t="\w+"/, "")} t="str">` +
      `<${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (type === "e") return asText(value ?? "#VALUE!");
    if (type !== "n") return cell;
    if (value === undefined) return /<(\w+:)?f\b/.test(content) ? asText("#UNCALCULATED") : cell;
    return percent[Number(attribute(attributes, "s") ?? 0)]
      ? asText(`${Number(shifted(Number(value), 2).toPrecision(15))}%`)
      : cell;
  };
  const spell = (name: string, xml: string): string =>
    name.includes("worksheets/")
      ? xml.replace(CELL, spellCell)
      : xml.replace(/\bdate1904=(["'])true\1/, 'date1904="1"');
  return Object.fromEntries(
    Object.entries(parts).map(([name, bytes]) => [
      name,
      /(workbook|worksheets\/[^/]+)\.xml$/.test(name)
        ? strToU8(spell(name, strFromU8(bytes)))
        : bytes,
    ]),
  );
}

/** For each cell style, whether it shows a number times 100. A quoted or escaped % does not. */
function percentStyles(styles: string): boolean[] {
  const custom = (styles.match(/<(\w+:)?numFmt [^>]*>/g) ?? [])
    .filter((tag) =>
      /%/.test(attribute(tag, "formatCode")?.replace(/&quot;.*?&quot;|[\\_]./g, "") ?? ""),
    )
    .map((tag) => attribute(tag, "numFmtId"));
  const formats = [...PERCENT_FORMATS, ...custom];
  const cellStyles = /cellXfs\b.*cellXfs>/s.exec(styles)?.[0].match(/<(\w+:)?xf\b[^>]*>/g) ?? [];
  return cellStyles.map((tag) => formats.includes(attribute(tag, "numFmtId") ?? "0"));
}

function attribute(tag: string, name: string): string | undefined {
  const at = tag.indexOf(` ${name}="`);
  const start = at + name.length + 3;
  return at < 0 ? undefined : tag.slice(start, tag.indexOf('"', start));
}
