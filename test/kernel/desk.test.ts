import { describe, expect, it } from "vitest";
import { compile, simulate } from "../../src/compiler/outcomes.js";
import {
  both,
  DESK,
  kernel,
  largestGap,
  mean,
  outcomesOf,
  scenarioOf,
  SKEWED,
  variance,
} from "../support/scenarios.js";

const outcomes = (set, paths = 100) =>
  outcomesOf(
    scenarioOf({ "simulation.stepsPerYear": 48, "hedge.rebalance": 2, ...set }, SKEWED),
    paths,
  )[0];
const QUARTERLY = { "hedge.futures": "quarterly" };

describe("two steps, worked by hand", () => {
  // A half-year payer on USD 100m, in two quarters. With no mean reversion and no volatility every
  // price is a plain exponential. Collateral earns the euro rate, which is 0 and stays there.
  const scenario = scenarioOf({
    ...both("meanReversion", 0),
    ...both("drift", 0),
    ...both("volatility", 0),
    "model.domestic.initialRate": 0.04,
    "model.foreign.initialRate": 0,
    "model.fx.spot": 1.25,
    "collateral.spread": 0,
    swap: { maturity: 0.5, fixedRate: 0.02, notional: 1e8 },
    hedge: {
      futures: "quarterly",
      listed: 2,
      rebalance: 1,
      wholeContracts: true,
      costs: { halfSpreadBp: 0.2, feePerContract: 1 },
    },
    "simulation.stepsPerYear": 4,
  });
  // SOFR averages 4.4% and then 5.2%, and stands at 5% in between. The euro rises.
  const history = {
    rate: { domestic: [0.04, 0.05, 0.05], foreign: [0, 0, 0] },
    integral: { domestic: [0, 0.011, 0.024], foreign: [0, 0, 0] },
    fxSpot: [1.25, 1.5, 2],
  };
  const [{ H0, Hd, Hdf }] = simulate(kernel, compile(scenario, { history }), 0, 1);

  // G0 = 1e8·(e^0.02 − 1.01) = 1,020,134.00, and the coupon is 1e8·(e^0.024 − 1.01) = 1,429,031.79.
  const unhedged = 1_020_134.0 - 1_429_031.79;
  // Today each SOFR contract gets 100·e^0.02/e^0.01 = 101.005, so 101. After a quarter the second
  // needs 100·e^0.011 = 101.1, so nothing is traded. The first moves from e^0.01 to e^0.011 and the
  // second from e^0.01 to e^0.013: 101·1e6·(0.0010105554 + 0.0030347003) = 408,570.82.
  const gains = 408_570.82;
  // Discounting exposure −0.5·G0 goes to the second €STR contract: −510,067/(1.25·250,000) = −1.63,
  // so −2. Then G = 1e8·(e^0.0235 − 1.01) = 1,377,830 and the exposure −0.25·G moves to the third
  // contract: −344,458/(1.5·250,000) = −0.92, so −1. That one is sold at maturity.
  const foreignCost = 6 * (2 * 1.25 + (2 + 1) * 1.5 + 1 * 2);

  it("gives the errors", () => {
    expect(H0.error[0]).toBeCloseTo(unhedged, 1);
    expect(Hd.error[0]).toBeCloseTo(unhedged + gains - 202 * 6, 1);
    expect(Hdf.error[0]).toBeCloseTo(unhedged + gains - 202 * 6 - foreignCost, 1);
  });

  it("gives the trading", () => {
    expect([Hd.trading.turnover[0], Hd.trading.trades[0]]).toEqual([202, 2]);
    expect([Hdf.trading.turnover[0], Hdf.trading.trades[0]]).toEqual([208, 6]);
    expect(Hdf.trading.largestPositions.map(([size]) => size)).toEqual([101, 2]);
    expect(Hdf.trading.cost[0]).toBeCloseTo(202 * 6 + foreignCost, 6);
  });
});

