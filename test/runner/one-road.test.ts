import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { RecordBatchStreamReader } from "apache-arrow";
import { beforeAll, describe, expect, it } from "vitest";
import { progressLine } from "../../src/cli/progress-bar.js";
import { merge, readResults, run, runShard } from "../../src/index.js";
import { blocksOf } from "../../src/runner/blocks.js";
import { feed } from "../../src/runner/feed.js";
import { readStudy } from "../../src/scenario/study.js";
import { readRows } from "../../src/store/arrow-reader.js";
import { expectSameResults, scratch } from "../support/command.js";
import { BASELINE } from "../support/scenarios.js";

const factor = (moves) => ({ moves, meanReversion: 0.1, volatility: 0.01 });

// Two blocks a scenario. One factor is named like a column of paths.arrow.
const STUDY = {
  ...BASELINE,
  swap: { maturity: 2, gamma: 0.5, notional: 1e8 },
  hedge: { rebalance: [1, 2], futures: "quarterly", listed: 4, costs: { halfSpreadBp: 0.25 } },
  simulation: { paths: 33_001, stepsPerYear: 4, horizon: 1, controlVariates: true },
  output: { profile: 2, tracedPaths: 2 },
  cases: {
    level: { "model.factors": { level: factor("domestic") } },
    basis: { "model.factors": { time: factor("basis") } },
  },
};

describe("a study with factors, a horizon, a profile and controls", () => {
  const whole = scratch();
  let results;
  beforeAll(async () => (results = await run(STUDY, { out: whole, workers: 1 })));

  it("gives the same results without files, and reads them back", async () => {
    expect(results.profile).toHaveLength(2 * 2 * 3 * 3);
    expect(await run(STUDY, { workers: 3 })).toEqual(results);
    expect(await readResults(whole)).toEqual(results);
  });

  it("gives the same files from shards", async () => {
    const [out, ...shards] = [scratch(), scratch(), scratch()];
    for (const [index, folder] of shards.entries())
      await runShard(STUDY, { shard: `${index + 1}/2`, out: folder });
    await merge(shards, { out });
    expectSameResults(out, whole);
  });

  it("gives the same files when resumed, but only with the same marks", async () => {
    const [out, controller] = [scratch(), new AbortController()];
    const onProgress = ({ done }) => done > 0 && controller.abort(new Error("enough"));
    await expect(run(STUDY, { out, signal: controller.signal, onProgress })).rejects.toThrow(
      "enough",
    );
    await expect(run(STUDY, { out, resume: true, set: { "output.profile": 1 } })).rejects.toThrow(
      "output.profile is 2 there and 1 here",
    );
    await run(STUDY, { out, resume: true });
    expectSameResults(out, whole);
  });

  it("traces each factor in a column, which is null where a scenario lacks it", async () => {
    const rows = await readRows(join(whole, "paths.arrow"));
    const at = (scenario, step) =>
      rows.find((row) => row.scenario === scenario && row.step === step);
    expect(at("level", 0)).toMatchObject({ x_level: 0, x_time: null });
    expect(at("basis", 4)).toMatchObject({ time: 1, x_level: null, x_time: expect.any(Number) });
    expect(at("basis", 4).x_time).not.toBe(0);
  });

  it("writes files that read as streams, and that number their scenarios alike", () => {
    const files = readdirSync(whole).filter((name) => name.endsWith(".arrow"));
    expect(files).toHaveLength(6);
    for (const name of files) {
      const batches = RecordBatchStreamReader.from(
        readFileSync(join(whole, name)).subarray(8),
      ).readAll();
      for (const [row, scenario, scenarioIndex] of [
        [batches[0].get(0), "level", 0],
        [batches.at(-1).at(-1), "basis", 1],
      ])
        expect(row.toJSON(), name).toMatchObject({ scenario, scenarioIndex });
    }
  });
});

it("progress shows the tape that the next block waits for, and no later one", async () => {
  const blocks = [...blocksOf(readStudy(STUDY))].slice(0, 2);
  const source = {
    capacity: 2,
    async compute(block, onPreparing) {
      onPreparing(block === blocks[0] ? 0.25 : 0.75);
      return { tallies: [] };
    },
  };
  const lines = [];
  const onProgress = (progress) => lines.push(progressLine(progress, 0).replace(/^\S+ /, ""));
  await feed({ blocks: blocks.values(), pathSteps: 4 * 33_001 }, source, { onProgress });
  expect(lines).toEqual(["0%, preparing a scenario (25%)", "99%, 0.0 s left", "100%, 0.0 s left"]);
});
