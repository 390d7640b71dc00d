import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { effectiveness, periodSums } from "../../src/statistics/effectiveness.js";
import { columnsFor } from "../../src/statistics/figure.js";
import { BinCounter, mergeBins, quantile } from "../../src/statistics/quantiles.js";
import { countTail, Tail } from "../../src/statistics/tail.js";
import { profileRows } from "../../src/studies/profile.js";
import {
  DESK,
  FACTOR_REFERENCE,
  kernel,
  mean,
  scenarioOf,
  variance,
} from "../support/scenarios.js";
import { expectCoverage, normals, totalsOf } from "./support.js";

const random = seedrandom.alea("profile");

function binsOf(values) {
  const counter = new BinCounter();
  counter.add(values);
  return counter.finish();
}

describe("quantiles from bins", () => {
  it.each([
    ["normal values", normals(random, 20_000)],
    ["values far from zero", normals(random, 20_000).map((each) => each - 1e7)],
    ["tiny, skewed values", normals(random, 20_000).map((each) => 1e-90 * Math.exp(each / 2))],
  ])(
    "are within a hundredth of a deviation or their own error of the sorted sample's: %s",
    (_, values) => {
      const edges = [0, 512, 10_000, 19_999, 20_000];
      const blocks = edges.slice(1).map((end, i) => binsOf(values.subarray(edges[i], end)));
      const sorted = values.toSorted();
      for (const share of [0.01, 0.05, 0.5, 0.95, 0.99]) {
        const { value, stdErr } = quantile(blocks.reduce(mergeBins), share, 20_000);
        const allowed = Math.max(0.01 * Math.sqrt(variance(values)), stdErr);
        expect(Math.abs(value - sorted[share * 20_000])).toBeLessThan(allowed);
      }
    },
  );

  it("are exact for a constant, and survive blocks that lie far apart", () => {
    const [low, high] = [0, 0.3].map((each) => binsOf(new Float64Array(1000).fill(each)));
    expect(quantile(high, 0.05, 1000)).toEqual({ value: 0.3, stdErr: 0 });
    expect(quantile(low, 0.95, 1000)).toEqual({ value: 0, stdErr: 0 });
    expect(quantile(mergeBins(low, high), 0.95, 2000).value).toBeCloseTo(0.3, 3);
  });
});

describe("95% intervals cover the exact figures of normal samples", () => {
  const runs = Array.from({ length: 200 }, () => {
    const [x, y] = [normals(random, 4000), normals(random, 4000)];
    const tail = new Tail();
    tail.add(countTail(x));
    // Δf = 0.9·Δv + 0.3·|Δv|·y, whose residual grows with the swap's move.
    const errorMoves = x.map((each, path) => -0.1 * each + 0.3 * Math.abs(each) * y[path]);
    return columnsFor({
      valueAtRisk95: tail.valueAtRisk(95, 4000),
      valueAtRisk99: tail.valueAtRisk(99, 4000),
      expectedShortfall95: tail.expectedShortfall(95, 4000),
      expectedShortfall99: tail.expectedShortfall(99, 4000),
      quantile05: quantile(binsOf(y), 0.05, 4000),
      quantile50: quantile(binsOf(y), 0.5, 4000),
      ...effectiveness(periodSums(x, errorMoves)),
    });
  });

  it.each([
    ["valueAtRisk95", 1.644854],
    ["valueAtRisk99", 2.326348],
    ["expectedShortfall95", 2.062713],
    ["expectedShortfall99", 2.665214],
    ["quantile05", -1.644854],
    ["quantile50", 0],
    ["slope", 0.9],
    ["rSquared", 0.81 / 0.9],
    // Φ(0.35 / 0.3) − Φ(−0.1 / 0.3).
    ["offsetShare", 0.878327 - 0.369441],
  ])("%s", (key, truth) => expectCoverage(runs, key, truth));
});