describe("a desk's hedge", () => {
  it.each([{}, QUARTERLY])("changes no bit for zero cost and zero band: %o", (set) => {
    const zeros = { "hedge.costs": { halfSpreadBp: 0, feePerContract: 0 }, "hedge.band": 0 };
    expect(outcomes({ ...set, ...zeros })).toEqual(outcomes(set));
  });

  it("has the same errors when it only counts trades", () => {
    const counted = outcomes({ "hedge.countTrades": true }).Hdf;
    expect(largestGap(counted.error, outcomes({}).Hdf.error)).toBeLessThan(1e-13 * 1e8);
    expect(mean(counted.trading.trades)).toBeGreaterThan(96);
  });

  it("pays a cost that is linear in the half-spread, out of its error", () => {
    const [free, one, three] = [0, 0.1, 0.3].map(
      (bp) => outcomes({ ...QUARTERLY, "hedge.costs.halfSpreadBp": bp }).Hdf,
    );
    expect(mean(one.trading.cost)).toBeGreaterThan(1000);
    expect(
      largestGap(
        three.trading.cost,
        one.trading.cost.map((cost) => 3 * cost),
      ),
    ).toBeLessThan(1e-8);
    expect(
      largestGap(
        three.error,
        free.error.map((error, path) => error - three.trading.cost[path]),
      ),
    ).toBeLessThan(1e-7);
  });

  it("halves the €STR position when spot doubles, and keeps its errors", () => {
    const [before, after] = [1.2, 2.4].map(
      (spot) => outcomes({ ...DESK, "hedge.costs.feePerContract": 0, "model.fx.spot": spot }).Hdf,
    );
    expect(after.error).toEqual(before.error);
    expect(after.trading.largestPositions[1]).toEqual(
      before.trading.largestPositions[1].map((size) => size / 2),
    );
  });

  it("has no error and no trade for a payer with the same receiver", () => {
    const swap = { maturity: 3, gamma: 0.3, fixedRate: 0.031, notional: 1e8 };
    const other = { maturity: 3, gamma: 0.9, notional: 7e6 };
    const swaps = [swap, other, { ...swap, side: "receiver" }, { ...other, side: "receiver" }];
    const { H0, Hdf } = outcomes({ ...DESK, swaps });
    for (const values of [H0.error, Hdf.error, Hdf.trading.trades])
      expect(values.every((value) => value === 0)).toBe(true);
  });

  const residuals = (set) =>
    [24, 96, 384].map((stepsPerYear) =>
      variance(
        outcomes({ ...set, "simulation.stepsPerYear": stepsPerYear, "hedge.rebalance": 1 }, 2000)
          .Hdf.error,
      ),
    );

  it("converges with quarterly futures, even with only two listed", () => {
    const [coarse, middle, fine] = residuals({ ...QUARTERLY, "hedge.listed": 2 });
    // The variance is at worst proportional to the step, which falls by four each time.
    expect(middle / coarse).toBeLessThan(0.3);
    expect(fine / middle).toBeLessThan(0.3);
  });

  it("is left with a floor by a wrong mean reversion", () => {
    const [, middle, fine] = residuals({
      ...QUARTERLY,
      "hedge.listed": 4,
      "hedge.model.domestic.meanReversion": 1,
    });
    expect(fine / middle).toBeGreaterThan(0.9);
    expect(fine).toBeGreaterThan(100 * residuals({ ...QUARTERLY, "hedge.listed": 4 })[2]);
  });

  it.each([{}, QUARTERLY])("leaves 1 − ρ² of Hd's variance under minimum variance: %o", (set) => {
    const [replicating, minimal] = ["replicating", "minimum-variance"].map((rule) =>
      outcomes({ ...set, "swap.gamma": 1, "hedge.domesticOnly": rule }, 8000),
    );
    // The ratio's standard error is 2·ρ·√(1 − ρ²)/√8000 = 0.01.
    expect(
      Math.abs(variance(minimal.Hd.error) / variance(replicating.Hd.error) - 0.75),
    ).toBeLessThan(0.04);
    expect(largestGap(minimal.Hdf.error, replicating.Hdf.error)).toBeLessThan(1e-13 * 1e8);
  });

  it("trades less with a wider band, and not at all beyond its exposure", () => {
    const [none, some, huge] = [0, 300, 1e9].map((band) =>
      outcomes({ ...DESK, "hedge.band": band }),
    );
    expect(mean(some.Hdf.trading.trades)).toBeLessThan(mean(none.Hdf.trading.trades) / 2);
    expect(huge.Hdf.error).toEqual(huge.H0.error);
  });

  it("keeps quarterly positions sane where matched ones are absurd", () => {
    const largest = (futures) => {
      const set = {
        "swap.notional": 1e8,
        "swap.fixedRate": 0,
        "hedge.rebalance": 21,
        "hedge.countTrades": true,
        "hedge.futures": futures,
      };
      return Math.max(
        ...outcomesOf(scenarioOf(set), 50)[0].Hdf.trading.largestPositions.flatMap((row) => [
          ...row,
        ]),
      );
    };
    expect(largest("quarterly")).toBeLessThan(150);
    expect(largest("matched")).toBeGreaterThan(1e6);
  });
});
