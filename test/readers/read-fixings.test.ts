import { describe, expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { readFixings } from "../../src/readers/fixings/read-fixings.js";
import { bytesOf, FIXTURES, readFile, readText, refusal } from "../history/support.js";

const DATES = ["2024-01-11", "2024-01-12", "2024-01-16", "2024-01-17"];
const dated = (values) => values.map((value, index) => ({ date: DATES[index], value }));
const valuesOf = ({ observations }) => observations.map(({ value }) => value);
const datesOf = ({ observations }) => observations.map(({ date }) => date);

describe("publishers' layouts", () => {
  test.each([
    ["nyfed.csv", "SOFR", "USD", "ACT/360"],
    ["nyfed-mixed.csv", "SOFR", "USD", "ACT/360"],
    ["fred.csv", "SOFR", "USD", "ACT/360"],
    ["fred.xlsx", "SOFR", "USD", "ACT/360"],
    ["ecb-portal.csv", "€STR", "EUR", "ACT/360"],
    ["ecb-sdmx.csv", "€STR", "EUR", "ACT/360"],
    ["resaved-1252.csv", "€STR", "EUR", "ACT/360"],
    ["boe.csv", "SONIA", "GBP", "ACT/365"],
    ["boj.csv", "TONA", "JPY", "ACT/365"],
    ["boj-shift-jis.csv", "TONA", "JPY", "ACT/365"],
    ["six.csv", "SARON", "CHF", "ACT/360"],
  ])("%s is %s", async (file, series, currency, dayCount) => {
    expect(await readFile(FIXTURES, file)).toMatchObject({
      ...{ series, kind: "rate", currency, dayCount, unit: "percent" },
      observations: dated([0.0411, 0.04125, 0.0409, -0.002]),
      gaps: [{ after: "2024-01-12", before: "2024-01-16", weekdays: 1 }],
    });
  });

  test.each([
    ["fred-fx.csv", {}],
    ["ecb-fx.csv", { column: "usd" }],
    ["ecb-fx.csv", { currencies: ["USD", "EUR"] }],
  ])("%s with %j is dollars per euro", async (file, options) => {
    expect(await readFile(FIXTURES, file, options)).toMatchObject({
      ...{ kind: "fx", pair: { base: "EUR", quote: "USD" }, warnings: [] },
      observations: dated([1.2011, 1.2125, 1.1987, 1.19]),
    });
  });

  test("mixed rate types give SOFR, name the others, and give them when asked", async () => {
    const sofr = await readFile(FIXTURES, "nyfed-mixed.csv");
    expect(sofr.warnings[0]).toBe('nyfed-mixed.csv: read "SOFR"; --column chooses another: "EFFR"');
    expect(sofr.skipped.map(({ reason }) => reason)).toEqual(Array(8).fill("another series"));
    const effr = await readFile(FIXTURES, "nyfed-mixed.csv", { column: "EFFR" });
    expect(effr).toMatchObject({ currency: "USD", observations: dated(Array(4).fill(0.035)) });
  });

  test("averages and indices are not rates", async () => {
    const read = (column) => () => readFile(FIXTURES, "nyfed-averages.csv", { column });
    expect(await refusal(read(undefined))).toMatch(/no overnight rate.*average.*index/);
    expect(await refusal(read("SOFR Index"))).toMatch(/a compounded index, not an overnight rate/);
  });

  test.each([
    ["EURUSD", { base: "EUR", quote: "USD" }],
    ["EUR/USD", { base: "EUR", quote: "USD" }],
    ["EUR per USD", { base: "USD", quote: "EUR" }],
    ["US dollar/Euro (EXR.D.USD.EUR.SP00.A)", { base: "EUR", quote: "USD" }],
    ["DEXJPUS", { base: "USD", quote: "JPY" }],
    ["USD/EUR", undefined],
    ["USD", undefined],
  ])("the title %s quotes %j", async (title, pair) => {
    const fixings = await readText(`date,${title}\n2024-01-11,1.2`);
    expect([fixings.kind, fixings.pair]).toEqual(["fx", pair]);
  });
});

describe("dates", () => {
  test.each([
    ...["2024-03-14T00:00:00Z", "2024/3/14", "20240314", "14.03.24", "3/14/2024 12:00 AM", "45365"],
    ...["14-Mar-24", "Thu, 14 March 2024", "Mar 14, 2024", "14. Mrz 2024", "2024年3月14日"],
  ])("%s", async (text) => {
    const options = text === "14.03.24" ? { dateOrder: "day-first" } : {};
    expect(datesOf(await readText(`date;SOFR\n${text};5.3`, options))).toEqual(["2024-03-14"]);
  });

  test("one row anywhere in the column decides the order", async () => {
    const read = (last) => readText(`date,SOFR\n01/02/2024,5.3\n${last},5.4`);
    expect(datesOf(await read("13/02/2024"))).toEqual(["2024-02-01", "2024-02-13"]);
    expect(datesOf(await read("02/13/2024"))).toEqual(["2024-01-02", "2024-02-13"]);
  });
});

describe("an ambiguous file names the flag, and the flag settles it", () => {
  test.each([
    ["d,SOFR\n01/02/2024,5.3", /^f.csv:2: .*--date-order/, { dateOrder: "month-first" }],
    ["d,SOFR\n24/01/02,5.3\n24/01/03,5", /--date-order.*year-first/, { dateOrder: "year-first" }],
    ["d,rate\n2024-01-02,0.053", /^f.csv:2: .*0.053% or 5.3%.*--unit/, { unit: "decimal" }],
    ["d,SOFR\n2024-01-02,0.053", /--unit/, { unit: "decimal" }],
    ["d,SOFR\n2024-01-02,5.3\n2024-01-03,5%", /^f.csv:2: .*--unit percent/, { unit: "percent" }],
    ["d,a,b\n2024-01-02,5.2,5.3", /--column: "a", "b"/, { column: "b" }],
    ["d,SOFR,SOFR\n2024-01-02,5.2,5.3", /"SOFR \(column 3\)"/, { column: "SOFR (column 3)" }],
    [
      "d,SOFR\n2024-01-02,5\n2024-01-02,5.3",
      /^f.csv:3: .*line 2.*--duplicates/,
      { duplicates: "last" },
    ],
    ["d,SOFR\n2024-01-02,5.3\n2024-01-02,5", /--duplicates/, { duplicates: "first" }],
    ["d,level\n2024-01-02,530", /index.*--unit/, { unit: "basis-points" }],
  ])("%j", async (text, message, options) => {
    expect(await refusal(() => readText(text))).toMatch(message);
    const { observations } = await readText(text, options);
    expect(observations[0]).toEqual({ date: "2024-01-02", value: 0.053 });
  });

  test("a role is part of the flag", async () => {
    const read = () => readFile(FIXTURES, "ecb-fx.csv", { role: "fx" });
    expect(await refusal(read)).toContain('--fx-column: "USD", "JPY", "GBP"');
  });

  test("SOFR near zero is still in percent", async () => {
    const fixings = await readText("DATE,SOFR\n2021-06-01,0.01\n2021-06-02,0.05");
    expect(valuesOf(fixings)).toEqual([0.0001, 0.0005]);
  });

  test("a column without a name or a unit says how it was read", async () => {
    const fixings = await readText("2024-01-11 1.17\n2024-01-12   1.18");
    expect(valuesOf(fixings)).toEqual([0.0117, 0.0118]);
    expect(fixings.warnings).toEqual([expect.stringMatching(/in percent.*--kind fx/)]);
  });

  test("a workbook's percentages are told apart by sheet, and read as they are shown", async () => {
    const sheet = (name, value) => ({
      sheet: name,
      data: [
        ["Date", "Rate (%)"],
        ["2024-01-11", { value, format: "0.00%" }],
      ],
    });
    const bytes = await writeXlsx([sheet("old", 0.05), sheet("new", 0.0531)]).toBuffer();
    expect(await refusal(() => readFixings(bytes))).toContain('"Rate (%) (old)", "Rate (%) (new)"');
    expect(valuesOf(await readFixings(bytes, { column: "new" }))).toEqual([0.0531]);
    expect(valuesOf(await readFixings(bytes, { column: "new", unit: "decimal" }))).toEqual([
      0.0531,
    ]);
  });
});

test("every row is an observation or is listed as skipped", async () => {
  const rows = [
    "2024-01-11,5",
    "2024-01-11,5",
    "2024-01-12,NA",
    "Date,SOFR",
    "2024-01-31,5.1",
    "Total,10.1",
  ];
  const { observations, skipped, warnings } = await readText(["Date,SOFR", ...rows].join("\n"));
  expect(observations).toHaveLength(2);
  expect(skipped).toEqual([
    { line: 3, reason: "duplicate" },
    { line: 4, reason: "no value" },
    { line: 5, reason: "not data" },
    { line: 7, reason: "not data" },
  ]);
  expect(warnings.join("\n")).toMatch(/without a date.*repeated date.*gap of a week/s);
});

test.each([
  ["Date,SOFR\n2024-01-1x,5\n2024-01-12,5", 'f.csv:2: "2024-01-1x" is not a date'],
  ["2024-01-1x,5\n2024-01-12,5", 'f.csv:1: "2024-01-1x" is not a date'],
  ["Date,SOFR\n2024-01-11,5\n,5.1", "f.csv:3: the date is missing"],
  ["Date,SOFR\n2024-02-30,5", 'f.csv:2: "2024-02-30" is not a date of the calendar'],
  ["Date,SOFR\n13/01/2024,5\n14/01/2024,5\n01/15/2024,5", 'f.csv:4: "01/15/2024" is not a date'],
  [
    "Date,SOFR\n2024-11-01,5\n2024-12-01,5\n15/01/2024,5\n16/01/2024,5",
    "swapped the day and month",
  ],
  ["Date,SOFR\n2024-01-11,5.1\n2024-01-12,5..2", 'f.csv:3: "5..2" is not a number'],
  ["Date,SOFR,n\n2024-01-11,$5.1,7", 'f.csv:2: "$5.1" is not a number'],
  ["Date;SOFR\n2024-01-11;5.1\n2024-01-12;5,2", 'f.csv:3: "5,2" does not use the decimal point'],
  ["Date,SOFR\n2024-01-11,5,31", "f.csv:2: the row has 3 cells under 2 titles"],
  ["Date,SOFR\n2024-01-11,5.3\n2024-01-12,531", 'f.csv:3: "531" in percent is a rate of 100%'],
  ['Date,SOFR,n\n2024-01-11,5,"a\n2024-01-12,5,b"\n', "f.csv:2: a quotation mark is not closed"],
  ['Date,SOFR\n2024-01-11,5\n2024-01-12,"5', "f.csv:3: a quotation mark is not closed"],
  ["d,x\n2024-01-10,1.10001\n2024-01-11,1.10017\n2024-01-12,1.10033", "a compounded index"],
  ["Date,EURUSD\n2024-01-11,0", "f.csv:2: an exchange rate is a positive number"],
  ["Date,SOFR\n2024-01-11,5\0", "f.csv:2: has a NUL byte"],
  ["Date,SOFR\n", "has no rows with a date"],
  ["", "f.csv: is empty"],
  ["<!DOCTYPE html><title>Sign in</title>", "is a web page"],
  ['{"refRates": []}', "is JSON"],
  ["PK\x03\x04 and no more", "zip archive"],
])("%j is refused", async (text, message) => {
  expect(await refusal(() => readText(text))).toContain(message);
});

test("a file of the wrong kind, or a misspelt option, is refused", async () => {
  const read = (file, options) => refusal(() => readFile(FIXTURES, file, options));
  expect(await read("fred-fx.csv", { role: "domestic" })).toContain("is an exchange rate");
  expect(await read("fred.csv", { role: "fx" })).toContain("is an overnight rate");
  expect(await read("fred.csv", { unit: "pct" })).toContain("--unit must be one of");
  expect(await read("nyfed.csv", { column: "SOFR Index" })).toContain('--column takes "SOFR"');
});

test("a title cannot steer the terminal", async () => {
  const fixings = await readFixings(bytesOf('date,"a\x1b[2J\nb\u202e"\n2024-01-11,5'));
  expect(fixings.series).toBe("a [2J b");
});
