import { describe, expect, test } from "vitest";
import { alignHistory } from "../../src/history/align-history.js";
import { overnightRate } from "../../src/history/overnight-rate.js";
import { refusal } from "./support.js";

const june = (day) => `2024-06-${day}`;
const observationsOf = (byDay) =>
  Object.entries(byDay).map(([day, value]) => ({ date: june(day), value }));

// The 14th is a Friday, and the 19th a holiday in New York.
const dollar = {
  ...{ series: "SOFR", kind: "rate", currency: "USD", dayCount: "ACT/360" },
  observations: observationsOf({ 14: 0.05, 17: 0.04, 18: 0.03, 20: 0.02, 21: 0.01 }),
};
const pound = {
  ...{ series: "SONIA", kind: "rate", currency: "GBP" },
  observations: observationsOf({ 17: -0.01, 18: -0.02, 19: -0.03, 20: -0.04, 21: -0.05 }),
};
const cable = {
  ...{ series: "GBPUSD", kind: "fx", pair: { base: "GBP", quote: "USD" } },
  observations: observationsOf({ 14: 1.2, 17: 1.25, 19: 1.6, 20: 1.3, 24: 1.4 }),
};
const input = { domestic: dollar, foreign: pound, fx: cable };

describe("compounding", () => {
  const rate = overnightRate(dollar);
  const interest = (fixing, days) => 1 + (fixing * days) / 360;

  test.each([
    ["over a weekend", 14, 18, interest(0.05, 3) * interest(0.04, 1)],
    ["over a holiday", 18, 21, interest(0.03, 2) * interest(0.02, 1)],
    ["to a holiday", 17, 19, interest(0.04, 1) * interest(0.03, 1)],
    ["from a holiday", 19, 21, interest(0.03, 1) * interest(0.02, 1)],
    ["within a weekend", 15, 16, interest(0.05, 1)],
    ["to the weekday after the last fixing", 21, 24, interest(0.01, 3)],
    ["over no time", 19, 19, 1],
  ])("%s", (_, from, to, growth) => {
    expect(Math.exp(rate.logGrowth(june(from), june(to)))).toBeCloseTo(growth, 15);
  });

  test("a day at the short rate earns a day of the fixing", () => {
    expect(rate.fixingOn(june(19))).toBe(0.03);
    expect(Math.exp(rate.shortRateOn(june(19)) / 365)).toBeCloseTo(interest(0.03, 1), 15);
  });

  test("nothing is extrapolated", async () => {
    expect(await refusal(() => rate.fixingOn(june(13)))).toContain("2024-06-13 is needed");
    expect(await refusal(() => rate.logGrowth(june(20), june(25)))).toContain("06-25 is needed");
    expect(await refusal(() => rate.logGrowth(june(20), june(18)))).toContain("back to");
  });
});

describe("alignment", () => {
  test("keeps each series' own dates within those that all share", () => {
    const history = alignHistory(input);
    expect(history.dates).toEqual([17, 20].map(june));
    expect(history.foreign.dates).toEqual([17, 18, 19, 20].map(june));
    expect(history.foreign.logGrowth(june(17), june(18))).toBeCloseTo(Math.log(1 - 0.01 / 365), 15);
  });

  test("quotes the exchange rate as domestic per foreign, whichever is domestic", () => {
    expect(alignHistory(input).fx.spotOn(june(18))).toBe(1.25);
    expect(alignHistory({ ...input, domestic: pound, foreign: dollar }).fx.spotOn(june(18))).toBe(
      0.8,
    );
    const untitled = { ...input, fx: { ...cable, pair: undefined } };
    expect(alignHistory({ ...untitled, fxQuote: "foreign-per-domestic" }).fx.spotOn(june(18))).toBe(
      0.8,
    );
  });

  test("takes an unnamed currency from the pair, and says so", () => {
    const { foreign, warnings } = alignHistory({
      ...input,
      foreign: { ...pound, currency: undefined },
    });
    expect(foreign).toMatchObject({ currency: "GBP", dayCount: "ACT/365" });
    expect(warnings).toEqual([expect.stringContaining("taken to be in GBP")]);
  });

  test("says when the data fall short of the window", () => {
    const { warnings } = alignHistory({ ...input, from: "2020-01-01" });
    expect(warnings).toEqual([expect.stringMatching(/--from is 2020-01-01.*2024-06-17/)]);
  });

  const untitled = { ...cable, pair: undefined };
  test.each([
    [{ fx: untitled }, "--fx-quote domestic-per-foreign if it is USD per GBP"],
    [{ fx: untitled, foreign: { ...pound, currency: undefined } }, "--foreign-currency"],
    [
      { foreign: { ...pound, currency: "EUR" } },
      "is USD per GBP, but the rates are in USD and EUR",
    ],
    [{ foreign: { ...pound, currency: "PLN" } }, "--foreign-day-count"],
    [{ foreign: dollar }, "both in USD"],
    [{ fx: pound }, "is not an exchange rate"],
    [{ from: june(18) }, "share fewer than two dates from 2024-06-18: SOFR covers"],
    [{ from: june(20), to: june(17) }, "is after --to"],
    [{ to: "20/06/2024" }, "--to: must be a date"],
    [{ fx: { ...cable, observations: cable.observations.toReversed() } }, "oldest first"],
    [{ foreign: { ...pound, observations: observationsOf({ 17: 5.2 }) } }, "in decimals; got 5.2"],
  ])("refuses input %#", async (change, message) => {
    expect(await refusal(() => alignHistory({ ...input, ...change }))).toContain(message);
  });
});
