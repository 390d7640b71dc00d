import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, simulate } from "../../src/compiler/outcomes.js";
import { TRACE_COLUMNS } from "../../src/compiler/trace.js";
import { grossNotional } from "../../src/pricing/swap.js";
import { AGREEMENT, expectAgreement } from "../support/agreement.js";
import { oracle } from "../support/oracle.js";
import { both as perEconomy, simulateMarket } from "../support/oracle-market.js";
import { randomMarket } from "../support/random-scenarios.js";
import {
  BASELINE,
  both,
  DESK,
  kernel,
  outcomesOf,
  scenarioOf,
  SKEWED,
} from "../support/scenarios.js";

const MONTHLY = { "simulation.stepsPerYear": 12, "hedge.rebalance": [1, 2, 7] };
const SHORT = { "swap.maturity": 2, "hedge.rebalance": [5, 21] };
const BOOK = [
  { maturity: 2, fixedRate: 0.03, notional: 5e7 },
  { start: 0.3, maturity: 1.7, paymentsPerYear: 4, gamma: 1, side: "receiver", notional: 8e7 },
  { dates: [0.1, 0.11, 0.9, 2.31], gamma: -0.5, fixedRate: 0, notional: 2e7 },
  { maturity: 1, fixedRate: 0.05, side: "receiver", notional: 1e7 },
];
const BELIEF = {
  domestic: { meanReversion: 0.8, volatility: 0.01 },
  foreign: { meanReversion: 0.9, longRunMean: 0.03 },
  correlation: { domesticForeign: -0.2 },
};

