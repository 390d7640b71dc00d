import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readCurveQuotes } from "../../src/readers/quotes/curve-quotes.js";
import { readFuturesQuotes } from "../../src/readers/quotes/futures-quotes.js";
import { bytesOf, refusal } from "../history/support.js";

const asOf = "2026-04-09";
const bytesFor = (input) =>
  input.endsWith(".csv")
    ? readFileSync(new URL(`../fixtures/quotes/${input}`, import.meta.url))
    : bytesOf(input);
const curve = (input) => readCurveQuotes(bytesFor(input), { source: "q.csv", asOf });
const futures = (input, options = { asOf }) =>
  readFuturesQuotes(bytesFor(input), { source: "q.csv", role: "foreign", ...options });

const STRIP = [
  { start: "2026-06-17", end: "2026-09-16", price: 96.41 },
  { start: "2026-09-16", end: "2026-12-16", price: 96.51 },
  { start: "2026-12-16", end: "2027-03-17", price: 96.61 },
];

describe("futures", () => {
  test.each([
    "futures-months.csv",
    "futures-tickers.csv",
    "SFRM6 Comdty,96.41\nSFRU6 Comdty,96.51\nSFRZ6 Comdty,96.61",
    "MONTH,OPEN,LAST,SETTLE,PRIOR SETTLE\nJUN 26,96.4,96.40A,96.41,96\nJLY 26,-,-,0,0\n" +
      "SEP 26,-,-,96.51,96\nDEC 26,-,-,96.61,96",
    "Product,Month,Term,Last,Date\nSR3,Jun-26,3M,96.41,4/9/26\nSR3,Sep-26,3M,96.51,4/9/26\n" +
      "SR3,Dec-26,3M,96.61,4/9/26",
    "contract;bid;ask\n2026-06-01;96,40;96,42\n2026-09-01;96,5;96,52\n2026-12-01;96,6;96,62",
    "date,contract,price\n2026-04-08,SR3M6,96\n2026-04-09,SR3M6,96.41\n2026-04-09,SR3U6,96.51\n" +
      "2026-04-09,SR3Z6,96.61",
  ])("%j", async (input) => {
    expect((await futures(input)).quotes).toMatchObject(STRIP);
    expect((await curve(input)).quotes).toEqual(
      STRIP.map(({ price }, index) => ({
        contract: expect.stringMatching(
          [/^(SR3M|Jun)26$/, /^(SR3U|Sep)26$/, /^(SR3Z|Dec)26$/][index],
        ),
        price,
      })),
    );
  });

  test("a month with no price is skipped with a warning", async () => {
    expect((await curve("futures-months.csv")).warnings).toContain(
      "q.csv: skipped 1 row with no price: Jul26 on line 4",
    );
  });

  test("a typing error is named on its own line", async () => {
    const { quotes, warnings } = await curve("futures-typo.csv");
    expect(quotes.map(({ contract }) => contract)).toEqual(["Jun26", "Sep26", "Dec26"]);
    expect(warnings).toEqual([expect.stringMatching(/^q.csv:3: .*69.45/)]);
  });

  test.each([
    ["futures-one-month.csv", 'q.csv:2: "SR1K6" is a one-month futures'],
    ["start,end,price\n2026-05-01,2026-05-31,96.4", "to 2026-05-31 is a one-month futures"],
    ["One-Month SOFR Futures\nmonth,settle\nJUN 26,96.4", "is a one-month futures"],
    ["month,settle\nMAY 26,96.4\nJUN 26,96.4\nJUL 26,96.4\nAUG 26,96.4", "as one-month futures do"],
    ["contract,price\nSR3M26,96.4\nJun26,96.5", "q.csv:3: quotes the same as line 2"],
    ["contract,price\nTYM26,110", 'q.csv:2: "TYM26" is neither a tenor'],
    ["date,contract,price\n2026-04-07,Jun26,96\n2026-04-08,Jun26,96", "but none of 2026-04-09"],
  ])("%j is refused", async (input, message) => {
    expect(await refusal(() => curve(input))).toContain(message);
    expect(await refusal(() => futures(input))).toContain(message);
  });

  test("a year of one digit needs a date, which the file may give", async () => {
    const read = (text) => futures(text, {});
    expect(await refusal(() => read("contract,price\nSFRM6,96.41"))).toContain("two digits");
    const { quotes } = await read("date,contract,price\n2026-04-09,SFRM6,96.41");
    expect(quotes).toMatchObject([STRIP[0]]);
  });

  test("a day is picked from a year of real settlements", async ({ skip }) => {
    const file = new URL("../../../shared/quotes/sr3_history.csv", import.meta.url);
    skip(!existsSync(file), "needs the settlements in ../shared/quotes");
    const { quotes } = await readCurveQuotes(readFileSync(file), { asOf: "2024-03-18" });
    expect([quotes.length, quotes[0].contract]).toEqual([13, "SR3H24"]);
  });
});

