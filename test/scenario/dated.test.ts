import { describe, expect, it } from "vitest";
import { readStudy } from "../../src/scenario/study.js";
import { curve } from "../../src/studies/par-curves.js";
import { price } from "../../src/studies/prices.js";
import { sensitivity } from "../../src/studies/sensitivity.js";
import { hedge } from "../../src/studies/ticket.js";
import { PUBLISHED, readFile, skipWithoutPublishedFiles } from "../history/support.js";
import {
  DATED_REFERENCE,
  datedScenario,
  inventedFixings,
  QUANTLIB,
  quotesOf,
  VOLATILE,
} from "../support/dated.js";
import { BASELINE } from "../support/scenarios.js";

const SEASONED = datedScenario({ start: "2024-03-19", maturity: "2029-03-19", fixedRate: 0.039 });
const datesOf = ({ periods }) =>
  periods.map(({ startDate, endDate, paymentDate }) => [startDate, endDate, paymentDate]);

function expectPriced(row, expected) {
  expect(datesOf(row)).toEqual(expected.periods);
  expect(Math.abs(row.value - expected.value) / row.notional).toBeLessThan(1e-9);
  expect(Math.abs(row.parRate - expected.parRate)).toBeLessThan(1e-9);
}

/**
 * This IMM date is a holiday, so two contracts share one fixing. A rise over either's period then
 * moves it by 90.5 days' worth, and its neighbour by half a day's. The reference divides by the
 * first and leaves out the second, so it buys 91/90.5 of what offsets the book in both.
 */
const JUNETEENTH = "2030-06-19";

describe.each(DATED_REFERENCE)("the reference's $name", ({ scenario, expected, levelFixing }) => {
  const { currency, fixings: file } = scenario.model.domestic;

  function expectMet(fixings, firstExactPrice) {
    const set = { "model.domestic.fixings": fixings };
    expectPriced(price(scenario, { set })[0], expected);
    const ticket = hedge(scenario, { set });
    expect(ticket).toHaveLength(expected.ticket.length);
    expected.ticket.forEach(({ contracts, price, ...names }, line) => {
      expect(ticket[line]).toMatchObject(names);
      const meetsHoliday = [names.start, names.end].includes(JUNETEENTH);
      const lots = meetsHoliday ? (contracts * 90.5) / 91 : contracts;
      expect(Math.abs(ticket[line].contracts - lots)).toBeLessThan(0.1 + 1e-3 * Math.abs(lots));
      if (line >= firstExactPrice)
        expect(ticket[line].price).toBeCloseTo(price, meetsHoliday ? 5 : 7);
    });
  }

  it("is met on level fixings", () =>
    expectMet(
      inventedFixings(currency, scenario.asOf, () => levelFixing),
      1,
    ));

  it("is met on the published fixings", async (context) => {
    skipWithoutPublishedFiles(context);
    const { observations } = await readFile(PUBLISHED, file.replace("fixings/", ""));
    expectMet(Object.fromEntries(observations.map(({ date, value }) => [date, value])), 0);
  });
});

it.each(QUANTLIB.cases)("agrees with QuantLib where $name", (expected) => {
  const { swap, currency, asOf } = expected;
  expectPriced(price(datedScenario(swap, currency, asOf))[0], expected);
});

describe("the model reprices its quotes, whatever the volatility", () => {
  it.each(quotesOf("USD"))("the $tenor swap", ({ tenor, rate }) => {
    const swap = { maturity: tenor, paymentsPerYear: 1, paymentLag: 2 };
    const [{ parRate }] = price(datedScenario(swap), { set: VOLATILE });
    expect(parRate).toBeCloseTo(parseFloat(rate) / 100, 12);
  });

  it.each([
    ["USD", "2026-04-09"],
    ["USD", "2026-04-11"],
    ["EUR", "2026-04-09"],
  ])("futures in both currencies, at home in %s on %s", (currency, asOf) => {
    const prices = [96.35, 96.4, 96.5, 96.55];
    const futures = ["Mar26", "Jun26", "Sep26", "Dec26"].map((contract, at) => ({
      contract,
      price: prices[at],
    }));
    const quotes = [...futures, { tenor: "3Y", rate: 0.035 }];
    const set = { ...VOLATILE, "model.domestic.curve": quotes, "model.foreign.curve": quotes };
    const scenario = datedScenario({ maturity: 2, gamma: 1 }, currency, asOf);
    const ticket = hedge(scenario, { set: { ...set, "hedge.listed": 4 } });
    expect(ticket).toHaveLength(8);
    ticket.forEach((line, at) => expect(line.price).toBeCloseTo(prices[at % 4], 9));
  });
});

