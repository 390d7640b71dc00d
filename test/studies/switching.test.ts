import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { switchingSampler } from "../../src/compiler/switching.js";
import { loadScenario, price, switching } from "../../src/index.js";
import { effectiveRate } from "../../src/model/effective-rate.js";
import { valueAlong } from "../../src/pricing/cheapest-schedule.js";
import { Pricer } from "../../src/pricing/payoff.js";
import { netCashFlows } from "../../src/pricing/swap.js";
import { readStudy } from "../../src/scenario/study.js";
import { succeed } from "../support/command.js";
import { kernel, mean, TWO_FACTORS, variance } from "../support/scenarios.js";

const [RATE, COUPON, YEARS, NOTIONAL] = [0.03, 0.05, 5, 1e8];
const [REVERSION, VOLATILITY] = [0.5, 0.004];
const frozen = { initialRate: RATE, meanReversion: 1, longRunMean: RATE, volatility: 0 };
const CASES = { usd: { "collateral.currency": "domestic" }, eur: {} };
const FROZEN = {
  version: 1,
  model: {
    domestic: frozen,
    foreign: frozen,
    fx: { spot: 1, volatility: 0.1, basis: -0.001 },
    correlation: { domesticForeign: 0, domesticFx: 0, foreignFx: 0 },
    factors: { xccy: { moves: "basis", meanReversion: REVERSION, volatility: VOLATILITY } },
  },
  swap: { maturity: YEARS, paymentsPerYear: 1, fixedRate: COUPON, notional: NOTIONAL },
  collateral: { convention: "fx-swapped" },
  simulation: { paths: 40_000, stepsPerYear: 52 },
  cases: CASES,
};
const FLOW = NOTIONAL * (Math.expm1(RATE) - COUPON);
const valued = async (document, set = {}, options = {}) =>
  (await switching(document, { set, workers: 1, ...options }))[0];

/** Solves ∂u/∂t − a·x·∂u/∂x + ½σ²·∂²u/∂x² = rate(t, x)·u backwards by explicit differences. */
function finiteDifferences(rate) {
  const [half, dx, perYear] = [200, 1e-4, 4000];
  let u = new Float64Array(2 * half + 1);
  for (let step = YEARS * perYear; step > 0; step--) {
    if (step % perYear === 0) u = u.map((value) => value + FLOW);
    const earlier = new Float64Array(u.length);
    for (let i = 0; i < u.length; i++) {
      const x = (i - half) * dx;
      const [down, up] = [u[i - 1] ?? 2 * u[i] - u[i + 1], u[i + 1] ?? 2 * u[i] - u[i - 1]];
      const drift = (-REVERSION * x * (up - down)) / (2 * dx);
      const diffusion = (VOLATILITY ** 2 * (up - 2 * u[i] + down)) / (2 * dx * dx);
      const discount = Math.exp(-rate((step - 0.5) / perYear, x) / perYear);
      earlier[i] = (u[i] + (drift + diffusion) / perYear) * discount;
    }
    u = earlier;
  }
  return u[half];
}

