import { describe, expect, it } from "vitest";
import { price, sensitivity } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { BASELINE, both, scenarioOf, TWO_FACTORS } from "../support/scenarios.js";

const level = (correlation) => ({
  moves: "domestic",
  meanReversion: 0.1,
  volatility: "1%",
  correlation,
});
const QUARTERLY = { "hedge.futures": "quarterly" };

describe("is refused, with its cause", () => {
  it.each([
    [
      {
        "model.factors": {
          a: level({}),
          b: level({ domestic: 0.9 }),
          c: level({ domestic: 0.9, b: -0.5 }),
        },
      },
      /model.factors.c.correlation: .*together: b with domestic 0.9, c with domestic 0.9, c with b -0.5 \(/,
    ],
    [
      { "model.factors": { a: level({ b: 0.2 }), b: level({ a: 0.3 }) } },
      /b.correlation.a: must agree with a.correlation.b, which is 0.2 \(got 0.3\)/,
    ],
    [{ "model.factors.a": level({ domestik: 0.2 }) }, /did you mean domestic\?/],
    [{ "model.factors.a": level({ a: 0.2 }) }, /must be 1, for a factor with itself/],
    [{ "model.factors.fx": level({}) }, /a name that the model has already/],
    [{ "model.factors.1": level({}) }, /must be named by a letter/],
    [
      { "model.factors.a": { ...level({}), moves: "fx" } },
      /must be one of domestic, foreign, basis/,
    ],
    [
      { "hedge.model.factors.a.volatility": 0.01 },
      /hedge.model.factors.a: is not among model.factors/,
    ],
    [
      {
        "model.factors.a": level({}),
        "hedge.model.factors.a.correlation": { domestic: 1, foreign: -1 },
      },
      /hedge.model.factors.a.correlation: must form a positive/,
    ],
    [{ "hedge.allocation": "stack" }, /picks among listed contracts; use hedge.futures: quarterly/],
    [{ ...QUARTERLY, "hedge.allocation": "stack", "hedge.contracts": 13 }, /only 12 are listed/],
    [
      { ...QUARTERLY, "hedge.allocation": "minimum-variance", "hedge.contracts": [2, 8] },
      /at most one contract for each factor/,
    ],
    [
      {
        "hedge.allocation": "strip",
        swaps: [{ maturity: 2 }, { maturity: 2, paymentsPerYear: 4 }],
      },
      /periods overlap or leave gaps/,
    ],
    [{ "hedge.allocation": "strip", "hedge.domesticOnly": "minimum-variance" }, /has no model for/],
    [
      { ...both("meanReversion", 200), "hedge.rebalance": 1, "hedge.countTrades": true },
      /matched foreign futures that are counted need positions of exp\(900\)/,
    ],
  ])("%j", (set, message) => expect(() => scenarioOf(set)).toThrow(message));

  it("a state that names no factor", () => {
    const state = { factors: { usdLevl: 0.01 } };
    expect(() => price(TWO_FACTORS, { state })).toThrow(/did you mean usdLevel/);
  });
});

describe("further factors", () => {
  it("make strip the default, until they are taken away", () => {
    const set = { "model.factors.a": level({}) };
    expect(scenarioOf(set).hedge.allocation).toBe("strip");
    expect(scenarioOf({ "model.factors.a": null }).hedge.allocation).toBe("short-rate");
    const { model } = scenarioOf({ "model.factors.usdLevel": null }, TWO_FACTORS);
    expect(model.factors[0].correlation).toEqual({ foreign: -0.85, domestic: -0.53, fx: 0.1 });
  });

  it("may be believed to be otherwise, from either side of a pair", () => {
    const set = { "hedge.model.factors.usdLevel.correlation.eurLevel": 0.59 };
    const { hedge, model } = scenarioOf(set, TWO_FACTORS);
    expect([model, hedge.model].map(({ factors }) => factors[1].correlation.usdLevel)).toEqual([
      0.6, 0.59,
    ]);
  });

  it("can be swept, and have sensitivities", () => {
    const sweep = { "model.factors.xccy.volatility": ["10bp", "20bp"] };
    const { scenarios } = readStudy({ ...TWO_FACTORS, sweep });
    expect(scenarios.map(({ model }) => model.factors[2].volatility)).toEqual([0.001, 0.002]);
    const key = "model.factors.usdLevel.volatility";
    const { up } = sensitivity(TWO_FACTORS, { measure: "parRate" }).find((row) => row.key === key);
    const [base, bumped] = [0.012, 0.0132].map(
      (value) => price(TWO_FACTORS, { set: { [key]: value } })[0],
    );
    expect(up).toBeCloseTo(bumped.parRate - base.parRate, 14);
  });
});

it("warns of contracts that no allocation uses", () => {
  expect(readStudy(BASELINE, { set: { "hedge.contracts": [2] } }).warnings).toEqual([
    expect.stringContaining("has no effect unless hedge.allocation"),
  ]);
});
