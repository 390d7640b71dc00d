import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { price, run, validate } from "../../src/index.js";
import { expectAgreement } from "../support/agreement.js";
import { simulateMarket } from "../support/oracle-market.js";
import { between, randomFactors } from "../support/random-scenarios.js";
import {
  BASELINE,
  both,
  DESK,
  FACTOR_REFERENCE,
  kernel,
  largestGap,
  outcomesOf,
  scenarioOf,
  SKEWED,
  TWO_FACTORS,
  variance,
} from "../support/scenarios.js";

const MONTHLY = { "simulation.stepsPerYear": 12, "hedge.rebalance": [1, 5] };
const plain = (scenario) => ({ ...scenario, output: {} });

describe.each(FACTOR_REFERENCE)("the reference: $name", ({ scenario, price: prices, backtest }) => {
  it("has its prices to 1e-10", () => {
    const [{ value, parRate }] = price(scenario);
    expect(Math.abs(value - prices.value)).toBeLessThan(1e-10);
    expect(Math.abs(parRate - prices.parRate)).toBeLessThan(1e-10);
  });

  it("has its variances and means within 4 combined standard errors", async () => {
    const { summary } = await run(plain(scenario), { set: { "simulation.paths": 8192 } });
    backtest.rows.forEach((expected, index) => {
      for (const figure of ["variance", "mean"]) {
        const stdErr = Math.hypot(expected[`${figure}StdErr`], summary[index][`${figure}StdErr`]);
        const gap = Math.abs(summary[index][figure] - expected[figure]);
        expect(gap, `${expected.hedge} ${figure}`).toBeLessThan(4 * stdErr);
      }
    });
  });
});

describe("the kernel matches the scalar oracle path by path", () => {
  const trades = fc.record({
    "swap.maturity": between(1.3, 3),
    "swap.gamma": fc.constantFrom(0, 0.6),
    "collateral.beta": fc.constantFrom(0, 0.4, 1),
    "collateral.convention": fc.constantFrom("foreign-rate", "fx-swapped"),
    "hedge.aim": fc.constantFrom("replicate", "offset"),
    "hedge.rebalance": fc.uniqueArray(fc.integer({ min: 1, max: 4 }), {
      minLength: 1,
      maxLength: 2,
    }),
    "hedge.wholeContracts": fc.boolean(),
    "hedge.band": fc.constantFrom(0, 300),
    "hedge.model": fc.constantFrom(undefined, {
      domestic: { meanReversion: 1.8, longRunMean: 0.02 },
      factors: { f0: { meanReversion: 0.1, volatility: 0.01 } },
    }),
    "simulation.stepsPerYear": fc.integer({ min: 4, max: 14 }),
    "simulation.horizon": fc.constantFrom(undefined, 1.21),
  });
  const listed = { ...DESK, "hedge.listed": 9 };

  it.each([
    ["short-rate, matched", { "hedge.allocation": "short-rate" }],
    ["short-rate", { ...listed, "hedge.allocation": "short-rate" }],
    ["strip, matched", {}],
    ["strip", listed],
    ["a short strip", { ...DESK, "hedge.listed": 3 }],
    ["stack", { ...listed, "hedge.allocation": "stack", "hedge.contracts": [3] }],
    [
      "minimum-variance",
      { ...listed, "hedge.allocation": "minimum-variance", "hedge.contracts": [2] },
    ],
  ])("for random factors under %s", (_, rule) => {
    fc.assert(
      fc.property(randomFactors, trades, (factors, set) =>
        expectAgreement(scenarioOf({ ...factors, ...set, ...rule }, SKEWED), [5]),
      ),
      { seed: 1, numRuns: 12 },
    );
  });

  it.each([
    ["two contracts", { "hedge.contracts": [2, 12] }],
    [
      "Hd covering foreign risk",
      { "hedge.contracts": [1, 9], "hedge.domesticOnly": "minimum-variance" },
    ],
  ])("under minimum-variance with %s", (_, set) => {
    const rule = { ...MONTHLY, ...DESK, "hedge.allocation": "minimum-variance", "swap.gamma": 1 };
    expectAgreement(scenarioOf({ ...rule, ...set }, plain(TWO_FACTORS)), [0, 1]);
  });

  it.each(["strip", "stack", "minimum-variance"])("with one factor under %s", (allocation) => {
    expectAgreement(
      scenarioOf({ ...MONTHLY, ...DESK, "hedge.allocation": allocation }, SKEWED),
      [0],
    );
  });

  it("with free matched futures over a horizon, for the holder", () => {
    const set = { ...MONTHLY, "simulation.horizon": 1.3, "hedge.aim": "offset" };
    expectAgreement(scenarioOf(set, SKEWED), [0, 1]);
  });

  it("in the traced factors and rates", () => {
    const scenario = scenarioOf(MONTHLY, plain(TWO_FACTORS));
    const { tracer, key } = compile(scenario, { traced: true });
    const [{ rd, rf, factors }] = tracer.play(kernel, key, 1);
    const states = simulateMarket(scenario, 0);
    expect(
      largestGap(
        rd,
        states.map(({ rate }) => rate.domestic),
      ),
    ).toBeLessThan(1e-13);
    expect(
      largestGap(
        rf,
        states.map(({ rate }) => rate.foreign),
      ),
    ).toBeLessThan(1e-13);
    ["usdLevel", "eurLevel", "xccy"].forEach((name, index) => {
      expect(
        largestGap(
          factors[name],
          states.map(({ x }) => x[2 + index]),
        ),
      ).toBeLessThan(1e-13);
    });
  });
});