describe("dates", () => {
  it("of a swap on both rates are business days in both currencies", () => {
    const swap = { start: "2026-05-01", maturity: "2026-11-11", paymentsPerYear: 1 };
    const first = (gamma) => datesOf(price(datedScenario({ ...swap, gamma }))[0])[0];
    expect(first(0)).toEqual(["2026-05-01", "2026-11-12", "2026-11-12"]);
    expect(first(1)).toEqual(["2026-05-04", "2026-11-12", "2026-11-12"]);
  });

  it("avoid listed holidays, and a tenor counts from a start that is a date", () => {
    const scenario = datedScenario({ start: "2026-06-10", maturity: "6M" });
    const [row] = price(scenario, { set: { "model.domestic.holidays": ["2026-12-10"] } });
    expect(datesOf(row)).toEqual([["2026-06-10", "2026-12-11", "2026-12-11"]]);
  });

  it("may end the backtest", () => {
    const set = { "simulation.horizon": "2026-07-09" };
    expect(readStudy(SEASONED, { set }).scenarios[0].horizon).toBe(91 / 365);
  });

  it("stand beside the maturities of a par curve, which starts at spot", () => {
    const set = { "swap.paymentsPerYear": 1, "swap.paymentLag": 2 };
    const [row] = curve(SEASONED, { set, maturities: [3], betas: [1] });
    expect(row.maturityDate).toBe("2029-04-13");
    expect(row.parRate).toBeCloseTo(0.0355, 12);
  });
});

it("a sensitivity scales the quotes, and leaves the fixings alone", () => {
  const swap = { maturity: "3Y", paymentsPerYear: 1, paymentLag: 2 };
  const rows = sensitivity(datedScenario(swap), { measure: "parRate" });
  expect(rows[0].key).toBe("model.domestic.curve");
  expect(rows[0].up).toBeCloseTo(0.00355, 12);
  expect(rows.filter(({ key }) => key.includes("fixings"))).toEqual([]);
});

it("a study's document gives the same study again, and swept tables go by their place", () => {
  const sweep = { "model.domestic.curve": [quotesOf("USD"), quotesOf("EUR")] };
  const { scenarios, document } = readStudy({ ...SEASONED, sweep });
  expect(scenarios.map(({ swept }) => Object.values(swept))).toEqual([["#1"], ["#2"]]);
  expect(readStudy(document).scenarios).toEqual(scenarios);
});

const fixingsWithout = (date) => ({
  "model.domestic.fixings": Object.fromEntries(
    Object.entries(SEASONED.model.domestic.fixings).filter(([each]) => each !== date),
  ),
});
const withQuote = (quote) => ({ "model.domestic.curve": [...quotesOf("USD"), quote] });

it.each([
  [/model.domestic.fixings: has no fixing for 2026-03-25,/, fixingsWithout("2026-03-25")],
  [/foreign.fixings: has no fixings for 13 business days from 2026-03-19/, { "swap.gamma": 1 }],
  [/swaps: names a file, which only loadScenario reads/, { swaps: "book.csv" }],
  [/curve: names a file, which only loadScenario reads/, { "model.domestic.curve": "ois.csv" }],
  [/fixings: names a file, which only loadScenario reads/, { "model.domestic.fixings": "f.csv" }],
  [/fixings.9\/4\/2026: must be a date/, { "model.domestic.fixings": { "9/4/2026": 0.03 } }],
  [/fixings.2026-04-08: .* meant as percent/, { "model.domestic.fixings": { "2026-04-08": 3.6 } }],
  [/curve.7: 1Y and 1Y both end on 2027-04-13/, withQuote({ tenor: "12 MO", rate: 0.035 })],
  [/ESRM26 is a contract of another currency/, withQuote({ contract: "ESRM26", price: 98 })],
  [/must be a three-month contract/, withQuote({ contract: "SR1M26", price: 96 })],
  [/must have a tenor and a rate/, withQuote({ tenor: "2Y", price: 96 })],
  [/swap.start: is not a day of the calendar/, { "swap.start": "2025-02-29" }],
  [/swap.start: must be a date, written YYYY-MM-DD/, { "swap.start": "03/04/2025" }],
  [/swap.maturity: must be after start/, { "swap.maturity": "2023-01-05" }],
  [/swap: has nothing left to pay/, { "swap.maturity": "2026-04-09" }],
  [/paymentsPerYear: must give periods of whole months/, { "swap.paymentsPerYear": 5 }],
  [/horizon: must be after asOf/, { "simulation.horizon": "2026-04-09" }],
  [/must be one of domestic, foreign, USD, EUR/, { "collateral.currency": "GBP" }],
  [/hedge.model.domestic: .* needs initialRate/, { "hedge.model.domestic.longRunMean": 0.03 }],
])("a dated scenario is refused with %s", (message, set) =>
  expect(() => readStudy(SEASONED, { set })).toThrow(message),
);

