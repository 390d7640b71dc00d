import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { price } from "../../src/studies/prices.js";
import { hedge } from "../../src/studies/ticket.js";
import { expectAgreement } from "../support/agreement.js";
import { succeed } from "../support/command.js";
import { datedScenario, quotesOf, VOLATILE } from "../support/dated.js";
import { BASELINE, outcomesOf, scenarioOf } from "../support/scenarios.js";

const PAYER = { start: "2025-04-08", maturity: "2028-04-08", paymentLag: 2, notional: 2e8 };
const PLAIN = datedScenario({ ...PAYER, fixedRate: 0.035 });
const BOOK = {
  ...datedScenario(undefined),
  swaps: [PAYER, { start: "1M", maturity: "2Y", gamma: 1, side: "receiver", notional: 5e7 }],
  hedge: { aim: "offset", listed: 10, costs: { halfSpreadBp: 0.25, feePerContract: 1.5 } },
};
const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);

describe.each([
  ["a strip", {}],
  ["whole contracts", { "hedge.wholeContracts": true }],
  ["a stack", { "hedge.allocation": "stack" }],
  ["a band that only dollars exceed", { "hedge.band": 20_000 }],
  [
    "minimum variance in a wrong model",
    { "hedge.allocation": "minimum-variance", "hedge.model.domestic.meanReversion": 0.4 },
  ],
])("under %s", (_, keys) => {
  const set = { ...VOLATILE, ...keys };

  it("the backtest opens with the ticket's positions", () => {
    const ticket = hedge(BOOK, { set });
    const oneDay = { "simulation.horizon": "2026-04-10", "hedge.rebalance": "never" };
    const [{ Hdf }] = outcomesOf(scenarioOf({ ...set, ...oneDay }, BOOK), 1);
    // They are bought, and sold the day after.
    expect(Hdf.trading.turnover[0]).toBeCloseTo(2 * sum(ticket, (row) => Math.abs(row.trade)), 6);
    ["USD", "EUR"].forEach((currency, strip) => {
      const lots = ticket.filter((row) => row.currency === currency).map((row) => row.contracts);
      const largest = Math.max(...lots.map(Math.abs));
      expect(Hdf.trading.largestPositions[strip][0]).toBeCloseTo(largest, 6);
    });
  });

  it("the kernel matches the oracle across a roll", () => {
    const grid = { "simulation.stepsPerYear": 12, "simulation.horizon": "2026-10-20" };
    expectAgreement(scenarioOf({ ...set, ...grid, "hedge.rebalance": 1 }, BOOK), [0]);
  });
});

it("the exposure is what moving the curve does to the value", () => {
  const flatAt = (initialRate) => {
    const flat = { initialRate, meanReversion: 0, drift: 0 };
    return { set: { "model.domestic": flat } };
  };
  const [down, up] = [0.0349, 0.0351].map((rate) => price(PLAIN, flatAt(rate))[0].value);
  const exposure = sum(hedge(PLAIN, flatAt(0.035)), (row) => row.exposureBefore);
  expect(exposure / ((up - down) / 2)).toBeCloseTo(1, 6);
});

it("a stack offsets the whole exposure, and shows what it leaves in each period", () => {
  const ticket = hedge(PLAIN, { set: { "hedge.allocation": "stack" } });
  expect(sum(ticket, (row) => row.exposureAfter)).toBeCloseTo(0, 6);
  expect(ticket[3].exposureAfter).toBe(ticket[3].exposureBefore);
  expect(ticket[3].exposureAfter).toBeGreaterThan(4500);
});

it("positions that are held add up, and only the rest is traded and paid for", () => {
  const positions = [
    { contract: "SR3M26", contracts: 400 },
    { contract: "SFRM6", contracts: -100 },
  ];
  const [needed, line] = [hedge(BOOK)[1], hedge(BOOK, { positions })[1]];
  expect(line).toMatchObject({ contract: "SR3M26", held: 300, contracts: needed.contracts });
  expect(line.trade).toBe(needed.contracts - 300);
  expect(line.cost).toBeCloseTo(-7.75 * line.trade, 9);
  expect((needed.exposureBefore - line.exposureBefore) / (300 * 25)).toBeCloseTo(1, 1);
});

it.each([
  ["SR3Z25", /expired on 2026-03-18/],
  ["SR3N26", /is a serial contract/],
  ["SR3Z28", /is beyond the 10 listed contracts/],
  ["Jun26", /could be in either currency/],
])("a position in %s is refused", (contract, message) =>
  expect(() => hedge(BOOK, { positions: [{ contract, contracts: 1 }] })).toThrow(message),
);

it("says when the strip is short, and when a price lacks its fixings", () => {
  const warnings = (listed) =>
    hedge(PLAIN, { set: { "hedge.listed": listed } }).flatMap(({ warning }) => warning ?? []);
  expect(warnings(4)).toEqual([expect.stringMatching(/end on 2027-03-17, .* to 2028-04-10/)]);
  expect(warnings(8)).toEqual([]);
  const estimated = hedge(BOOK).filter((row) => row.priceIsEstimated);
  expect(estimated.map(({ contract }) => contract)).toEqual(["ESRH26"]);
});

it("prices are the market's, whatever the hedger believes", () => {
  const prices = (set) => hedge(PLAIN, { set }).map((row) => row.price);
  expect(prices({ "hedge.model.domestic.curve": quotesOf("EUR") })).toEqual(prices({}));
});

it("needs a date", () => expect(() => hedge(BASELINE)).toThrow(/asOf: is required for a ticket/));

it("the command prints the shipped book's trades within 100 columns", async () => {
  const [book, held] = ["book.yaml", "book/held.csv"].map((name) => resolve("scenarios", name));
  const { stdout, stderr } = await succeed("hedge", book, "--positions", held);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^SR3M26 +2026-06-17 +200 +\d+ +buy \d+ +96\.\d{4} /m);
  expect(stdout).toMatch(/^ESRU26 .* sell \d+ /m);
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
});

describe("the size of the positions", () => {
  const FRESH = datedScenario({ maturity: "2Y", notional: 2.5e8 });
  const warningsOf = (set) =>
    hedge(FRESH, { set: { ...VOLATILE, asOf: "2026-03-17", ...set } }).flatMap(
      ({ warning }) => warning ?? [],
    );
  const factor = (meanReversion) => ({ moves: "domestic", meanReversion, volatility: 0.01 });

  it("draws no warning for a stack on the second contract", () =>
    expect(warningsOf({ "hedge.allocation": "stack" })).toEqual([]));

  it.each([
    [
      { "hedge.allocation": "stack", "hedge.contracts": [1] },
      /call for: the running contract[^;]*$/,
    ],
    [
      {
        "model.factors": { slow: factor(0.5), fast: factor(2) },
        "hedge.allocation": "minimum-variance",
        "hedge.contracts": [10, 11, 12],
      },
      /call for: contracts 10, 11, 12 move too much alike/,
    ],
    [{ "swap.notional": 1 }, /a notional of 1 is too small for one lot/],
  ])("is explained under %j", (set, cause) =>
    expect(warningsOf(set)).toEqual([expect.stringMatching(cause)]),
  );
});
