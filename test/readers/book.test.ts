import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { readBook } from "../../src/readers/book/read-book.js";
import { readPositions } from "../../src/readers/book/read-positions.js";
import { readHolidays } from "../../src/readers/read-holidays.js";
import { bytesOf, refusal } from "../history/support.js";

/** Without the warning that most of these short books draw. */
async function read(text) {
  const book = await readBook(bytesOf(text), { source: "b.csv" });
  return { ...book, warnings: book.warnings.filter((each) => !each.includes("no frequency")) };
}

const SWAPS = [
  {
    id: "007",
    start: "2024-03-19",
    maturity: "2031-03-19",
    fixedRate: 0.039,
    notional: 250e6,
    side: "payer",
  },
  {
    id: "T2",
    start: "2025-01-06",
    maturity: "2028-01-06",
    fixedRate: 0.04125,
    notional: 500e3,
    side: "receiver",
  },
];

/** A book of one trade, with some cells changed or added. */
function one(changes) {
  const cells = { ...SWAPS[0], fixedRate: "3.9%", ...changes };
  const entries = Object.entries(cells).filter(([, cell]) => cell !== undefined);
  return [0, 1].map((part) => entries.map((entry) => entry[part]).join(";")).join("\n");
}

test.each([
  `id,start,maturity,fixedRate,notional,side
   007,2024-03-19,2031-03-19,0.039,250000000,payer
   T2,2025-01-06,2028-01-06,0.04125,500000,receiver`,
  `Swaps as of 9 April 2026
   Counterparty,Trade ID,Effective Date,Termination Date,Fixed Rate,Notional,Pay/Rec,NPV
   Total SA,007,3/19/2024,3/19/2031,3.900%,"$250,000,000.00",Pay Fixed,"(4,113)"
   Acme,T2,1/6/2025,1/6/2028,4.125%,"$500,000.00",Pay Float,12`,
  `Deal No;Start;End;Coupon;Nominal;Direction
   007;19.03.2024;19.03.2031;3,9;250.000.000;P
   T2;06.01.2025;06.01.2028;4,125;500.000;R`,
  `ref\tstart_date\tmaturity_date\trate_bp\tNotional (USD mm)\tside
   007\t45370\t19-Mar-31\t390\t250\tpay
   T2\t45663\t06-Jan-28\t412.5\t0.5\trcv`,
  `id,start,maturity,rate (%),notional,side
   007,2024-03-19,2031-03-19,3.9,-250m,pay
   T2,2025-01-06,2028-01-06,4.125,500k,receive`,
])("a book as a spreadsheet saves it: %#", async (text) => {
  expect(await read(text)).toMatchObject({ swaps: SWAPS, warnings: [] });
});

test.each([
  [{ "Fixed Freq": "Semi-Annual", "Float Freq": "6M" }, { paymentsPerYear: 2 }],
  [
    { "Day Count": "Act/365 (Fixed)", "Pay Delay": "2D", EOM: "Y" },
    { dayCount: "ACT/365", paymentLag: 2, endOfMonth: true },
  ],
  [
    { "Spread (bp)": "12,5", gamma: "50%" },
    { spread: 0.00125, gamma: 0.5 },
  ],
  [{ spread: "(5bp)", Amortizing: "No", Status: "Live" }, { spread: -0.0005 }],
  [{ "Frequency (months)": "12" }, { paymentsPerYear: 1 }],
  [{ notional: undefined, NotionalMM: "2.5" }, { notional: 2.5e6 }],
  [{ notional: "250,000" }, { notional: 250_000 }],
  [
    { notional: "250,000", fixedRate: "3,9" },
    { notional: 250, fixedRate: 0.039 },
  ],
  [
    { start: "spot", maturity: "5Y", fixedRate: "Par" },
    { start: undefined, maturity: "5Y", fixedRate: "par" },
  ],
  [{ start: undefined, "Start (dd/mm/yyyy)": "01/02/2024" }, { start: "2024-02-01" }],
])("%j gives %j", async (cells, keys) => {
  const { swaps, warnings } = await read(one(cells));
  expect([swaps, warnings]).toEqual([[{ ...SWAPS[0], ...keys }], []]);
});

