// Backtests as dates resolve to them: today's curves, periods that began in the past, late payments,
// and a listed cycle whose first contract is running.
import { describe, expect, it } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { openingPositions } from "../../src/hedging/positions.js";
import { futuresConvexity, lagConvexity } from "../../src/pricing/convexity.js";
import { futuresPayoff, legPayoff, Pricer } from "../../src/pricing/payoff.js";
import { expectAgreement } from "../support/agreement.js";
import {
  DESK,
  kernel,
  mean,
  outcomesOf,
  scenarioOf,
  TWO_FACTORS,
  variance,
} from "../support/scenarios.js";

const DAY = 1 / 365;
const CURVES = {
  domestic: [
    { until: 0.4, value: 0.036 },
    { until: 1.3, value: 0.031 },
    { until: 2, value: 0.04 },
  ],
  foreign: [
    { until: 1, value: 0.019 },
    { until: 2, value: 0.026 },
  ],
};

function swapOn(days, terms) {
  const booked = days.slice(1).map((end, at) => {
    const past = Math.max(0, Math.min(end, 0) - days[at]) / 360;
    return {
      payment: (end + 4) * DAY,
      fraction: (end - days[at]) / 365,
      floatingFraction: (end - days[at]) / 360,
      grown: { domestic: 1 + 0.04 * past, foreign: 1 + 0.02 * past },
    };
  });
  return {
    dates: days.map((day) => day * DAY),
    booked,
    fixedRate: 0.039,
    gamma: 0,
    notional: 1e8,
    side: "payer",
    ...terms,
  };
}

// The first period of the first swap has ended, and pays in three days.
const SEASONED = swapOn([-366, -1, 364, 730], { spread: 0.001, gamma: 0.5 });
const OTHER = swapOn([-100, 83, 265, 448], { side: "receiver", notional: 3e7 });

function backtestOf(swaps, set = {}) {
  const keys = {
    ...DESK,
    "hedge.listed": 5,
    "simulation.stepsPerYear": 12,
    "hedge.rebalance": [1, 5],
    ...set,
  };
  const scenario = scenarioOf(keys, { ...TWO_FACTORS, output: {} });
  const onCurves = (model) => ({
    ...model,
    domestic: { ...model.domestic, forwardCurve: CURVES.domestic },
    foreign: { ...model.foreign, forwardCurve: CURVES.foreign },
  });
  const cycleAt = (rate) =>
    Array.from({ length: 14 }, (_, at) => ({
      start: (91 * at - 22) * DAY,
      end: (91 * at + 69) * DAY,
      fraction: 91 / 360,
      grown: at === 0 ? 1 + (22 * rate) / 360 : 1,
    }));
  return {
    ...scenario,
    model: onCurves(scenario.model),
    hedge: { ...scenario.hedge, model: onCurves(scenario.hedge.model) },
    swaps,
    cycle: { domestic: cycleAt(0.036), foreign: cycleAt(0.019) },
  };
}

const ONE_FACTOR = { "model.factors": null };
const MATCHED = {
  "hedge.futures": "matched",
  "hedge.costs.halfSpreadBp": 0,
  "hedge.costs.feePerContract": 0,
};

describe("the kernel matches the scalar oracle on a seasoned book", () => {
  it.each([
    ["a strip", {}],
    ["a strip with one factor", ONE_FACTOR],
    [
      "a stack within a band, over a horizon",
      { "hedge.allocation": "stack", "hedge.band": 200, "simulation.horizon": 366 * DAY },
    ],
    [
      "minimum-variance under a wrong model",
      { "hedge.allocation": "minimum-variance", "hedge.model.factors.usdLevel.meanReversion": 0.3 },
    ],
    [
      "short-rate",
      { ...ONE_FACTOR, "hedge.allocation": "short-rate", "hedge.wholeContracts": true },
    ],
    ["free matched futures", { ...ONE_FACTOR, ...MATCHED, "hedge.allocation": "short-rate" }],
  ])("under %s", (_, set) => expectAgreement(backtestOf([SEASONED, OTHER], set), [0, 9]));

  it("under a matched strip", () => expectAgreement(backtestOf([SEASONED], MATCHED), [0]));
});

