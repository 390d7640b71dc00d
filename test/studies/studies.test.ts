import { describe, expect, it } from "vitest";
import { cheapest, curve, loadScenario, run, sensitivity, validate } from "../../src/index.js";
import { costRiskFrontier } from "../../src/studies/frontier.js";
import { benchmarkRebalancing } from "../../src/studies/rebalancing.js";
import { BASELINE, both, reference, scenarioOf, SKEWED } from "../support/scenarios.js";

/** A summary row with this variance in bp², known to 0.1%. */
const row = (hedge, rebalanceSteps, bpSquared, more = {}) => ({
  ...{
    scenario: "baseline",
    hedge,
    rebalanceSteps,
    rebalance: `${rebalanceSteps} steps`,
    notional: 1e4,
  },
  ...{
    variance: bpSquared,
    varianceStdErr: bpSquared / 1000,
    stdDevBp: Math.sqrt(bpSquared),
    meanCost: 0,
    meanCostStdErr: 0,
  },
  ...more,
});

describe("the rebalancing benchmark", () => {
  const benchmark = (...args) => benchmarkRebalancing([scenarioOf()], ...args);
  const steps = [21, 1, 5, 63];
  const summary = steps.flatMap((k) => [
    row("Hd", k, 4 + 0.1 * k + 0.01 * k * k),
    row("Hdf", k, 0.04 * k),
  ]);

  it("recovers a power law and a floor", () => {
    const [Hd, Hdf] = benchmark(summary);
    expect(Hd.floorBp).toBeCloseTo(2, 12);
    expect(Hdf).toMatchObject({ order: expect.closeTo(0.5, 12), floorBp: null, rebalance: null });
  });

  it.each([
    ["the variance of daily settlement", [1, 2, 5], (k) => k + 1],
    ["a curve steeper than a parabola", [5, 21, 63], (k) => k ** 3],
    ["a hedge that barely acts", [252, 504, 756], (k) => 100 + k / 100],
    ["intervals beyond maturity", [100, 2000, 3000], () => 4],
  ])("does not take %s for a floor", (_, intervals, variance) => {
    expect(benchmark(intervals.map((k) => row("Hdf", k, variance(k))))[0].floorBp).toBeNull();
  });

  it("names the least frequent schedule whose whole band meets the tolerance", () => {
    const choices = (tolerance) =>
      benchmark(summary, tolerance).map(({ rebalanceSteps }) => rebalanceSteps);
    expect(choices(1)).toEqual([null, 21]);
    expect(choices(Math.sqrt(0.84) * 1.0001)).toEqual([null, 5]);
    expect(choices(2.3)).toEqual([5, 63]);
  });
});

describe("the cost–risk frontier", () => {
  const scenario = scenarioOf({ "hedge.costs.halfSpreadBp": 1 });
  const summary = [
    row("H0", 1, 100),
    row("Hd", 1, 9, { meanCost: 5 }),
    row("Hdf", 1, 1, { meanCost: 4 }),
    row("Hdf", 5, 4, { meanCost: 2 }),
  ];
  const best = (riskAversion) =>
    costRiskFrontier([scenario], summary, riskAversion).find((rule) => rule.best);

  it("drops beaten rules, and moves its choice with the risk aversion", () => {
    expect(
      costRiskFrontier([scenario], summary, 1).filter((rule) => !rule.efficient),
    ).toMatchObject([{ hedge: "Hd" }]);
    expect([0.1, 1, 3].map(best)).toMatchObject([
      { hedge: "H0" },
      { rebalanceSteps: 5, scoreBp: 4 },
      { hedge: "Hdf", rebalanceSteps: 1 },
    ]);
  });

  it("calls no rule beaten where there are no standard errors", () => {
    const unsure = summary.map((each) => ({ ...each, varianceStdErr: null }));
    for (const rule of costRiskFrontier([scenario], unsure, 1))
      expect(rule).toMatchObject({ marginBpStdErr: null, beaten: false });
  });

  it("compares cases that differ only in band and frequency", async () => {
    const cases = { tight: {}, loose: { "hedge.band": 1, "hedge.rebalance": 63 } };
    const study = {
      ...BASELINE,
      swap: { maturity: 0.5 },
      hedge: { costs: { halfSpreadBp: 1 } },
      simulation: { paths: 9 },
      cases,
    };
    expect((await run(study)).frontier.filter((rule) => rule.best)).toHaveLength(1);
  });

  it("shows a clear best rule for the shipped desk, at neither extreme", async () => {
    const set = { "simulation.paths": 1024, "sweep.hedge.band": [0, 50], "output.tracedPaths": 0 };
    const { frontier, warnings } = await run(await loadScenario("scenarios/desk.yaml"), { set });
    const [first, second] = frontier.toSorted((a, b) => a.scoreBp - b.scoreBp);
    expect(new Set(frontier.map(({ group }) => group)).size).toBe(1);
    expect(["weekly", "monthly"]).toContain(first.rebalance);
    expect([first.best, second.beaten]).toEqual([true, true]);
    expect(warnings).toEqual([]);
  });

  it("warns when matched futures add risk, and takes no ratio to rounding noise", async () => {
    const cases = {
      held: { "swap.fixedRate": 0.02, "hedge.rebalance": "never" },
      calm: { "model.domestic.volatility": 0, "hedge.rebalance": 63 },
    };
    const { warnings, summary } = await run({ ...BASELINE, simulation: { paths: 500 }, cases });
    expect(warnings).toEqual([expect.stringMatching(/^held: Hdf \(never\) adds risk/)]);
    expect(summary.at(-1).varianceRatio).toBeNull();
  });

  it("warns of matched futures whose positions are unrealistic, and only then", async () => {
    const set = {
      swap: { notional: 1e8, fixedRate: 0.03 },
      "hedge.costs.halfSpreadBp": 0.25,
      "hedge.rebalance": 63,
      "simulation.paths": 500,
      "sweep.swap.maturity": [0.5, 5],
    };
    expect((await run(BASELINE, { set })).warnings).toEqual([
      expect.stringMatching(/^swap.maturity=5: matched futures need unrealistic/),
      expect.stringMatching(/^swap.maturity=5: Hdf \(quarterly\) adds risk/),
    ]);
  });
});

