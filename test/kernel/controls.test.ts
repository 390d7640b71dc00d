import { describe, expect, it } from "vitest";
import {
  DESK,
  mean,
  outcomesOf,
  scenarioOf,
  SKEWED,
  TWO_FACTORS,
  variance,
} from "../support/scenarios.js";

const HEDGES = ["H0", "Hd", "Hdf"];
const CONTROLLED = { "simulation.controlVariates": true };
const zScore = (values) => mean(values) / Math.sqrt(variance(values) / values.length);

describe("every control has mean zero", () => {
  // On so coarse a grid, with such volatile rates, the discounted error itself drifts.
  const COARSE = {
    ...CONTROLLED,
    "simulation.stepsPerYear": 2,
    "hedge.rebalance": [1, 3],
    "swap.gamma": 1,
  };

  it.each([
    ["with free matched futures", COARSE, SKEWED],
    [
      "with costs, a band and a horizon",
      { ...COARSE, ...DESK, "hedge.band": 500, "simulation.horizon": 2.2 },
      SKEWED,
    ],
    [
      "with further factors",
      { ...COARSE, "swap.maturity": 2, "collateral.beta": 0.5, "output.profile": 1 },
      TWO_FACTORS,
    ],
  ])("%s", (_, set, document) => {
    for (const outcomes of outcomesOf(scenarioOf(set, document), 200_000)) {
      for (const hedge of HEDGES) {
        for (const control of outcomes[hedge].controls)
          expect(Math.abs(zScore(control))).toBeLessThan(4);
      }
    }
  });

  it("where the error's own mean is far from zero", () => {
    const set = {
      ...COARSE,
      "swap.gamma": 0,
      "collateral.currency": "domestic",
      "swap.maturity": 1,
      "swap.start": 0,
    };
    const [{ Hd }] = outcomesOf(scenarioOf(set, SKEWED), 200_000);
    expect(Math.abs(zScore(Hd.error))).toBeGreaterThan(20);
    expect(Math.abs(zScore(Hd.controls[1]))).toBeLessThan(4);
  });
});

describe("the first control", () => {
  const set = { "hedge.rebalance": "weekly" };
  const [controlled] = outcomesOf(scenarioOf({ ...set, ...CONTROLLED }), 3000);

  it.each([
    ["H0", 100],
    ["Hd", 8],
    ["Hdf", 40],
  ])("is so near %s's squared error that %i times fewer paths do", (hedge, gain) => {
    const { error, controls } = controlled[hedge];
    const squares = error.map((value) => value * value);
    const rest = squares.map((value, path) => value - controls[0][path]);
    expect(variance(squares) / variance(rest)).toBeGreaterThan(gain);
  });

  it("changes no bit of the errors", () => {
    const [plain] = outcomesOf(scenarioOf(set), 100);
    for (const hedge of HEDGES)
      expect(controlled[hedge].error.subarray(0, 100)).toEqual(plain[hedge].error);
  });
});