it("a number with an exponent is no date", () =>
  expect(
    readStudy(BASELINE, { set: { "swap.start": "2.5e-1" } }).scenarios[0].swaps[0].dates[0],
  ).toBe(0.25));

it("dates need asOf", () =>
  expect(() => readStudy(BASELINE, { set: { "swap.maturity": "2031-03-19" } })).toThrow(
    /asOf: is required, as today's date, by swap.maturity/,
  ));

it.each([
  [/no fixing for 2026-03-18, so today's rate stands in .* SR3H26/, fixingsWithout("2026-03-18")],
  [/SR3Z25 has no fixing left to forecast/, withQuote({ contract: "SR3Z25", price: 96 })],
  [
    /curve.7: 2Y gives a forward rate of 7.* but 18M beside/,
    withQuote({ tenor: "2Y", rate: 0.045 }),
  ],
  [
    /curve.0: Jun26 gives a forward rate of 6/,
    {
      "model.domestic.curve": [
        { contract: "Jun26", price: 93.64 },
        { contract: "Sep26", price: 96.5 },
        { contract: "Dec26", price: 96.6 },
        { tenor: "3Y", rate: 0.036 },
      ],
    },
  ],
  [/GBP has no calendar here/, { "model.foreign.currency": "GBP" }],
  [
    /swaps.0.maturity: has passed: the last payment was on 2026-01-05/,
    { swaps: [{ start: "2025-01-05", maturity: "2026-01-05" }, SEASONED.swap] },
  ],
])("a dated scenario warns that %s", (message, set) =>
  expect(readStudy(SEASONED, { set }).warnings).toEqual([expect.stringMatching(message)]),
);

describe("a curve that ends long before the book", () => {
  const short = [{ contract: "Jun26", price: 97 }];
  const warningsOf = (set) =>
    readStudy(datedScenario({ maturity: "2031-04-09" }), { set }).warnings;

  it("draws a warning with both dates", () =>
    expect(warningsOf({ "model.domestic.curve": short })).toEqual([
      expect.stringMatching(/domestic.curve.* up to 2026-09-16, .* up to 2031-04-09/),
    ]));

  it.each([
    [{ "collateral.currency": "domestic" }, 0],
    [{ "collateral.currency": "domestic", "swap.gamma": 1 }, 1],
    [{ "collateral.currency": "foreign" }, 1],
  ])("counts in the foreign currency only if the book is exposed to it: %j", (set, count) =>
    expect(warningsOf({ ...set, "model.foreign.curve": short })).toHaveLength(count),
  );

  it.each(DATED_REFERENCE)("is not found in the reference's $name", ({ scenario }) => {
    const { currency } = scenario.model.domestic;
    const set = { "model.domestic.fixings": inventedFixings(currency, scenario.asOf, () => 0.03) };
    expect(readStudy(scenario, { set }).warnings).toEqual([]);
  });
});

describe("the keys of time", () => {
  const FRESH = datedScenario({ maturity: "2Y" });

  it("take spot as a start", () =>
    expect(price(FRESH, { set: { "swap.start": "Spot" } })[0].periods[0].startDate).toBe(
      "2026-04-13",
    ));

  it("say all that they take", () =>
    expect(() => readStudy(FRESH, { set: { "swap.maturity": "soon" } })).toThrow(
      /maturity: must be a number of years, a tenor such as 18M, or a date/,
    ));

  it("lose a horizon and a profile that are set to null", () => {
    const marked = { ...FRESH, "simulation.horizon": "1Y", "output.profile": "monthly" };
    const set = { "simulation.horizon": null, "output.profile": null };
    const [removed, without] = [readStudy(marked, { set }), readStudy(FRESH)];
    expect(JSON.stringify(removed)).toBe(JSON.stringify(without));
  });

  it.each([
    { cases: { dated: { asOf: "2026-04-09" } } },
    { cases: { dated: { asOf: "2026-04-09" }, undated: {} } },
    { sweep: { asOf: ["2026-04-09", "2026-04-10"] } },
  ])("give the same study from its stored document under %j", (keys) => {
    const study = readStudy({ ...BASELINE, ...keys });
    expect(study.scenarios[0].hedge.futures).toBe("quarterly");
    expect(readStudy(study.document).scenarios).toEqual(study.scenarios);
  });
});

it("names the payment lag when a quote ends within that of the one before", () => {
  const curve = ["1M", "5W", "1Y"].map((tenor) => ({ tenor, rate: 0.0366 }));
  const set = { asOf: "2026-03-02", "model.domestic.curve": curve };
  // A month from spot is Saturday 4 April, so 1M ends on the 6th and pays on the 8th.
  expect(() => readStudy(datedScenario({ maturity: "1Y" }), { set })).toThrow(
    /5W ends on 2026-04-08 and 1M is not paid until 2026-04-08/,
  );
});