describe("factors that add nothing", () => {
  const SET = {
    ...MONTHLY,
    "swap.notional": 1,
    "hedge.futures": "quarterly",
    "hedge.allocation": "strip",
  };
  const errorsOf = (set) => outcomesOf(scenarioOf({ ...SET, ...set }, SKEWED), 50)[0].Hdf.error;
  const valueOf = (set) => price(SKEWED, { set: { ...SET, ...set } })[0].value;

  it.each(["domestic", "foreign", "basis"])(
    "one on %s with no volatility changes no price and no path",
    (moves) => {
      const still = { moves, meanReversion: 0.1, volatility: 0, correlation: { domestic: 0.3 } };
      expect(valueOf({ "model.factors.still": still })).toBe(valueOf({}));
      expect(largestGap(errorsOf({ "model.factors.still": still }), errorsOf({}))).toBeLessThan(
        1e-14,
      );
    },
  );

  it("two perfectly correlated halves equal the whole", () => {
    const { domestic, correlation } = SKEWED.model;
    const halves = {
      "model.domestic.volatility": domestic.volatility / 2,
      "model.factors.half": {
        moves: "domestic",
        meanReversion: domestic.meanReversion,
        volatility: domestic.volatility / 2,
        correlation: {
          domestic: 1,
          foreign: correlation.domesticForeign,
          fx: correlation.domesticFx,
        },
      },
    };
    expect(valueOf(halves)).toBeCloseTo(valueOf({}), 14);
    expect(largestGap(errorsOf(halves), errorsOf({}))).toBeLessThan(1e-12);
    const least = { "hedge.allocation": "minimum-variance", "hedge.contracts": [2] };
    expect(largestGap(errorsOf({ ...halves, ...least }), errorsOf(least))).toBeLessThan(1e-12);
  });
});

describe("a model with further factors", () => {
  it("simulates the value of its closed form, with twelve of them", async () => {
    const factors = Array.from({ length: 12 }, (_, index) => [
      `f${index}`,
      {
        moves: ["domestic", "foreign", "basis"][index % 3],
        meanReversion: index / 10,
        volatility: 0.01,
        correlation: { fx: 0.1 },
      },
    ]);
    for (const convention of ["foreign-rate", "fx-swapped"]) {
      const set = {
        "model.factors": Object.fromEntries(factors),
        "collateral.convention": convention,
      };
      const [{ zScore }] = await validate(SKEWED, { set });
      expect(Math.abs(zScore)).toBeLessThan(4);
    }
  });

  it("is priced in a later state as the path's G", () => {
    const set = { ...MONTHLY, "swap.start": 1, "swap.gamma": 1, "collateral.beta": 0.5 };
    const { tracer, key } = compile(scenarioOf(set, plain(TWO_FACTORS)), { traced: true });
    const [{ time, rd, rf, G, factors }] = tracer.play(kernel, key, 1);
    const values = Object.entries(factors).map(([name, path]) => [name, path[9]]);
    const state = {
      time: time[9],
      domesticRate: rd[9],
      foreignRate: rf[9],
      factors: Object.fromEntries(values),
    };
    expect(price(TWO_FACTORS, { set, state })[0].value).toBeCloseTo(G[9], 13);
  });
});

describe("offset", () => {
  it("is replicate for the opposite side, and keeps the holder's price", () => {
    const set = { ...MONTHLY, ...DESK, "swap.side": "payer" };
    const offset = { ...set, "hedge.aim": "offset" };
    const opposite = { ...set, "swap.side": "receiver" };
    expect(outcomesOf(scenarioOf(offset, SKEWED), 9)).toEqual(
      outcomesOf(scenarioOf(opposite, SKEWED), 9),
    );
    expect(price(SKEWED, { set: offset })[0].value).toBe(price(SKEWED, { set })[0].value);
  });
});

describe("a contract that barely moves", () => {
  const FAST = { "swap.maturity": 10, "simulation.stepsPerYear": 12, "hedge.rebalance": 1 };

  it.each([80, 286, 1000])("gives what a shorter strip gives, at a mean reversion of %s", (b) => {
    const set = {
      ...FAST,
      "hedge.futures": "quarterly",
      "model.domestic.meanReversion": b,
      "model.domestic.longRunMean": 0.0367,
    };
    const [long, short] = [40, 8].map(
      (listed) => outcomesOf(scenarioOf({ ...set, "hedge.listed": listed }), 50)[0],
    );
    expect(largestGap(long.Hdf.error, short.Hdf.error)).toBeLessThan(1e-13);
  });

  it.each([
    ["held to maturity", { "hedge.rebalance": "never" }],
    ["counted", { "hedge.countTrades": true }],
  ])("still hedges its own period when matched and %s", (_, set) => {
    // With no discounting, a fixed position in each period's contract is all but exact.
    const fast = {
      ...FAST,
      "model.domestic": { meanReversion: 286, longRunMean: 0.0367 },
      "model.foreign": { initialRate: 0, meanReversion: 0, drift: 0, volatility: 0 },
      "collateral.spread": 0,
    };
    const [{ H0, Hd }] = outcomesOf(scenarioOf({ ...fast, ...set }), 200);
    expect(variance(Hd.error)).toBeLessThan(0.01 * variance(H0.error));
  });

  it("is left alone by minimum-variance", () => {
    const set = {
      ...FAST,
      ...both("meanReversion", 286),
      "hedge.futures": "quarterly",
      "hedge.allocation": "minimum-variance",
      "hedge.contracts": 12,
    };
    const [{ H0, Hdf }] = outcomesOf(scenarioOf(set, BASELINE), 20);
    expect(Hdf.error).toEqual(H0.error);
  });
});