describe("the kernel matches the scalar oracle path by path", () => {
  it("at the baseline, in both lanes and in later tiles", () => {
    expectAgreement(scenarioOf(), [0, 63, 1_000_001, 2 ** 33 + 4]);
  });

  it.each([
    ["skewed", {}, SKEWED],
    [
      "fx-swapped with a basis curve",
      {
        ...MONTHLY,
        "collateral.convention": "fx-swapped",
        "model.fx.basis": [
          { until: 1.1, value: 0.01 },
          { until: 2, value: -0.004 },
        ],
      },
      SKEWED,
    ],
    ["no foreign exposure", { ...SHORT, "collateral.currency": "domestic" }],
    [
      "off market, 20 years",
      { "swap.maturity": 20, "swap.fixedRateOffset": -0.01, "hedge.rebalance": 21 },
    ],
    [
      "mean reversion 50",
      {
        ...MONTHLY,
        ...both("meanReversion", 50),
        "swap.maturity": 10,
        "swap.fixedRate": 0,
        "hedge.rebalance": 1,
      },
    ],
    ["mean reversion 1e-9", { ...MONTHLY, ...both("meanReversion", 1e-9), ...both("drift", 0) }],
    ["zero volatilities", { ...SHORT, ...both("volatility", 0), "model.fx.volatility": 0 }],
    [
      "perfect correlation",
      { ...SHORT, "model.correlation": { domesticForeign: -1, domesticFx: 1, foreignFx: -1 } },
    ],
    [
      "a piecewise drift",
      {
        ...MONTHLY,
        "model.foreign.drift": [
          { until: 0.7, value: -0.05 },
          { until: 2.2, value: 0.1 },
        ],
      },
      SKEWED,
    ],
    [
      "dates between the steps",
      { ...MONTHLY, "swap.dates": [0.02, 0.05, 0.06, 1.234, 65 / 25] },
      SKEWED,
    ],
    [
      "never rebalanced, beside every step",
      { ...MONTHLY, "hedge.rebalance": ["never", 1] },
      SKEWED,
    ],
    ["one step a year", { "simulation.stepsPerYear": 1, "hedge.rebalance": [1, 2] }, SKEWED],
    ["quarterly futures with costs", { ...SHORT, ...DESK, "hedge.listed": 4 }],
    [
      "quarterly futures off the grid",
      { ...DESK, "simulation.stepsPerYear": 10, "hedge.rebalance": [1, 13], "hedge.listed": 2 },
      SKEWED,
    ],
    [
      "quarterly futures under fast reversion",
      { ...DESK, ...MONTHLY, ...both("meanReversion", 20), "hedge.listed": 3 },
      SKEWED,
    ],
    [
      "contracts bought when they barely move, and held until they expire",
      {
        ...DESK,
        ...MONTHLY,
        ...both("meanReversion", 50),
        "swap.maturity": 6,
        "hedge.listed": 24,
        "hedge.rebalance": ["never"],
      },
    ],
    [
      "contracts that barely move, followed for one frequency and held by another",
      {
        ...DESK,
        ...MONTHLY,
        ...both("meanReversion", 50),
        "swap.maturity": 6,
        "hedge.listed": 24,
        "hedge.rebalance": [1, "never"],
      },
    ],
    [
      "costs per currency on matched futures",
      {
        ...MONTHLY,
        "hedge.costs": {
          halfSpreadBp: { domestic: 0.2, foreign: 0.5 },
          foreign: { feePerContract: 2 },
        },
      },
      SKEWED,
    ],
    ["whole contracts", { ...MONTHLY, "hedge.wholeContracts": true }, SKEWED],
    ["a band", { ...MONTHLY, ...DESK, "hedge.band": 300 }, SKEWED],
    ["a wrong model", { ...MONTHLY, "hedge.model": BELIEF }, SKEWED],
    ["minimum variance", { ...MONTHLY, "hedge.domesticOnly": "minimum-variance" }, SKEWED],
    ["a book", { ...MONTHLY, swaps: BOOK }, SKEWED],
  ])("%s", (_, set, document = BASELINE) => {
    const scenario = scenarioOf(set, document);
    expectAgreement(scenario, scenario.stepsPerYear > 12 ? [37] : [0, 37]);
  });

  const everything = scenarioOf(
    {
      ...MONTHLY,
      ...DESK,
      swaps: BOOK,
      hedge: {
        listed: 5,
        wholeContracts: true,
        band: 150,
        model: BELIEF,
        domesticOnly: "minimum-variance",
      },
    },
    SKEWED,
  );

  it("with every desk feature at once", () => {
    expectAgreement(everything, [0, 1, 2, 3]);
  });

  it("to 2e-12 of wealth with no mean reversion, 4% volatility and 30 years", () => {
    const extreme = {
      ...both("meanReversion", 0),
      ...both("drift", 0),
      ...both("volatility", 0.04),
      "swap.maturity": 30,
      "swap.fixedRate": 0.04,
    };
    expectAgreement(scenarioOf({ ...extreme, "hedge.rebalance": 5 }), [0], true);
    expectAgreement(
      scenarioOf({ ...extreme, ...MONTHLY, "hedge.rebalance": 1 }),
      [1, 2, 3, 4, 5, 6],
      true,
    );
  });

  it("on a given path, where every contract is followed even if its sensitivity underflows", () => {
    const set = {
      ...MONTHLY,
      ...both("meanReversion", 50),
      "swap.maturity": 20,
      "hedge.rebalance": 1,
    };
    const scenario = scenarioOf({ ...set, "collateral.currency": "domestic", "swap.fixedRate": 0 });
    const states = simulateMarket(scenario, 0);
    const series = (name) => perEconomy((economy) => states.map((state) => state[name][economy]));
    const history = {
      rate: series("rate"),
      integral: series("integral"),
      fxSpot: states.map(({ fx }) => fx),
    };
    const [drawn] = outcomesOf(scenario, 1);
    const [given] = simulate(kernel, compile(scenario, { history }), 0, 1);
    // The oracle's own positions overflow here, so the reference is the far contracts' series.
    expect(Math.abs(given.Hd.error[0] - drawn.Hd.error[0])).toBeLessThan(AGREEMENT);
  });

  it("for random models, trades and hedges", () => {
    const hedges = fc.record({
      "hedge.futures": fc.constantFrom("matched", "quarterly"),
      "hedge.domesticOnly": fc.constantFrom("replicating", "minimum-variance"),
      "hedge.rebalance": fc.uniqueArray(fc.integer({ min: 1, max: 4 }), { minLength: 1 }),
      "simulation.stepsPerYear": fc.integer({ min: 4, max: 30 }),
    });
    fc.assert(
      fc.property(randomMarket, hedges, (market, set) =>
        expectAgreement(scenarioOf({ ...market, ...set }, SKEWED), [5]),
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([
    ["free matched futures", scenarioOf(MONTHLY, SKEWED)],
    ["a desk", everything],
  ])("at every step of a traced path, with %s", (_, scenario) => {
    const { tracer, key } = compile(scenario, { traced: true });
    const path = kernel.tilePaths + 1;
    const traces = tracer.play(kernel, key, path + 1);
    const states = simulateMarket(scenario, path);
    scenario.hedge.rebalance.forEach(({ rebalanceSteps }, schedule) => {
      oracle(scenario, states, rebalanceSteps).steps.forEach((expected, step) => {
        for (const column of TRACE_COLUMNS) {
          const scale = /^(G|X|phi)/.test(column) ? grossNotional(scenario.swaps) : 1;
          const gap = traces[schedule][column][path * states.length + step] - expected[column];
          expect(Math.abs(gap) / scale, `${column} at step ${step}`).toBeLessThan(10 * AGREEMENT);
        }
      });
    });
  });
});