describe("futures by their periods, for a calibration", () => {
  test.each([
    "0,0.25,96.5",
    "SR3\nContract;Price;Start date;End date\nH5;96,5;0;0,25\nTotal;96,5;0;0,25",
    "from\tto\tsettle\n0\t.25\t96.5",
    "start,end,bid price,ask price\n0,0.25,96.49,96.51",
  ])("%j", async (text) => {
    expect((await futures(text)).quotes).toMatchObject([{ start: 0, end: 0.25, price: 96.5 }]);
  });

  test.each([
    ["start,end,rate\n0,1,4", "q.csv: needs the columns start, end and price"],
    ["start,end,price\n0,1,", "q.csv: has no quotes with a price"],
    ["start,end,price\n0,1,96,5", "q.csv:2: the row has 4 cells"],
    ["start,end,price\n2025-03-19,0.25,96", 'q.csv:2: column "end": "0.25" is not a date'],
    ["start,end,price\n01/03/2025,01/06/2025,96", "--foreign-futures-date-order"],
    ["ois-par-rates.csv", "is a par rate"],
  ])("%j is refused", async (text, message) => {
    expect(await refusal(() => futures(text))).toContain(message);
  });
});

describe("par rates", () => {
  test("are midway between bid and ask", async () => {
    const { quotes, warnings } = await curve("ois-par-rates.csv");
    expect(warnings).toEqual([]);
    expect(quotes).toEqual([
      { tenor: "1M", rate: 0.03653 },
      { tenor: "6M", rate: 0.03603 },
      { tenor: "1Y", rate: 0.03553 },
      { tenor: "2Y", rate: 0.03453 },
      { tenor: "5Y", rate: 0.03503 },
    ]);
  });

  test.each([
    "instrument,quote\nSR3M26,96.41\n18 MO,3.51",
    "contract,tenor,price,rate\nSR3M26,,96.41,3.59\n,18M,,3.51%",
    "contract,price\nSR3M26,96.41\n\ntenor,rate (bp)\n18 months,351",
  ])("may share a file with futures: %j", async (text) => {
    expect((await curve(text)).quotes).toEqual([
      { contract: "SR3M26", price: 96.41 },
      { tenor: "18M", rate: 0.0351 },
    ]);
  });

  test("tell their currency", async () => {
    expect((await curve("Tenor,€STR OIS\n1Y,2.25")).currency).toBe("EUR");
  });

  test.each([
    ["type,tenor,rate\nDeposit,3M,3.7\nOIS,1Y,3.5", 'q.csv:2: "Deposit" is not an overnight'],
    ["start,tenor,rate\nspot,1Y,3.7\n1Y,2Y,3.5", "a swap that starts at spot"],
    ["maturity,price\n2026-09-16,96.41", "is neither a tenor"],
    ["tenor,zero rate\n1Y,3.5", "needs the columns"],
    ["tenor,rate\n12M,3.5\n1Y,3.6", "q.csv:3: quotes the same as line 2"],
    ["tenor,bid,ask\n1Y,3.51,5.31", "too far from the ask"],
    ["tenor,rate\n1Y,3.5\n2Y,0.035", 'q.csv:3: column "rate": "0.035" looks like a decimal'],
    ["start,end,price\n2026-06-10,2026-09-16,96", "is no contract of the IMM cycle"],
  ])("%j is refused", async (text, message) => {
    expect(await refusal(() => curve(text))).toContain(message);
  });
});
