import { expect, test } from "vitest";
import { fitFactors } from "../../src/calibration/fit-factors.js";

const EDGES = [0, 0.25, 0.5, 1, 2, 3, 5, 10];
const BUCKETS = EDGES.slice(1).map((end, at) => ({ start: EDGES[at], end }));
const shape = (b, { start, end }) =>
  (Math.exp(-b * start) - Math.exp(-b * end)) / (b * (end - start));
/** Waves of whole periods have a mean of zero. */
const wave = (factor, week) => Math.sin((2 * Math.PI * (factor + 1) * week) / 40) / 1000;
const changesOf = (reversions) =>
  Array.from({ length: 40 }, (_, week) =>
    BUCKETS.map((bucket) =>
      reversions.reduce((sum, b, factor) => sum + shape(b, bucket) * wave(factor, week), 0.002),
    ),
  );

test.each([[[0.3]], [[0.04, 1.7]], [[0.02, 0.6, 3]]])(
  "finds the mean reversions %j and their shocks",
  (truth) => {
    const fit = fitFactors(changesOf(truth), BUCKETS, truth.length);
    truth.forEach((b, factor) => {
      expect(fit.meanReversions[factor] / b).toBeCloseTo(1, 2);
      expect(fit.shocks[factor][3]).toBeCloseTo(wave(factor, 3), 5);
    });
    expect(fit.explained).toBeCloseTo(1, 8);
    expect(fit.atLimit).not.toContain(true);
  },
);

test("keeps factors apart, and says that it did", () => {
  const { meanReversions, atLimit } = fitFactors(changesOf([0.5, 0.6]), BUCKETS, 2);
  expect(meanReversions[1]).toBeCloseTo(2 * meanReversions[0] + 0.1, 12);
  expect(atLimit).toEqual([true, true]);
});
