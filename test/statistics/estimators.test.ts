import fc from "fast-check";
import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import {
  mergeMoments,
  momentsOf,
  quickMoments,
  variance,
  varianceRatio,
} from "../../src/statistics/moments.js";
import { countTail, Tail } from "../../src/statistics/tail.js";
import { tally } from "../../src/statistics/tally.js";
import { Totals } from "../../src/statistics/totals.js";
import { mean, outcomesOf, reference, scenarioOf } from "../support/scenarios.js";

const random = seedrandom("statistics");
const skewed = (count, centre = 0) =>
  Float64Array.from({ length: count }, () => centre + Math.log(random()) + 1);

describe("moments", () => {
  it("match a small case worked by hand", () => {
    const [a, b] = [Float64Array.of(1, 2, 3, 6), Float64Array.of(2, 0, 2, 0)];
    // Deviations −2, −1, 0, 3 and ±1: Σa² = 14, Σa⁴ = 98, Σb² = Σb⁴ = 4, Σa²b² = 14.
    expect(variance(momentsOf(a))).toEqual({
      value: 14 / 3,
      stdErr: expect.closeTo(Math.sqrt((98 / 4 - 196 / 27) / 4), 14),
    });
    expect(varianceRatio(momentsOf(a, b), momentsOf(b))).toEqual({
      value: 3.5,
      stdErr: expect.closeTo(3.5 * Math.sqrt(0.5 + 0.25 - 0.5), 14),
    });
  });

  it("come out the same in one pass", () => {
    // Deviations −2, −1, 0 and 3.
    const moments = quickMoments(Float64Array.of(1, 2, 3, 6).map((each) => each + 1e9));
    expect(moments).toMatchObject({ meanA: 1e9 + 3, aa: 14, aaa: 18, aaaa: 98, aabb: 98 });
  });

  it("merge to the sums of the whole, even far from zero", () => {
    const [a, b] = [skewed(500, 1e6), skewed(500, -3)];
    const sum = (i, j) =>
      a.reduce((total, _, path) => total + (a[path] - mean(a)) ** i * (b[path] - mean(b)) ** j, 0);
    const expected = Object.fromEntries(
      ["aa", "ab", "bb", "aaa", "aab", "abb", "aaaa", "aabb"].map((key) => [
        key,
        sum(key.split("a").length - 1, key.split("b").length - 1),
      ]),
    );
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 499 }), { maxLength: 8 });
    const merges = fc.property(cuts, (inner) => {
      const edges = [0, ...inner.sort((x, y) => x - y), 500];
      const parts = edges
        .slice(1)
        .map((end, i) => momentsOf(a.subarray(edges[i], end), b.subarray(edges[i], end)));
      const merged = parts.reduce(mergeMoments);
      for (const [key, value] of Object.entries(expected))
        expect(merged[key], key).toBeCloseTo(value, 4);
    });
    fc.assert(merges, { seed: 3 });
  });

  it("give a constant sample exactly no variance, and no ratio to it", () => {
    const constant = momentsOf(new Float64Array(1000).fill(0.1));
    expect(variance(mergeMoments(constant, constant))).toEqual({ value: 0, stdErr: 0 });
    expect(varianceRatio(constant, constant)).toBeNull();
    expect(variance(momentsOf(Float64Array.of(1)))).toBeNull();
  });
});

describe("tails", () => {
  it.each([
    ["skewed losses", skewed(100_000)],
    ["gains only", skewed(20_000, 1e9)],
    ["tiny amounts", skewed(5000).map((value) => value * 1e-200)],
    ["many ties", skewed(70_000).map(Math.round)],
    ["seven paths", skewed(7)],
  ])("are within 2⁻¹¹ of the sorted sample's: %s", (_, errors) => {
    const tail = new Tail();
    for (let first = 0; first < errors.length; first += 32768)
      tail.add(countTail(errors.subarray(first, first + 32768)));
    const losses = errors
      .map((error) => -error)
      .sort()
      .reverse();
    for (const level of [95, 99]) {
      const size = (losses.length * (100 - level)) / 100;
      const valueAtRisk = losses[Math.floor(size)];
      const shortfall =
        (losses.subarray(0, Math.floor(size)).reduce((a, b) => a + b, 0) +
          (size % 1) * valueAtRisk) /
        size;

      expect(
        Math.abs(tail.valueAtRisk(level, errors.length).value / valueAtRisk - 1),
      ).toBeLessThanOrEqual(2 ** -11);
      expect(
        Math.abs(tail.expectedShortfall(level, errors.length).value / shortfall - 1),
      ).toBeLessThanOrEqual(2 ** -11 + 1e-15);
    }
  });
});

describe("over 200 seeds, 95% intervals cover the true value at close to that rate", () => {
  const { scenario: document, backtest } = reference("monthly grid");
  const figures = (seed, paths) => {
    const totals = new Totals();
    totals.add(
      tally(
        outcomesOf(scenarioOf({ "simulation.seed": seed, "hedge.rebalance": 3 }, document), paths),
      ),
    );
    return {
      H0: totals.figures(0, "H0"),
      Hd: totals.figures(0, "Hd"),
      Hdf: totals.figures(0, "Hdf"),
    };
  };
  const runs = Array.from({ length: 200 }, (_, seed) => figures(seed, 2000));
  // The reference's own error is a fifth of one run's, which costs the coverage under half a point.
  const truth = (hedge) => backtest.rows.findLast((row) => row.hedge === hedge).variance;

  it.each([
    ["H0", "variance", truth("H0")],
    ["Hd", "variance", truth("Hd")],
    ["Hdf", "variance", truth("Hdf")],
    ["Hd", "varianceRatio", truth("Hd") / truth("H0")],
    ["Hdf", "varianceRatio", truth("Hdf") / truth("H0")],
  ])("%s %s", (hedge, key, value) => {
    const covered = runs.filter(
      (run) => Math.abs(run[hedge][key] - value) <= 1.96 * run[hedge][`${key}StdErr`],
    );
    // 190 ± 3.1 of 200; these bounds are three standard deviations.
    expect(covered.length).toBeGreaterThanOrEqual(181);
    expect(covered.length).toBeLessThanOrEqual(199);
  });

  it("and the ratio's error counts the correlation of hedges on the same paths", () => {
    // With no domestic volatility Hd is H0, path by path, so their ratio has no error at all.
    const totals = new Totals();
    const scenario = scenarioOf({ "model.domestic.volatility": 0 }, document);
    for (let block = 0; block < 9; block++)
      totals.add(tally(outcomesOf(scenario, 100, 100 * block)));
    expect(totals.figures(0, "Hd")).toMatchObject({ varianceRatio: 1, varianceRatioStdErr: 0 });
  });
});
