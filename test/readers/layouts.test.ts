import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readFixings } from "../../src/readers/fixings/read-fixings.js";
import { FIXTURES, readFile, readText, refusal } from "../history/support.js";

const pairsOf = ({ observations }) => observations.map(({ date, value }) => [date.slice(5), value]);
const DOLLARS_PER_EURO = { kind: "fx", pair: { base: "EUR", quote: "USD" } };
const march = (...values) => values.map((value, index) => [`03-0${3 + index}`, value]);

test.each([
  ["bloomberg-sofr.csv", {}, { series: "SOFR" }, march(0.0431, 0.0432, 0.0435, 0.0433)],
  ["nyfed.json", {}, { series: "SOFR", warnings: [] }, march(0.0431, 0.0432, 0.0435)],
  [
    "corra.csv",
    {},
    { column: "AVG.INTWO", currency: "CAD", dayCount: "ACT/365", warnings: [] },
    march(0.0302, 0.0301, 0.0303, 0.0302, 0.0304),
  ],
  ["estr-statistics.csv", {}, { kind: "rate" }, march(0.02664, 0.02662, 0.02663, 0.02661)],
  ["refinitiv.csv", {}, DOLLARS_PER_EURO, march(1.0511, 1.0522, 1.0633)],
  [
    "bundesbank.csv",
    {},
    { ...DOLLARS_PER_EURO, column: "BBEX3.D.USD.EUR.BB.AC.000" },
    march(1.0511, 1.0522, 1.0633, 1.0744),
  ],
  ["eurofxref-hist.zip", { column: "USD" }, DOLLARS_PER_EURO, march(1.0511, 1.0522, 1.0633)],
  [
    "price-open-high-low.csv",
    {},
    { column: "Price", kind: "fx" },
    Object.entries({ "03-12": 1.082, "03-13": 1.083, "03-14": 1.084 }),
  ],
  [
    "side-by-side.csv",
    { column: "SOFR" },
    { warnings: [] },
    Object.entries({ "02-13": 0.0431, "02-14": 0.0432, "02-18": 0.0433, "02-19": 0.0434 }),
  ],
  [
    "bloomberg-blocks.csv",
    { column: "EURUSD Curncy" },
    DOLLARS_PER_EURO,
    Object.entries({
      "04-16": 1.131,
      "04-17": 1.132,
      "04-18": 1.133,
      "04-21": 1.134,
      "04-22": 1.135,
    }),
  ],
])("%s with %j", async (file, options, meaning, pairs) => {
  const fixings = await readFile(FIXTURES, file, options);
  expect(fixings).toMatchObject(meaning);
  expect(pairsOf(fixings)).toEqual(pairs);
});

test("a workbook may count its days from 1904", async () => {
  const { observations } = await readFile(FIXTURES, "dates-from-1904.xlsx");
  expect([observations.length, observations[0].date]).toEqual([60, "2026-01-05"]);
});

describe("each block has its own dates", () => {
  test.each([
    [
      "values first",
      "ESTR,Date,SOFR,Date\n2.6,2025-03-03,4.31,2025-03-04\n2.7,2025-03-04,4.32,2025-03-05",
    ],
    ["day numbers", "Dates,ESTR,Dates,SOFR\n45719,2.6,45720,4.31\n45720,2.7,45721,4.32"],
    [
      "untitled dates",
      ",ESTR,,SOFR\n2025-03-03,2.6,2025-03-04,4.31\n2025-03-04,2.7,2025-03-05,4.32",
    ],
    [
      "a short block",
      "Date,ESTR,Date,SOFR\n2025-03-03,2.6,2025-03-04,4.31\n2025-03-04,2.7,2025-03-05,4.32\n" +
        "2025-03-05,2.6\n2025-03-06,2.6\n2025-03-07,2.6",
    ],
    [
      "a date that is only a remark",
      "Date,Volume,Published,SOFR\n2025-03-04,9,2025-03-05,4.31\n2025-03-05,8,2025-03-06,4.32",
    ],
  ])("%s", async (_, text) => {
    expect(pairsOf(await readText(text, { column: "SOFR" }))).toEqual([
      ["03-04", 0.0431],
      ["03-05", 0.0432],
    ]);
  });

  test("even where they cannot be read", async () => {
    const text = "Date,ESTR,Date,SOFR\n2025-03-03,2.6,Mar 4th,4.31";
    expect(await refusal(() => readText(text, { column: "SOFR" }))).toContain("no values under");
  });

  test("and no column of dates is offered as a series", async () => {
    expect(await refusal(() => readFile(FIXTURES, "bloomberg-blocks.csv"))).toMatch(
      /--column: "GBPUSD Curncy", "EURUSD Curncy"$/,
    );
  });
});

test.each([
  ["JPY=", { base: "USD", quote: "JPY" }],
  ["GBP Curncy", { base: "GBP", quote: "USD" }],
  ["EUR=X", { base: "USD", quote: "EUR" }],
  ["1 EUR = ... CHF", { base: "EUR", quote: "CHF" }],
])("the title %s quotes %j", async (title, pair) => {
  expect((await readText(`date,${title}\n2024-01-11,1.2`)).pair).toEqual(pair);
});

test("a title may state the order of its dates", async () => {
  expect(pairsOf(await readText("Date (dd/mm/yyyy),SOFR\n04/03/2025,4.31"))).toEqual([
    ["03-04", 0.0431],
  ]);
});

test("JSON may nest its values, and a bad record is named by its line", async () => {
  const json = (second) =>
    `{"terms": {"url": "{"}, "observations": [\n{"d": "2025-03-03", "AVG.INTWO": {"v": "3.02"}},\n` +
    `{"d": "2025-03-04", "AVG.INTWO": {"v": "${second}"}}]}`;
  expect(pairsOf(await readText(json("3.01")))).toEqual(march(0.0302, 0.0301));
  expect(await refusal(() => readText(json("3.o1")))).toBe('f.csv:3: "3.o1" is not a number');
  expect(await refusal(() => readText(json("3.01").slice(0, -2)))).toContain("cut short");
});

test("an archive is read if it holds one table", async () => {
  const table = strToU8("Date,SOFR\n2025-03-03,4.31");
  const one = zipSync({ "a.csv": table, "__MACOSX/._a.csv": table, "README.txt": table });
  expect(pairsOf(await readFixings(one))).toEqual(march(0.0431));
  const two = zipSync({ "a.csv": table, "b.csv": table });
  expect(await refusal(() => readFixings(two))).toContain('"a.csv", "b.csv"; unpack it');
});