describe("on today's curves", () => {
  const backtest = backtestOf([SEASONED], {
    "collateral.currency": "domestic",
    "collateral.spread": 0,
  });
  const pricer = new Pricer(backtest);

  it("a bond is worth the curve's discount factor, whatever the factors", () => {
    const bond = legPayoff({ start: 0, end: 3, payment: 3 }, "I3", pricer.discounting);
    expect(pricer.today(bond)).toBeCloseTo(Math.exp(-(0.4 * 0.036 + 0.9 * 0.031 + 1.7 * 0.04)), 14);
  });

  it("so is a foreign bond, under its own collateral", () => {
    const discounting = { domestic: 0, foreign: 1, basis: 0, integratedSpread: () => 0 };
    const bond = {
      ...legPayoff({ start: 0, end: 3, payment: 3 }, "I3", discounting),
      measure: "foreign",
    };
    expect(pricer.today(bond)).toBeCloseTo(Math.exp(-(0.019 + 2 * 0.026)), 14);
  });

  it("futures and late coupons have Ho and Lee's convexity", () => {
    const { model } = backtestOf([SEASONED], { ...ONE_FACTOR, "model.domestic.meanReversion": 0 });
    const period = { start: 2, end: 2.25, payment: 2.5 };
    // With r = mean + σ·W, ∫r over [s, e] has the covariance σ²·(e² − s²)/2 with W at any later time.
    const withLater = (0.0178 ** 2 * (2.25 ** 2 - 2 ** 2)) / 2;
    const withWholeIntegral = withLater * 2.25 - (0.0178 ** 2 * (2.25 ** 3 - 2 ** 3)) / 6;
    expect(futuresConvexity(model, "domestic", period)).toBeCloseTo(withWholeIntegral, 15);
    const ownVariance = 0.0178 ** 2 * (2 * 0.25 ** 2 + 0.25 ** 3 / 3);
    const shared = (0.0178 ** 2 * 2 ** 2 * 0.25) / 2;
    expect(withWholeIntegral).toBeCloseTo(ownVariance + shared, 15);
    expect(lagConvexity(model, "domestic", period)).toBeCloseTo(-0.25 * withLater, 15);
    expect(new Pricer({ ...backtest, model }).today(futuresPayoff(period, "domestic"))).toBeCloseTo(
      Math.exp(0.25 * 0.04 + withWholeIntegral),
      14,
    );
  });
});

describe("with volatility, the discounted gain has mean zero", () => {
  // A hedge's second control is its discounted error, made of the swap's gain and the contracts'.
  const controlled = {
    "simulation.controlVariates": true,
    "simulation.stepsPerYear": 2,
    "hedge.rebalance": 1,
  };
  const zScore = (values) => mean(values) / Math.sqrt(variance(values) / values.length);

  it("for a seasoned swap", () => {
    const [{ H0 }] = outcomesOf(backtestOf([SEASONED], controlled), 100_000);
    expect(Math.abs(zScore(H0.controls[1]))).toBeLessThan(4);
  });

  it.each([1, 2, 5])("for contract %i of each currency", (place) => {
    const stack = {
      ...controlled,
      "hedge.allocation": "stack",
      "hedge.contracts": place,
      "simulation.horizon": 0.5,
    };
    const [{ H0, Hd, Hdf }] = outcomesOf(backtestOf([SEASONED], stack), 50_000);
    for (const [more, less] of [
      [Hd, H0],
      [Hdf, Hd],
    ]) {
      const gains = more.controls[1].map((value, path) => value - less.controls[1][path]);
      expect(Math.abs(zScore(gains))).toBeLessThan(4);
    }
  });
});

it.each(["strip", "stack", "minimum-variance", "short-rate"])(
  "plain numbers give the tape's opening positions under %s",
  (allocation) => {
    const backtest = backtestOf([SEASONED, OTHER], {
      "hedge.allocation": allocation,
      "hedge.model.domestic.volatility": 0.01,
    });
    const { tracer, key } = compile(backtest, { traced: true });
    const [{ phiD_Hdf, phiF_Hdf }] = tracer.play(kernel, key, 1);
    const opening = openingPositions(backtest);
    const phi = (positions) =>
      250_000 * positions.reduce((sum, { contracts }) => sum + contracts, 0);
    expect(phi(opening.domestic) / phiD_Hdf[0]).toBeCloseTo(1, 11);
    expect(phi(opening.foreign) / phiF_Hdf[0]).toBeCloseTo(1, 11);
  },
);
