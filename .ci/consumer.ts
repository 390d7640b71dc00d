// A strict TypeScript program that knows hedgelab only as an installed package.
import assert from "node:assert/strict";
import {
  InputError,
  loadScenario,
  price,
  run,
  type ScenarioDocument,
  type SummaryRow,
} from "hedgelab";

const { model } = await loadScenario("scenario.yaml");
const scenario: ScenarioDocument = {
  model,
  swap: { maturity: "1Y", side: "receiver" },
  hedge: { rebalance: ["weekly", 21] },
  simulation: { paths: 1000 },
  sweep: { "collateral.beta": [0.5, 1] },
};

const rows: readonly SummaryRow[] = (await run(scenario)).summary;
assert.deepEqual([rows.length, rows[0]?.["collateral.beta"]], [12, 0.5]);
assert.ok(Math.abs(price(scenario)[0]!.value) < 1e-12);

// @ts-expect-error The types know the sides, and so does the validator.
assert.throws(() => price({ model, swap: { maturity: 1, side: "long" } }), InputError);

const internal = "hedgelab/dist/compiler/tape/tape.js";
await assert.rejects(import(internal), { code: "ERR_PACKAGE_PATH_NOT_EXPORTED" });
console.log("The consumer compiles and runs.");
