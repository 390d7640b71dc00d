import { readFileSync } from "node:fs";
import { Kernel } from "../../src/compiler/tape/kernel.js";
import { compile, simulate } from "../../src/compiler/outcomes.js";
import { kernelModule } from "../../src/runner/kernel-module.js";
import { readStudy } from "../../src/scenario/study.js";

/** Complete scenarios with their prices and variances, from an independent implementation. */
export const REFERENCE = JSON.parse(readFileSync("test/fixtures/reference.json", "utf8"));
export const reference = (name) => REFERENCE.find((entry) => entry.name === name);
export const BASELINE = { name: "baseline", ...reference("baseline").scenario };
export const SKEWED = { name: "skewed", ...reference("skewed").scenario };

export const scenarioOf = (set = {}, document = BASELINE) =>
  readStudy(document, { set }).scenarios[0];

export const kernel = new Kernel(kernelModule());
export const outcomesOf = (scenario, paths, firstPath = 0) =>
  simulate(kernel, compile(scenario), firstPath, paths);

export const both = (key, value) => ({
  [`model.domestic.${key}`]: value,
  [`model.foreign.${key}`]: value,
});
export const DESK = {
  "hedge.futures": "quarterly",
  "swap.notional": 1e8,
  "hedge.costs": { halfSpreadBp: 0.25, feePerContract: 1.5 },
};

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export function variance(values) {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
}
export const largestGap = (a, b) =>
  a.reduce((gap, value, index) => Math.max(gap, Math.abs(value - b[index])), 0);

/** Scenarios with further factors, from another independent implementation. */
export const FACTOR_REFERENCE = JSON.parse(
  readFileSync("test/fixtures/reference-factors.json", "utf8"),
);
export const TWO_FACTORS = FACTOR_REFERENCE.find(
  ({ name }) => name === "two factors a currency, strip",
).scenario;