describe("the right to switch collateral", () => {
  it("agrees with finite differences, on frozen rates with one basis factor", async () => {
    const basis = [
      { until: 2.25, value: -0.001 },
      { until: 5, value: 0.002 },
    ];
    const excess = (time, x) => x + (time < 2.25 ? -0.001 : 0.002);
    const row = await valued(FROZEN, { "model.fx.basis": basis });
    const free = finiteDifferences((time, x) => RATE + Math.max(excess(time, x), 0));
    const planned = finiteDifferences((time, x) => RATE + (time < 2.25 ? 0 : excess(time, x)));
    expect(Math.abs(row.value - free)).toBeLessThan(3 * row.valueStdErr);
    expect(row.valueStdErr).toBeLessThan(0.01 * row.timeValue);
    expect(row.intrinsicValue / planned).toBeCloseTo(1, 6);

    // Φ(mean / deviation) of the excess: Φ(−0.314) after one year, and Φ(0.502) after five.
    expect(row.years.map(({ time }) => time)).toEqual([1, 2, 3, 4, 5]);
    expect(Math.abs(row.years[0].chances.eur - 0.3766)).toBeLessThan(0.01);
    expect(Math.abs(row.years[4].chances.usd - (1 - 0.6921))).toBeLessThan(0.01);
  });

  it("switches where the forward curves cross, between steps too", async () => {
    const basis = [
      { until: 1.2345, value: 0.002 },
      { until: 3.21, value: -0.001 },
      { until: 5, value: 0.003 },
    ];
    const set = { "model.fx.basis": basis, "model.factors.xccy.volatility": 0 };
    const row = await valued(FROZEN, { ...set, "simulation.paths": 100 });
    const years = [1, 2, 3, 4, 5];
    const excess = (time) => 0.002 * Math.min(time, 1.2345) + 0.003 * Math.max(time - 3.21, 0);
    const value = years.reduce((sum, t) => sum + FLOW * Math.exp(-RATE * t - excess(t)), 0);
    const annuity = years.reduce((sum, t) => sum + Math.exp(-RATE * t), 0);
    expect(row.schedule).toEqual([
      { case: "eur", until: 1.2345 },
      { case: "usd", until: 3.21 },
      { case: "eur", until: 5 },
    ]);
    expect(row.value).toBeCloseTo(value, 5);
    expect(row.gainBp).toBeCloseTo((1e4 * (value - FLOW * annuity)) / (annuity * NOTIONAL), 9);
    expect(row).toMatchObject({ intrinsicValue: row.value, timeValue: 0, valueStdErr: 0 });
  });

  const BOOK = {
    ...TWO_FACTORS,
    swap: undefined,
    swaps: [
      { maturity: 3, fixedRate: 0.05, notional: 1e8 },
      { start: 0.3, maturity: 2.3, gamma: 1, fixedRate: 0.01, notional: 4e7, side: "receiver" },
    ],
    collateral: { convention: "fx-swapped" },
    hedge: { futures: "quarterly" },
    simulation: { paths: 2000, stepsPerYear: 12, horizon: 1 },
    output: {},
  };

  it("has no time value without basis volatility, however the rates move", async () => {
    const set = { cases: CASES, "model.factors.xccy.volatility": 0, "collateral.spread": 0 };
    const row = await valued(BOOK, { ...set, "model.fx.basis": 0.001 });
    const [usd, eur] = price(BOOK, { set: { ...set, "model.fx.basis": 0.001 } });
    expect(row).toMatchObject({ intrinsicValue: row.value, valueStdErr: 0 });
    expect(row.value).toBeCloseTo(eur.value, 5);
    expect(row.gain).toBeCloseTo(eur.value - usd.value, 5);
  });

  it("is the price, for one case", async () => {
    const [{ value }] = price(BOOK);
    expect(await valued(BOOK)).toMatchObject({ value, intrinsicValue: value, gain: 0 });
  });

  it.each(["fx-swapped", "foreign-rate"])(
    "takes a far higher %s rate always",
    async (convention) => {
      const set = { cases: { ...CASES, eur: { collateral: { convention, spread: 0.19 } } } };
      const row = await valued(BOOK, set);
      expect(row.value).toBeCloseTo(price(BOOK, { set })[1].value, 5);
      expect(row.years.at(-1)).toEqual({ time: 3, chances: { usd: 0, eur: 1 } });
    },
  );

  it("simulates exactly what a poor schedule loses, under correlated rates", () => {
    const set = {
      "model.factors.xccy.correlation": { fx: 0.3 },
      cases: { swapped: {}, own: { collateral: { convention: "foreign-rate", spread: 0.19 } } },
    };
    const cases = readStudy(BOOK, { set }).scenarios;
    const [book] = cases;
    const schedule = [
      { choice: 1, until: 1.1 },
      { choice: 0, until: 2.7 },
      { choice: 1, until: 3 },
    ];
    const eligible = cases.map(({ collateral }) => collateral);
    const { differences } = switchingSampler(kernel, { book, eligible, schedule })(0, 100_000);
    const flows = netCashFlows(book.swaps);
    const planned = valueAlong(new Pricer(book), cases.map(effectiveRate), schedule, flows);
    const lost = price(BOOK, { set })[1].value - planned;
    const stdErr = Math.sqrt(variance(differences) / differences.length);
    expect(Math.abs(mean(differences) - lost)).toBeLessThan(4 * stdErr);
    expect(stdErr).toBeLessThan(0.01 * Math.abs(lost));
  });

  it("gives the same value whichever case is first, and whatever the threads", async () => {
    const document = await loadScenario("scenarios/collateral-switching.yaml");
    const simulation = { paths: 5000, stepsPerYear: 4, targetError: 0.015 };
    const row = await valued(document, { simulation });
    expect(row.paths).toBeGreaterThan(10_000);
    expect(row.valueStdErr).toBeLessThan(0.015 * row.timeValue);
    expect(await valued(document, { simulation }, { workers: 2 })).toEqual(row);
    const { usd, eur } = document.cases;
    const reversed = await valued({ ...document, cases: { eur, usd } }, { simulation });
    expect(reversed.value).toBeCloseTo(row.value, 4);
  });

  it("takes a dated book through the command, and names its dates", async () => {
    const set = { cases: { usd: {}, eur: { "collateral.currency": "EUR" } } };
    const file = resolve("scenarios/book.yaml");
    const flags = ["--switching", "--paths", "500", "--set", `cases=${JSON.stringify(set.cases)}`];
    const printed = JSON.parse((await succeed("cheapest", file, ...flags, "--json")).stdout);
    const [row] = printed.switching;
    expect(printed.cheapest).toEqual([]);
    expect(row.intrinsicValue).toBe(price(await loadScenario(file), { set })[0].value);
    // The longest swap ends on Wednesday 19 March 2031, and pays two business days later.
    expect(row.schedule).toMatchObject([{ case: "usd", date: "2031-03-21" }]);
    expect(row.years[0].date).toBe("2027-04-09");
    const { stdout } = await succeed("cheapest", file, ...flags);
    expect(stdout).toContain("usd until 2031-03-21");
    expect(stdout).toContain("This is a price");
  });

  it("says when the paths ran out before the target error", async () => {
    const warnings = [];
    const simulation = { paths: 100, maxPaths: 5000, targetError: 0.001 };
    const row = await valued(FROZEN, { simulation }, { onWarning: (text) => warnings.push(text) });
    expect(row.paths).toBe(5000);
    expect(warnings).toEqual([expect.stringMatching(/maxPaths was reached/)]);
  });

  it("refuses cases that cannot share a model or a book", async () => {
    const threeCurrencies = await loadScenario("scenarios/collateral-choice.yaml");
    await expect(valued(threeCurrencies)).rejects.toThrow(/cases.gbp: has another model.foreign/);
    const longer = { "cases.eur": { "swap.maturity": 6 } };
    await expect(valued(FROZEN, longer)).rejects.toThrow(/cases.eur: .* not the swap/);
  });
});
