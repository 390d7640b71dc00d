import { expect } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { simulateAndTally } from "../../src/statistics/block.js";
import { Totals } from "../../src/statistics/totals.js";
import { kernel } from "../support/scenarios.js";

export function totalsOf(
  scenario,
  paths,
  { firstPath = 0, blockPaths = 8192, program = compile(scenario) } = {},
) {
  const totals = new Totals();
  for (let done = 0; done < paths; done += blockPaths) {
    const count = Math.min(blockPaths, paths - done);
    totals.add(simulateAndTally(kernel, program, scenario, firstPath + done, count).tallies);
  }
  return totals;
}

/** Of 200 independent 95% intervals, 190 ± 3.1 should cover. These bounds are three standard deviations. */
export function expectCoverage(runs, key, truth) {
  expect(runs).toHaveLength(200);
  const covered = runs.filter((run) => Math.abs(run[key] - truth) <= 1.96 * run[`${key}StdErr`]);
  expect(covered.length, key).toBeGreaterThanOrEqual(181);
  expect(covered.length, key).toBeLessThanOrEqual(199);
}

/** Standard normals, by Box and Muller. */
export const normals = (random, length) =>
  new Float64Array(length).map(
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
