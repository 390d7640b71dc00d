// The jobs that several parts share.
import { readFileSync } from "node:fs";
import { loadScenario, type ScenarioDocument } from "../dist/index.js";

export const BASELINE_FILE = "scenarios/baseline.yaml";
const baseline = await loadScenario(BASELINE_FILE);

/** The headline job: the baseline with weekly rebalancing only, and the plain estimator. */
export const HEADLINE: ScenarioDocument = {
  ...baseline,
  hedge: { rebalance: ["weekly"] },
  simulation: { ...baseline.simulation, controlVariates: undefined },
};

const references = JSON.parse(readFileSync("test/fixtures/reference-factors.json", "utf8")) as {
  name: string;
  scenario: ScenarioDocument;
}[];

/** The factor job: two factors a currency and one for the basis, with weekly strips of 20. */
export const FACTOR_JOB: ScenarioDocument = {
  ...references.find(({ name }) => name === "two factors a currency, strip")!.scenario,
  output: {},
};
