import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { tally } from "../../src/statistics/tally.js";
import { Totals } from "../../src/statistics/totals.js";
import { DESK, reference, scenarioOf, variance } from "../support/scenarios.js";
import { expectCoverage, normals, totalsOf } from "./support.js";

const random = seedrandom.alea("controls");

/** Errors scale·(x + noise·y) + mean, whose controls know x and nothing of y. */
function invented(x, y, { scale = 1, mean = 0, noise = 0.1 } = {}) {
  const error = x.map((each, path) => mean + scale * (each + noise * y[path]));
  return { error, controls: [x.map((each) => each * each - 1), x] };
}

function figures(H0, Hd = H0, blockPaths = Infinity) {
  const totals = new Totals();
  for (let first = 0; first < H0.error.length; first += blockPaths) {
    const cut = (values) => values.subarray(first, first + blockPaths);
    const [unhedged, hedged] = [H0, Hd].map(({ error, controls }) => ({
      error: cut(error),
      controls: controls?.map(cut),
    }));
    totals.add(tally([{ H0: unhedged, Hd: hedged, Hdf: hedged }]));
  }
  return totals.figures(0, "Hd");
}

describe("on invented variates", () => {
  const [x, y, z] = [0, 1, 2].map(() => normals(random, 20_000));
  const H0 = invented(x, y);
  const plainOf = ({ error }) => figures({ error });

  it("the error is that of what the controls leave", () => {
    // e² − x² = 0.2·xy + 0.01·y², whose variance is 0.04 + 0.0002.
    const { variance: value, varianceStdErr } = figures(invented(x, y, { mean: 50 }));
    expect(varianceStdErr / Math.sqrt(0.0402 / 20_000)).toBeCloseTo(1, 1);
    expect(Math.abs(value - 1.01)).toBeLessThan(3 * varianceStdErr);
  });

  it("blocks merge to the figures of the whole", () => {
    const Hd = invented(z, y, { scale: 1e-3, mean: -0.02 });
    const [whole, merged] = [figures(H0, Hd), figures(H0, Hd, 777)];
    for (const key of ["variance", "varianceStdErr", "varianceRatio", "varianceRatioStdErr"])
      expect(merged[key] / whole[key], key).toBeCloseTo(1, 8);
  });

  it("intervals cover a variance and a ratio that share their noise", () => {
    const runs = Array.from({ length: 200 }, () => {
      const [u, v] = [normals(random, 600), normals(random, 600)];
      return figures(invented(u, v), invented(u, v, { scale: 0.5, mean: -3, noise: 0.2 }));
    });
    expectCoverage(runs, "variance", 0.25 * 1.04);
    expectCoverage(runs, "varianceRatio", (0.25 * 1.04) / 1.01);
  });

  const spike = x.map((_, path) => (path === 7 ? 1e6 : x[path]));
  it.each([
    ["zero", x.map(() => 0)],
    ["overflowed", x.map((each, path) => (path === 3 ? Infinity : each))],
    ["dominated by one path", spike],
    ["a copy of another", x.map((each) => 3 * each)],
  ])("a control that is %s is left out", (_, control) => {
    const more = figures({ ...H0, controls: [...H0.controls, control] });
    expect(more.variance).toBe(figures(H0).variance);
  });

  it("the plain estimator stands with few paths, no usable control, or a negative result", () => {
    const few = invented(x.subarray(0, 499), y);
    const useless = { ...H0, controls: [spike] };
    const overshooting = { ...H0, controls: [x.map((each) => each * each + 5)] };
    for (const outcome of [few, useless, overshooting]) {
      expect(figures(outcome).variance).toBeCloseTo(variance(outcome.error), 12);
      expect(figures(outcome).varianceStdErr).toBe(plainOf(outcome).varianceStdErr);
    }
  });

  it("a ratio whose noise already cancels stays plain", () => {
    const twin = { error: H0.error.map((each) => 0.999 * each), controls: [z] };
    expect(figures(H0, twin)).toMatchObject({
      varianceRatio: expect.closeTo(0.999 ** 2, 12),
      varianceRatioStdErr: 0,
    });
  });

  it("an irrelevant control never widens the error", () => {
    const { varianceStdErr } = figures({ ...H0, controls: [z] });
    expect(varianceStdErr).toBeLessThanOrEqual(plainOf(H0).varianceStdErr);
  });
});

describe("on the kernel's controls", () => {
  const { scenario: document, backtest } = reference("monthly grid");
  const CONTROLLED = { "simulation.controlVariates": true };

  it("variances agree with the independent reference", () => {
    const totals = totalsOf(scenarioOf({ ...CONTROLLED, "hedge.rebalance": 3 }, document), 8192);
    for (const hedge of ["H0", "Hd", "Hdf"]) {
      const [own, theirs] = [
        totals.figures(0, hedge),
        backtest.rows.findLast((row) => row.hedge === hedge),
      ];
      const stdErr = Math.hypot(own.varianceStdErr, theirs.varianceStdErr);
      expect(Math.abs(own.variance - theirs.variance), hedge).toBeLessThan(3.5 * stdErr);
    }
  });

  const BANDED = {
    ...DESK,
    "swap.start": 0,
    "swap.maturity": 1,
    "swap.gamma": 1,
    "hedge.rebalance": 1,
    "hedge.band": 200,
  };

  it("with costs and a band they agree with many plain paths, and are sharper", () => {
    const plain = totalsOf(scenarioOf(BANDED, document), 131_072, { firstPath: 1e6 });
    const controlled = totalsOf(scenarioOf({ ...BANDED, ...CONTROLLED }, document), 32_768);
    for (const hedge of ["H0", "Hd", "Hdf"]) {
      const [own, theirs] = [controlled, plain].map((totals) => totals.figures(0, hedge));
      const stdErr = Math.hypot(own.varianceStdErr, theirs.varianceStdErr);
      expect(Math.abs(own.variance - theirs.variance), hedge).toBeLessThan(3.5 * stdErr);
      expect(own.varianceStdErr, hedge).toBeLessThan(theirs.varianceStdErr);
    }
    expect(controlled.relativeError()).toBeLessThan(plain.relativeError());
  });

  it("a hedge that never trades has exactly H0's variance", () => {
    const totals = totalsOf(
      scenarioOf({ ...BANDED, ...CONTROLLED, "hedge.band": 1e9 }, document),
      1024,
    );
    const { variance: unhedged } = totals.figures(0, "H0");
    expect(totals.figures(0, "Hdf")).toMatchObject({
      variance: unhedged,
      varianceRatio: 1,
      varianceRatioStdErr: 0,
    });
  });
});
