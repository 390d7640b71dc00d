import { describe, expect, it } from "vitest";
import { buildGrid } from "../../src/compiler/grid.js";
import { compile, simulate } from "../../src/compiler/outcomes.js";
import {
  both,
  DESK,
  kernel,
  largestGap,
  outcomesOf,
  scenarioOf,
  SKEWED,
  variance,
} from "../support/scenarios.js";

const SHORT = { "swap.maturity": 1 };

describe("a path", () => {
  it("is the same among 1, 3 and 2,001 paths, and wherever its tile begins", () => {
    const scenario = scenarioOf(SHORT);
    const errors = (paths, firstPath) => outcomesOf(scenario, paths, firstPath)[1].Hdf.error;
    const all = errors(2001, 0);
    expect(errors(1, 0)).toEqual(all.subarray(0, 1));
    expect(errors(3, 0)).toEqual(all.subarray(0, 3));
    expect(errors(1500, 501)).toEqual(all.subarray(501));
  });

  it.each([
    ["free", SHORT],
    [
      "without foreign risk",
      {
        ...SHORT,
        "collateral.beta": 0,
        "hedge.rebalance": 5,
        "hedge.domesticOnly": "minimum-variance",
      },
    ],
    ["costed", { ...SHORT, ...DESK, "hedge.band": 20, "hedge.rebalance": [5, 21] }],
  ])("is not changed by tracing or by what memory held before: %s", (_, set) => {
    const scenario = scenarioOf(set);
    const plain = outcomesOf(scenario, 40);
    const traced = compile(scenario, { traced: true });
    simulate(kernel, traced, 99, 1);
    for (let row = 0; row < traced.tape.rows; row++) kernel.row(row, kernel.tilePaths).fill(NaN);
    expect(simulate(kernel, traced, 0, 40)).toEqual(plain);
  });

  it("keeps its domestic draws when the foreign side is skipped", () => {
    const errors = (beta) =>
      outcomesOf(scenarioOf({ ...SHORT, "collateral.beta": beta }), 50)[0].H0.error;
    expect(largestGap(errors(0), errors(1e-12))).toBeLessThan(1e-14);
  });

  it("does not depend on the other frequencies, beyond rounding", () => {
    const errors = (rebalance) =>
      outcomesOf(scenarioOf({ "hedge.rebalance": rebalance }), 200)[0].Hdf.error;
    expect(largestGap(errors([5]), errors([5, 1, 63, 8]))).toBeLessThan(1e-13);
  });
});

describe("the grid", () => {
  it("counts 65/252 years as 65 steps", () => {
    expect(buildGrid(scenarioOf({ "swap.maturity": 65 / 252 })).times).toHaveLength(66);
  });

  it("adds swap dates between the steps, and rebalances on none of them", () => {
    const grid = buildGrid(
      scenarioOf({
        "swap.dates": [0.1, 0.5, 0.9],
        "simulation.stepsPerYear": 4,
        "hedge.rebalance": 1,
      }),
    );
    expect(grid.times).toEqual([0, 0.1, 0.25, 0.5, 0.75, 0.9]);
    expect(grid.regularSteps).toEqual([0, 2, 3, 4]);
  });
});

describe("far contracts", () => {
  it("still hedge when their sensitivity underflows, at b·T = 1,500", () => {
    const set = {
      ...both("meanReversion", 50),
      ...both("longRunMean", 0.03),
      "swap.maturity": 30,
      "swap.paymentsPerYear": 1,
      "swap.fixedRate": 0,
    };
    const [{ Hd, Hdf }] = outcomesOf(scenarioOf({ ...set, "hedge.rebalance": 1 }), 500);
    // Over a day a far contract's sensitivity grows by b/252 = 20%, so about 1% of the variance stays.
    expect(variance(Hdf.error) / variance(Hd.error)).toBeLessThan(0.05);
  });
});

describe("without foreign exposure", () => {
  it("Hdf is Hd", () => {
    const [{ Hd, Hdf }] = outcomesOf(
      scenarioOf({ "swap.gamma": 0, "collateral.convention": "fx-swapped" }, SKEWED),
      20,
    );
    expect(Hdf.error).toEqual(Hd.error);
  });
});
