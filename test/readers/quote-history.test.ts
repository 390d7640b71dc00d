import { describe, expect, test } from "vitest";
import { readQuoteHistory } from "../../src/readers/curves/read-quote-history.js";
import { bytesOf, refusal } from "../history/support.js";

const read = (...lines) => readQuoteHistory(bytesOf(lines.join("\n")), { source: "h.csv" });
const day = (date, ...quotes) => ({ date, quotes });

describe("par rates", () => {
  const DAYS = [
    day(
      "2024-03-13",
      { tenor: "1M", rate: 0.0531 },
      { tenor: "18M", rate: 0.0471 },
      { tenor: "2Y", rate: 0.045 },
    ),
    day("2024-03-14", { tenor: "1M", rate: 0.0532 }, { tenor: "2Y", rate: 0.0455 }),
  ];
  test.each([
    ["tenors", "date,1M,18M,2Y", "2024-03-13,5.31,4.71,4.5", "2024-03-14,5.32,,4.55"],
    [
      "years, with no title over the dates",
      ",0.083333,1.5,2",
      "2024-03-13,5.31,4.71,4.5",
      "2024-03-14,5.32,#N/A,4.55",
    ],
    ["months", "Date \\ months,1,18,24", "2024-03-13,5.31,4.71,4.5", "2024-03-14,5.32,,4.55"],
    [
      "longer titles, newest first",
      "Date,SOFR OIS 1 Mo,SOFR OIS 1Y6M,SOFR OIS 2 Yr",
      "03/14/2024,5.32%,,4.55%",
      "03/13/2024,5.31%,4.71%,4.5%",
    ],
    [
      "decimal commas",
      "Datum;1M;1,5Y;24M",
      "13.03.2024;5,31;4,71;4,5",
      "14.03.2024;5,32;;4,55",
      "15.03.2024;;;",
    ],
    [
      "one row a rate",
      "date,tenor,rate",
      "2024-03-13,1M,5.31",
      "2024-03-13,18M,4.71",
      "2024-03-13,2Y,4.5",
      "2024-03-14,1M,5.32",
      "2024-03-14,18M,",
      "2024-03-14,2Y,4.55",
    ],
    [
      "blocks with their own dates",
      "Date,1M,Date,18M,Date,2Y",
      "2024-03-13,5.31,2024-03-13,4.71,2024-03-14,4.55",
      "2024-03-14,5.32,,,2024-03-13,4.5",
    ],
  ])("by %s", async (_, ...lines) => {
    expect(await read(...lines)).toMatchObject({ days: DAYS, warnings: [] });
  });

  test("stay in percent through years of rates near zero", async () => {
    const { days } = await read("date,1Y", "2021-03-15,0.05", "2023-03-15,4.5");
    expect(days.map(({ quotes }) => quotes[0].rate)).toEqual([0.0005, 0.045]);
  });

  test("are not confused with forward rates or changes", async () => {
    const { days, warnings } = await read("date,1Y,1Y1Y,2Y change", "2024-03-13,5,4,0.1");
    expect(days).toEqual([day("2024-03-13", { tenor: "1Y", rate: 0.05 })]);
    expect(warnings).toEqual([expect.stringContaining('"1Y1Y", "2Y change"')]);
  });
});

test.each([
  ["by contracts", "date,SR3Z9,SFRH0 Comdty", "2019-12-30,98.4,98.45", "2019-12-31,98.41,0"],
  [
    "one row a price",
    "date,contract,price",
    "2019-12-30,SR3Z9,98.4",
    "2019-12-30,SR3H0,98.45",
    "2019-12-31,SR3Z9,98.41",
  ],
])("futures %s get their decade from the row's date", async (_, ...lines) => {
  expect((await read(...lines)).days).toEqual([
    day("2019-12-30", { contract: "SR3Z19", price: 98.4 }, { contract: "SR3H20", price: 98.45 }),
    day("2019-12-31", { contract: "SR3Z19", price: 98.41 }),
  ]);
});

test("a typing error is left out, and named", async () => {
  const { days, spikes } = await read(
    "date,SR3M24",
    "2024-03-13,94.8",
    "2024-03-14,84.9",
    "2024-03-15,94.9",
  );
  expect(days.map(({ date }) => date)).toEqual(["2024-03-13", "2024-03-15"]);
  expect(spikes).toEqual([
    { date: "2024-03-14", description: "SR3M24 of 84.9 on 2024-03-14 (line 3)" },
  ]);
});

test.each([
  [/:1: the tenor "12" could be in years or in months/, "date,1,3,12", "2024-03-13,5,5,5"],
  [
    /:3: .*2Y on 2024-03-13 is 4.6, but 4.5 on line 2/,
    "date,2Y",
    "2024-03-13,4.5",
    "2024-03-13,4.6",
  ],
  [
    /:3: "2024-03-1x" is not a date/,
    "date,2Y",
    "2024-03-13,4.5",
    "2024-03-1x,4.6",
    "2024-03-15,4.6",
  ],
  [/:2: .*"4.5x" is not a number/, "date,2Y", "2024-03-13,4.5x"],
  [/:2: the row has 3 cells under 2 titles/, "date,2Y", "2024-03-13,4,5"],
  [/:2: .*"5.2" is no price/, "date,SR3M24", "2024-03-13,5.2"],
  [/"SR1M24" is a one-month futures/, "date,contract,price", "2024-03-13,SR1M24,94.7"],
  [/:2: .*"soon" is neither a tenor/, "date,tenor,rate", "2024-03-13,soon,4.7"],
  [/needs a column of dates/, "date,SOFR", "2024-03-13,5.31"],
])("refuses with %s", async (message, ...lines) => {
  expect(await refusal(() => read(...lines))).toMatch(message);
});
