import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { estimate, run } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { scratch } from "../support/command.js";
import { BASELINE } from "../support/scenarios.js";

describe("an estimate", () => {
  it("gives the disk that the results then take", async () => {
    const study = {
      ...BASELINE,
      hedge: { rebalance: [1, 2] },
      simulation: { paths: 100_000, stepsPerYear: 2 },
    };
    const out = scratch();
    await run(study, { out });
    const bytes = readdirSync(out).reduce((sum, name) => sum + statSync(join(out, name)).size, 0);
    expect((await estimate(study, { workers: 1 })).resultBytes / bytes).toBeCloseTo(1, 1);
  });

  it("scales a long tape's memory up from a short trial", async () => {
    const study = {
      ...BASELINE,
      swap: { maturity: 1 },
      hedge: { rebalance: [1], countTrades: true },
      simulation: { paths: 2, stepsPerYear: 10_000 },
    };
    const { tapeBytes, tapeSeconds, seconds } = await estimate(study);
    // A thread holds its tape twice: as written, and in the kernel's memory.
    const { tape } = compile(readStudy(study).scenarios[0]);
    expect(tapeBytes).toBeGreaterThan(2 * tape.bytes.length);
    expect(tapeSeconds).toBeLessThan(seconds);
  });
});
