import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { InputError, readResults, run } from "../../src/index.js";
import { expectSameResults, scratch, start } from "../support/command.js";
import { BASELINE, DESK } from "../support/scenarios.js";

const COARSE = {
  ...BASELINE,
  hedge: { rebalance: [1, 3] },
  simulation: { paths: 70_001, stepsPerYear: 4 },
};

describe("results do not depend on how the work is spread", () => {
  it("with 1, 2 and 3 workers, to the bit", async () => {
    const study = { ...COARSE, cases: { free: {}, desk: { ...DESK, "hedge.listed": 3 } } };
    const folders = [scratch(), scratch(), scratch()];
    for (const [index, out] of folders.entries()) await run(study, { out, workers: index + 1 });
    expectSameResults(folders[0], folders[1]);
    expectSameResults(folders[0], folders[2]);
  });

  it("nor on the rest of a sweep, nor on whether files are written", async () => {
    const out = scratch();
    const alone = await run(COARSE);
    const swept = await run({ ...COARSE, sweep: { "swap.gamma": [1, 0] } }, { out });
    expect(swept.summary.slice(6).map(({ variance }) => variance)).toEqual(
      alone.summary.map(({ variance }) => variance),
    );
    expect(await readResults(out)).toEqual(swept);
  });
});

describe("a target error", () => {
  const worst = ({ summary }) =>
    Math.max(...summary.map((row) => row.varianceStdErr / row.variance));
  const target = { "simulation.paths": 1, "simulation.targetError": "0.6%" };

  it("stops at the first block that meets it, on any number of workers", async () => {
    const [one, three] = [
      await run(COARSE, { set: target, workers: 1 }),
      await run(COARSE, { set: target, workers: 3 }),
    ];
    const { paths } = one.summary[0];
    expect(three).toEqual(one);
    expect(worst(one)).toBeLessThanOrEqual(0.006);
    expect(
      worst(await run(COARSE, { set: { "simulation.paths": paths - 32_768 } })),
    ).toBeGreaterThan(0.006);
    expect((await run(COARSE, { set: { "simulation.paths": paths } })).summary).toEqual(
      one.summary,
    );
  });

  it("gives up at the cap, and says so", async () => {
    const { summary, warnings } = await run(COARSE, {
      set: { ...target, "simulation.maxPaths": 40_000 },
    });
    expect(summary[0].paths).toBe(40_000);
    expect(warnings).toEqual([expect.stringContaining("stopped at the cap")]);
  });
});

describe("the library", () => {
  it("reports progress up to the total, stops on a signal, and resumes", async () => {
    const [out, controller, seen] = [scratch(), new AbortController(), []];
    const stopped = run(COARSE, {
      out,
      signal: controller.signal,
      onProgress: ({ done }) => done > 0 && controller.abort(new Error("enough")),
    });
    await expect(stopped).rejects.toThrow("enough");
    expect(readdirSync(out)).toEqual(["checkpoint"]);
    const resumed = await run(COARSE, {
      out,
      resume: true,
      onProgress: (progress) => progress.done > 0 && seen.push(progress),
    });
    expect(seen[0]).toEqual({ done: 32_768 * 20, restored: 32_768 * 20, total: 70_001 * 20 });
    expect(seen.at(-1).done).toBe(70_001 * 20);
    expect(resumed).toEqual(await run(COARSE));
    const reopened = await run({ ...COARSE, report: { toleranceBp: 5 } }, { out, resume: true });
    expect(reopened.rebalancing[0].toleranceBp).toBe(5);
    await expect(run({ ...COARSE, name: "other" }, { out, resume: true })).rejects.toThrow(
      /other names/,
    );
  });

  it("throws typed errors", async () => {
    const error = await run(COARSE, { set: { "collateral.beta": 2 } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems).toMatchObject([{ key: "collateral.beta" }]);
    await expect(run(COARSE, { worker: 1 })).rejects.toThrow("did you mean workers?");
  });

  it("has one path's mean and nothing else", async () => {
    const { summary } = await run(COARSE, { set: { "simulation.paths": 1 }, out: scratch() });
    expect(summary[2]).toMatchObject({
      paths: 1,
      variance: null,
      meanStdErr: null,
      stdDevBp: null,
      share: null,
    });
  });

  it("prints nothing, leaves nothing running, and does not load the queue", async () => {
    const script = `
      import { createRequire } from "node:module";
      const { run } = await import("${pathToFileURL("dist/index.js")}");
      await run(${JSON.stringify(COARSE)}, { out: ${JSON.stringify(scratch())} });
      await run(${JSON.stringify(COARSE)}, { signal: AbortSignal.timeout(1) }).catch(() => {});
      const loaded = Object.keys(createRequire(import.meta.url).cache);
      if (!loaded.some((path) => /piscina/.test(path)) || loaded.some((path) => /bullmq|ioredis/.test(path))) process.exitCode = 3;`;
    expect(await start(process.execPath, ["--input-type=module", "-e", script]).done).toEqual({
      code: 0,
      stdout: "",
      stderr: "",
    });
  });
});