test.each([
  [{ start: "01/02/2024" }, /ambiguous; write the dates as YYYY-MM-DD/],
  [{ start: "" }, /"start": needs a date/],
  [{ fixedRate: "0.15" }, /the unit of "0.15" is unclear; add "\(%\)"/],
  [{ spread: "0.1" }, /"spread": the unit of "0.1" is unclear/],
  [{ fixedRate: "4%", notional: "250.000" }, /could be 250 or 250000/],
  [{ notional: "-5", side: undefined }, /must be above 0/],
  [{ side: "Buy" }, /"Buy" must be pay or receive/],
  [{ side: undefined, "B/S": "B" }, /no column titled side; add one, or rename one of "B\/S"/],
  [{ "Day Count": "30/360" }, /must be ACT\/360 or ACT\/365/],
  [{ Index: "EURIBOR 6M" }, /is a term rate/],
  [{ Index: "Fed Funds" }, /"Fed Funds" is not the currency's overnight rate compounded daily/],
  [{ Index: "USD-SOFR Average" }, /is not SOFR compounded daily/],
  [{ Index: "USD-Federal Funds-H.15-OIS-COMPOUND" }, /is not SOFR compounded daily/],
  [{ Index: "COFI", Currency: "USD" }, /is not SOFR compounded daily/],
  [{ Frequency: "A", "Float Frequency": "Q" }, /both legs pay together/],
  [{ Frequency: "12" }, /payments a year or months/],
  [{ maturity: undefined, "Tenor (months)": "60" }, /a tenor with its unit/],
  [{ DV01: "118000", Gamma: "0.8" }, /may be a sensitivity/],
  [{ Floor: "0" }, /"Floor": "0" is a term that is not modelled/],
  [{ Status: "Terminated" }, /not a live trade/],
  [{ Nominal: "5" }, /has both "notional" and "Nominal"/],
])("%j is refused", async (cells, message) => {
  expect(await refusal(() => read(one(cells)))).toMatch(message);
});

test.each([
  [{ "Upfront fee": "100" }, 'did not read "Upfront fee"'],
  [{ notional: undefined, "Notional (crore)": "25" }, "with no multiple"],
  [{ side: undefined }, "every swap pays fixed"],
  [{ notional: "-250m" }, "every trade is a payer, so the signs are dropped"],
  [{ fixedRate: undefined, Coupon: "0.039" }, "was read as 3.9%"],
])("%j draws a warning", async (cells, warning) => {
  expect((await read(one(cells))).warnings).toEqual([expect.stringContaining(warning)]);
});

test("a frequency is never assumed in silence", async () => {
  expect((await readBook(bytesOf(one({})))).warnings).toEqual([
    expect.stringContaining("pays twice a year"),
  ]);
  expect(await refusal(() => read(one({ frequency: "" })))).toContain("needs a value");
});

test("every bad row is told at once, with its line and column", async () => {
  const text = `id,start,maturity,rate,notional,side,ccy
    A,2024-03-19,2031-02-30,3.9,1m,pay,USD
    B,2024-03-19,2031-03-19,0.039,1m,pay,USD
    C,2024-03-19,2031-03-19,3.9,1,000,pay,USD
    A,2024-03-19,2031-03-19,3.9,lots,pay,EUR
    Total,,,,3m`;
  expect((await refusal(() => read(text))).split("\n")).toEqual(
    [
      /^b.csv:2: column "maturity": "2031-02-30" is not a date of the calendar/,
      /^b.csv:3: column "rate": "0.039" looks like a decimal, but 3.9 on line 2 does not/,
      /^b.csv:4: the row has 8 cells under 7 titles/,
      /^b.csv:5: column "id": "A" is also on line 2/,
      /^b.csv:5: column "notional": "lots" is not a number/,
      /^b.csv:5: column "ccy": is in EUR, but line 2 is in USD/,
    ].map((line) => expect.stringMatching(line)),
  );
});

test("dates of which a spreadsheet converted half are refused", async () => {
  const text = "start,maturity,side\n13/01/2025,5Y,pay\n2025-12-01,5Y,pay";
  expect(await refusal(() => read(text))).toMatch(/b.csv:3: .*swapped its day and month/);
});

describe("a workbook", () => {
  const day = (date) => ({ value: new Date(date), format: "dd/mm/yyyy" });
  const workbook = () =>
    writeXlsx([
      ["id", "start", "maturity", "Rate (%)", "notional", "side", "spread"],
      ...SWAPS.map(({ id, start, maturity, fixedRate, notional, side }, row) => [
        ...[id, day(start), day(maturity)],
        row === 0 ? { value: fixedRate, format: "0.000%" } : { value: 4.125, format: '0.000"%"' },
        ...[{ value: notional, format: "#,##0" }, side, row === 0 ? 777 : null],
      ]),
    ]).toBuffer();
  /** With other XML in the cell that holds 777. */
  async function withSpread(cell) {
    const parts = unzipSync(await workbook());
    const name = "xl/worksheets/sheet1.xml";
    const xml = strFromU8(parts[name]).replace(/<c r="G2"[^>]*><v>777<\/v><\/c>/, cell);
    return readBook(zipSync({ ...parts, [name]: strToU8(xml) }));
  }

  test("is read as its cells are shown", async () => {
    expect((await withSpread("")).swaps).toEqual(SWAPS);
  });

  test.each([
    ['<c r="G2" t="e"><f>X1</f><v>#REF!</v></c>', '"#REF!" is not a number'],
    ['<c r="G2" t="e"><f>X1</f><v>#N/A</v></c>', '"#N/A" is not a number'],
    ['<c r="G2"><f>1/1000</f><v></v></c>', '"#UNCALCULATED" is not a number'],
  ])("does not take %s for a blank", async (cell, message) => {
    expect(await refusal(() => withSpread(cell))).toContain(message);
  });
});

describe("positions", () => {
  const held = async (text) =>
    (await readPositions(bytesOf(text), { source: "p.csv" })).positions.map(
      ({ contract, contracts }) => [contract, contracts],
    );

  test.each([
    "SR3M26,1200\nSR3U26,-40",
    'Contract,Lots,Price\nSR3M26,"1,200",96.41\nSR3U26,(40),96.51\nTotal,"1,160",',
    "Symbol;B/S;Qty\nSR3M26;Buy;1 200\nSR3U26;Sell;40",
    "Product,Month,Long,Short\nSR3,Jun26,1300,100\nSR3,SEP 26,,40",
  ])("%j", async (text) => {
    expect(await held(text)).toEqual([
      ["SR3M26", 1200],
      ["SR3U26", -40],
    ]);
  });

  test("titles alone hold nothing", async () => {
    expect(await held("contract,lots")).toEqual([]);
  });

  test.each([
    ["contract,lots\nSR1M26,5", "one-month futures"],
    ["contract,lots\nTYM26,5", 'p.csv:2: column "contract": "TYM26" is not a three-month'],
    ["contract,lots\nSR3M26,", 'p.csv:2: column "lots": "" is not a number'],
    ["contract,side,lots\nSR3M26,buy,-5", "contradicts"],
    ["contract,way,lots\nSR3M26,sell,5", 'title it "side"'],
  ])("%j is refused", async (text, message) => {
    expect(await refusal(() => held(text))).toContain(message);
  });
});

describe("holidays", () => {
  const dates = async (text) => (await readHolidays(bytesOf(text), { source: "h.csv" })).dates;

  test.each([
    "2026-12-25\n2026-07-03\n2026-12-25",
    "3 July 2026\n25 December 2026",
    "Closures 2026\nHoliday,Date\nIndependence Day,7/3/2026\nChristmas Day,12/25/2026",
  ])("%j", async (text) => {
    expect(await dates(text)).toEqual(["2026-07-03", "2026-12-25"]);
  });

  test.each([
    ["2026-07-0x\n2026-12-25", 'h.csv:1: "2026-07-0x" is not a date'],
    ["03/07/2026", "ambiguous"],
    ["from,to\n2026-12-24,2026-12-28", "h.csv:2: has two dates"],
  ])("%j is refused", async (text, message) => {
    expect(await refusal(() => dates(text))).toContain(message);
  });
});

test.each([
  ["USD-SOFR-OIS Compound", "USD"],
  ["USD_SOFR", "USD"],
  ["USDSOFR", "USD"],
  ["USD OIS", "USD"],
  ["EUR-EuroSTR-COMPOUND", "EUR"],
  ["€STR", "EUR"],
  ["Sterling Overnight Index Average (SONIA)", "GBP"],
  ["AUD-AONIA", "AUD"],
])("the index %s is the overnight rate of %s", async (Index, currency) => {
  expect(await read(one({ Index }))).toMatchObject({ currency, warnings: [] });
});