it.each(FACTOR_REFERENCE.filter(({ scenario }) => scenario.output?.profile))(
  "the profile matches the independent reference: $name",
  ({ scenario: document, backtest }) => {
    const paths = 512;
    const scenario = scenarioOf({}, document);
    const totals = totalsOf(scenario, paths);
    // The reference gives no errors for its third quarter, so they are scaled from ours.
    const allowed = (stdErr) => 4 * stdErr * Math.sqrt(1 + paths / backtest.paths);
    for (const { hedge, thirdQuarter = {}, ...expected } of backtest.rows) {
      const own = totals.peaks(0, hedge);
      for (const key of ["meanDrawdown", "meanPeakFunding"])
        expect(Math.abs(own[key] - expected[key]), `${hedge} ${key}`).toBeLessThanOrEqual(
          allowed(own[`${key}StdErr`]),
        );
      const row = profileRows(scenario, totals).find(
        (each) => each.hedge === hedge && each.time === 0.75,
      );
      const rounding = { stdDev: 0, slope: 5e-5, rSquared: 5e-6, offsetShare: 5e-4 };
      for (const [key, value] of Object.entries(thirdQuarter))
        expect(Math.abs(row[key] - value), `${hedge} ${key}`).toBeLessThan(
          allowed(row[`${key}StdErr`]) + rounding[key],
        );
    }
  },
);

describe("the profile, worked out again from traced paths", () => {
  const paths = 1500;
  const scenario = scenarioOf({
    ...DESK,
    "swap.maturity": 1,
    "swap.gamma": 0.5,
    "hedge.aim": "offset",
    "hedge.rebalance": [1, 2],
    "simulation.stepsPerYear": 12,
    "output.profile": "quarterly",
  });
  const totals = totalsOf(scenario, paths, { blockPaths: 1200 });
  const { tracer, key } = compile(scenario, { traced: true });
  const trace = tracer.play(kernel, key, paths)[1];
  const atMarks = (name) =>
    [0, 3, 6, 9, 12].map((step) =>
      Array.from(
        { length: paths },
        (_, path) => trace[name][path * 13 + step] - trace.X_H0[path * 13 + step],
      ),
    );
  const minus = (a, b) => a.map((each, path) => each - b[path]);
  const sorted = (values) => Float64Array.from(values).sort();

  it.each(["H0", "Hd", "Hdf"])("agrees for %s", (hedge) => {
    const [v, f] = [atMarks("G"), atMarks(`X_${hedge}`)];
    const e = f.map((each, mark) => minus(each, v[mark]));
    const byPath = (marks) => marks[0].map((_, path) => marks.map((each) => each[path]));
    const drawdowns = byPath(e).map((path) =>
      Math.max(...path.map((now, mark) => Math.max(...path.slice(0, mark + 1)) - now)),
    );
    const fundings = byPath(f).map((path) => Math.max(0, -Math.min(...path)));
    const figures = totals.peaks(1, hedge);
    expect(figures.meanDrawdown).toBeCloseTo(mean(drawdowns), 4);
    expect(figures.meanPeakFunding).toBeCloseTo(mean(fundings), 4);
    for (const [name, values] of [
      ["drawdown99", drawdowns],
      ["peakFunding99", fundings],
    ]) {
      const exact = sorted(values)[0.99 * paths - 1];
      expect(Math.abs(figures[name] - exact), name).toBeLessThanOrEqual(exact * 2 ** -11);
    }

    const [first, ...later] = totals.marks(1, hedge);
    expect(first).toMatchObject({ stdDev: 0, slope: null, offsetShare: null });
    expect(first.quantile05).toBeCloseTo(e[0][0], 4);
    later.forEach((row, before) => {
      const mark = before + 1;
      const [dv, df] = [minus(v[mark], v[before]), minus(f[mark], f[before])];
      const covariance = (variance(dv) + variance(df) - variance(minus(df, dv))) / 2;
      const ratios = df.map((each, path) => each / dv[path]);
      expect(row.mean).toBeCloseTo(mean(e[mark]), 4);
      expect(row.stdDev).toBeCloseTo(Math.sqrt(variance(e[mark])), 4);
      expect(row.slope).toBeCloseTo(covariance / variance(dv), 9);
      expect(row.rSquared).toEqual(
        hedge === "H0" ? null : expect.closeTo(covariance ** 2 / variance(dv) / variance(df), 9),
      );
      expect(row.offsetShare).toBe(
        ratios.filter((each) => each >= 0.8 && each <= 1.25).length / paths,
      );
      expect(Math.abs(row.quantile05 - sorted(e[mark])[0.05 * paths])).toBeLessThan(
        row.quantile05StdErr,
      );
      expect(Math.abs(row.funding95 + sorted(f[mark])[0.05 * paths])).toBeLessThanOrEqual(
        row.funding95StdErr,
      );
    });
  });
});
