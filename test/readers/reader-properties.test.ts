import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { InputError } from "../../src/base/errors.js";
import { readFuturesQuotes } from "../../src/readers/quotes/futures-quotes.js";
import { readFixings } from "../../src/readers/fixings/read-fixings.js";
import { addDays, bytesOf, FIXTURES } from "../history/support.js";

const RUNS = { seed: 1, numRuns: Number(process.env.HEDGELAB_PROPERTY_RUNS ?? 200) };
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const SPELLINGS = {
  iso: ([y, m, d]) => `${y}-${m}-${d}`,
  dayFirst: ([y, m, d]) => `${d}/${m}/${y}`,
  monthFirst: ([y, m, d]) => `${Number(m)}/${Number(d)}/${y}`,
  dots: ([y, m, d]) => `${d}.${m}.${y}`,
  shortYear: ([y, m, d]) => `${m}/${d}/${y.slice(2)}`,
  named: ([y, m, d]) => `${d} ${MONTHS[m - 1]} ${y.slice(2)}`,
};

const ENCODINGS = {
  utf8: bytesOf,
  utf8WithMark: (text) => bytesOf(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16BigEndian: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  windows1252: (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
};

/** Rates in thousandths of a percent on consecutive days, starting with one that fixes the unit. */
const histories = fc
  .record({
    start: fc.integer({ min: 0, max: 11_000 }),
    first: fc.integer({ min: 300, max: 9000 }),
    rest: fc.array(fc.option(fc.integer({ min: -900, max: 9000 })), {
      minLength: 3,
      maxLength: 25,
    }),
  })
  .map(({ start, first, rest }) =>
    [first, ...rest].map((rate, index) => ({ date: addDays("1999-01-01", start + index), rate })),
  );

const styles = fc.record({
  spelling: fc.constantFrom(...Object.keys(SPELLINGS)),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  holiday: fc.constantFrom("", ".", "-", "NA", "#N/A"),
  caption: fc.constantFrom([], [["Taux à un jour"], []], [["Exported", "2024-05-06"]]),
  percentSign: fc.constantFrom("", "%", " %"),
  decimalComma: fc.boolean(),
  quoteAll: fc.boolean(),
  newestFirst: fc.boolean(),
  valueFirst: fc.boolean(),
  ragged: fc.boolean(),
});

const dateText = (date, style) => SPELLINGS[style.spelling](date.split("-"));
const numberText = (value, style) => String(value).replace(".", style.decimalComma ? "," : ".");

function tableOf(history, style) {
  const rows = history.map(({ date, rate }) => [
    dateText(date, style),
    rate === null ? style.holiday : numberText(rate / 1000, style) + style.percentSign,
  ]);
  const table = [["Date", "€STR"], ...(style.newestFirst ? rows.reverse() : rows)];
  return table.map((row) => (style.valueFirst ? row.reverse() : row));
}

function encode(table, style) {
  const quote = (cell) => (style.quoteAll || cell.includes(style.delimiter) ? `"${cell}"` : cell);
  const lines = [...style.caption, ...table].map((row, index) => {
    const padding = style.ragged ? style.delimiter.repeat(index % 3) : "";
    return row.map(quote).join(style.delimiter) + padding;
  });
  return ENCODINGS[style.encoding](lines.join(style.lineEnd));
}

const observationsOf = (history) =>
  history
    .filter(({ rate }) => rate !== null)
    .map(({ date, rate }) => ({ date, value: Number(`${rate}e-5`) }));

const orInputError = (promise) =>
  promise.catch((error) => (error instanceof InputError ? error : Promise.reject(error)));

/** Reads, and passes the true date order only if the reader asks for it. */
async function settled(read, bytes, style) {
  const result = await orInputError(read(bytes));
  if (!(result instanceof InputError)) return result;
  expect(result.message).toContain("is ambiguous; pass --date-order");
  const monthFirst = ["monthFirst", "shortYear"].includes(style.spelling);
  return read(bytes, { dateOrder: monthFirst ? "month-first" : "day-first" });
}

test("a re-encoded table gives the same fixings", async () => {
  const property = fc.asyncProperty(histories, styles, async (history, style) => {
    const fixings = await settled(readFixings, encode(tableOf(history, style), style), style);
    expect(fixings.series).toBe("€STR");
    expect(fixings.observations).toEqual(observationsOf(history));
    expect(fixings.observations.length + fixings.skipped.length).toBe(history.length);
  });
  await fc.assert(property, RUNS);
});

test("so does a workbook of the same cells", async () => {
  const property = fc.asyncProperty(histories, styles, async (history, style) => {
    const bytes = await writeXlsx([...style.caption, ...tableOf(history, style)]).toBuffer();
    const { observations } = await settled(readFixings, bytes, style);
    expect(observations).toEqual(observationsOf(history));
  });
  await fc.assert(property, { ...RUNS, numRuns: 15 });
});

test("a re-encoded table gives the same futures quotes", async () => {
  const property = fc.asyncProperty(histories, styles, async (history, style) => {
    const quotes = history.map(({ date, rate }, index) => ({
      start: addDays(date, 90 * index),
      end: addDays(date, 90 * index + 91),
      price: (100_000 - rate) / 1000,
    }));
    const rows = quotes.map(({ start, end, price }) => [
      ...[start, end].map((date) => dateText(date, style)),
      numberText(price, style),
    ]);
    const bytes = encode([["Start", "End", "Price"], ...rows], style);
    expect((await settled(readFuturesQuotes, bytes, style)).quotes).toMatchObject(quotes);
  });
  await fc.assert(property, RUNS);
});

// Damage that leaves another valid date or number cannot be seen, so none of these does.
const DAMAGE = {
  "junk in a cell": (row, at) => row.with(at, `${row[at].slice(0, 1)}?${row[at].slice(1)}`),
  "a word for a cell": (row, at) => row.with(at, "see note"),
  "a lost delimiter": (row) => [row.join("~")],
  "a lost line end": (row) => [...row, ...row],
  "a stray quotation mark": (row, at) => row.with(at, `"${row[at]}`),
  "an extra cell in front": (row) => ["x", ...row],
};

test("a damaged row changes nothing, or is an error with a line", async () => {
  const damages = fc.record({
    kind: fc.constantFrom(...Object.keys(DAMAGE)),
    row: fc.nat(),
    cell: fc.nat(1),
  });
  const property = fc.asyncProperty(histories, styles, damages, async (gappy, style, damage) => {
    const history = gappy.map(({ date, rate }) => ({ date, rate: rate ?? 1234 }));
    const table = tableOf(history, style);
    const row = 1 + (damage.row % history.length);
    const bytes = encode(table.with(row, DAMAGE[damage.kind](table[row], damage.cell)), style);
    const result = await orInputError(readFixings(bytes));
    if (result instanceof InputError)
      expect(result.problems[0].line, result.message).toBeGreaterThan(0);
    else expect(result.observations).toEqual(observationsOf(history));
  });
  await fc.assert(property, RUNS);
});

test("overwritten or missing bytes give well-formed fixings or an InputError", async () => {
  const files = ["nyfed-mixed.csv", "six.csv", "boj-shift-jis.csv", "ecb-sdmx.csv", "fred.xlsx"];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.nat(60),
    async (file, changes, cut) => {
      const bytes = readFileSync(join(FIXTURES, file));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const result = await orInputError(
        readFixings(bytes.subarray(0, bytes.length - Math.max(cut - 30, 0))),
      );
      if (result instanceof InputError) return void expect(result.message).toMatch(/^\P{Cc}+$/u);
      const dates = result.observations.map(({ date }) => date);
      expect(dates).toEqual([...new Set(dates)].sort());
      for (const { value } of result.observations) expect(Math.abs(value)).toBeLessThan(1);
    },
  );
  await fc.assert(property, RUNS);
});