describe("pricing studies", () => {
  it("the curve passes through the reference's par rates", () => {
    const [uncollateralised, full] = ["uncollateralised", "baseline"].map(
      (name) => reference(name).price.parRate,
    );
    expect(curve(BASELINE, { maturities: ["5Y"], betas: [0, "100%"] })).toMatchObject([
      { parRate: expect.closeTo(uncollateralised, 12), shiftBp: 0 },
      {
        parRate: expect.closeTo(full, 12),
        shiftBp: expect.closeTo(1e4 * (full - uncollateralised), 8),
      },
    ]);
  });

  it("a value's sensitivity holds the trade fixed, and skips impossible inputs", () => {
    // One year at a flat 4%, discounted at a flat 2% + 20 bp: the coupon is e^0.04 − 1 − par.
    const flat = {
      ...both("volatility", 0),
      ...both("meanReversion", 0),
      ...both("drift", 0),
      "swap.dates": [0, 1],
    };
    const bars = sensitivity(BASELINE, {
      set: { ...flat, "model.domestic.initialRate": 0.04, "model.foreign.initialRate": 0.02 },
      shift: "25%",
    });
    expect(bars[0]).toMatchObject({
      key: "model.domestic.initialRate",
      down: expect.closeTo((Math.exp(0.03) - Math.exp(0.04)) * Math.exp(-0.022), 14),
      up: expect.closeTo((Math.exp(0.05) - Math.exp(0.04)) * Math.exp(-0.022), 14),
    });
    expect(bars.find(({ key }) => key === "collateral.beta").up).toBeNull();
  });

  it("the payer takes the lowest par rate, the receiver the highest, the holder the best value", async () => {
    const rows = cheapest(await loadScenario("scenarios/collateral-choice.yaml"));
    const chosen = (key) => rows.filter((each) => each[key]).map((each) => each.collateralCurrency);
    // The payer is under water, so the highest collateral rate, sterling's, shrinks its debt most.
    expect(["payerChoice", "receiverChoice", "holderChoice"].map(chosen)).toEqual([
      ["USD"],
      ["EUR"],
      ["GBP"],
    ]);
    // The annuity is the reference's value at a zero fixed rate over its par rate.
    const { value, parRate } = reference("zero fixed rate").price;
    const shift = parRate - reference("uncollateralised").price.parRate;
    expect(rows[1].payerWorth).toBeCloseTo(-shift * (value / parRate) * 1e8, 3);
  });

  it("simulated cash flows agree with the closed form, with an honest error", async () => {
    const set = {
      "simulation.paths": 20_000,
      "sweep.simulation.seed": Array.from({ length: 40 }, (_, seed) => seed),
    };
    const rows = await validate(SKEWED, { set });
    const scores = rows.map(
      (each) => (each.simulatedValue - reference("skewed").price.value) / each.simulatedValueStdErr,
    );
    expect(rows[0].zScore).toBeCloseTo(scores[0], 8);
    expect(Math.abs(scores.reduce((a, b) => a + b) / Math.sqrt(40))).toBeLessThan(4);
    // χ² with 40 degrees of freedom lies in this range 999 times in 1,000.
    const squares = scores.reduce((sum, z) => sum + z * z, 0);
    expect(squares).toBeGreaterThan(16.9);
    expect(squares).toBeLessThan(76.1);
  });

  it.each([
    [() => cheapest(BASELINE), /at least two eligible/],
    [() => cheapest(BASELINE, { set: { cases: { 2025: {}, 2024: {} } } }), /whole number/],
    [
      () => cheapest(SKEWED, { set: { cases: { a: {}, b: { "model.foreign.drift": 0 } } } }),
      /foreign rate that the swap pays/,
    ],
    [
      () => cheapest(BASELINE, { set: { cases: { a: {}, b: { "swap.maturity": 2 } } } }),
      /cases.b: may change the collateral/,
    ],
    [() => sensitivity(BASELINE, { between: ["a", "b"] }), /must name cases/],
    [() => sensitivity(BASELINE, { shift: 10 }), /meant as percent/],
    [() => curve(BASELINE, { betas: [2] }), /betas.0: must be between 0 and 1/],
    [() => curve(SKEWED), /must be after the start/],
    [() => curve(BASELINE, { set: { swaps: [{ maturity: 1 }, { maturity: 2 }] } }), /book of 2/],
  ])("say what is wrong: %#", (study, message) => {
    expect(study).toThrow(message);
  });
});
