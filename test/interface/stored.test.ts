// Files of format version 1, as releases wrote them. Never write them again.
import { cpSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { loadScenario, merge, readResults, report, run, runShard } from "../../src/index.js";
import { readRows } from "../../src/store/arrow-reader.js";
import { scratch } from "../support/command.js";

const STORED = "test/fixtures/format-1";
/** One scenario of two blocks, as two shards, and the summary that they gave. */
const TWO_BLOCKS = "test/fixtures/format-1-two-blocks";
/** A later release's files, with further factors, dates, a profile and controls. */
const FACTORS = "test/fixtures/format-1-factors";
/** A path's error may move by this share of the notional from one release to the next. */
const PROMISE = 1e-12;

/** How far a figure can move when every error moves by up to `amount`, to first order. */
function roomFor(column, { notional, stdDev, variance, varianceRatio }) {
  const amount = PROMISE * notional;
  const relative = (2 * amount) / stdDev;
  if (/^(varianceRatio|share)/.test(column)) return 2 * relative * Math.max(1, varianceRatio);
  if (column.startsWith("variance")) return relative * variance;
  // These are ratios to a period's move in the swap, which is over a thousandth of the notional.
  if (/^(slope|rSquared|offsetShare)/.test(column)) return PROMISE * 1e3;
  if (column.endsWith("Bp")) return PROMISE * 1e4;
  // A contract is 250,000 of notional per unit of rate.
  return ["turnover", "trades", "largestPosition"].includes(column) ? amount / 250_000 : amount;
}

/** Every stored column is there, and new ones may be too. */
function expectWithinPromise(rows, stored, terms = {}) {
  expect(rows).toHaveLength(stored.length);
  stored.forEach((row, index) => {
    for (const [column, value] of Object.entries(row)) {
      const now = rows[index][column];
      if (typeof value !== "number") expect(now, column).toBe(value);
      else
        expect(Math.abs((now ?? NaN) - value), column).toBeLessThanOrEqual(
          roomFor(column, { ...terms, ...row }),
        );
    }
  });
}

async function expectSameErrors(folder, storedFolder, summary) {
  const [errors, stored] = await Promise.all(
    [folder, storedFolder].map((path) => readRows(join(path, "errors.arrow"))),
  );
  expect(errors).toHaveLength(stored.length);
  stored.forEach(({ H0, Hd, Hdf, ...labels }, index) => {
    const { notional } = summary.find(({ scenario }) => scenario === labels.scenario);
    expect(errors[index]).toMatchObject(labels);
    for (const [hedge, error] of Object.entries({ H0, Hd, Hdf }))
      expect(Math.abs(errors[index][hedge] - error)).toBeLessThanOrEqual(PROMISE * notional);
  });
}

function copyOf(stored) {
  const folder = scratch();
  cpSync(stored, folder, { recursive: true });
  return folder;
}

async function expectToOpen(stored) {
  const folder = copyOf(stored);
  const { summary } = await readResults(folder);
  const csv = parse(readFileSync(join(folder, "summary.csv")), { bom: true, columns: true });
  const asText = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, String(value ?? "")]));
  expect(summary.map(asText)).toMatchObject(csv);
  expect(readFileSync(await report(folder), "utf8")).toContain(summary[0].scenario);
}

describe.each([STORED, FACTORS])("what is stored in %s", (stored) => {
  const expectStoredRun = async (out, { summary, profile = [] }) => {
    const original = join(stored, "run");
    expectWithinPromise(summary, await readRows(join(original, "summary.arrow")));
    await expectSameErrors(out, original, summary);
    const marks = stored === FACTORS ? await readRows(join(original, "profile.arrow")) : [];
    expectWithinPromise(profile, marks, { notional: summary[0].notional });
  };

  it("opens whole, and its report can be drawn", () => expectToOpen(join(stored, "run")));

  it.each(["scenario.yaml", "run/run.json"])("runs from %s to the same numbers", async (file) => {
    const out = scratch();
    await expectStoredRun(out, await run(await loadScenario(join(stored, file)), { out }));
  });

  it("merges from its shards", async () => {
    const out = scratch();
    const shards = [join(stored, "shard-1"), join(stored, "shard-2")];
    await expectStoredRun(out, await merge(shards, { out }));
  });

  it("resumes from its checkpoint, and keeps the finished blocks", async () => {
    const out = copyOf(join(stored, "unfinished"));
    let restored = 0;
    const results = await run(await loadScenario(join(stored, "scenario.yaml")), {
      out,
      resume: true,
      onProgress: (progress) => (restored = progress.restored),
    });
    await expectStoredRun(out, results);
    expect(restored).toBeGreaterThan(0);
  });
});

describe("among what was stored", () => {
  it("a replay opens whole", () => expectToOpen(join(STORED, "replay")));

  it("a run opens with its profile, its dates and its paired rules", async () => {
    const { profile, frontier } = await readResults(join(FACTORS, "run"));
    expect(profile).toHaveLength(2 * 3 * 3);
    expect([profile[1].date, profile.at(-1).date]).toEqual(["2026-07-09", null]);
    // Without the batches, the error of a difference would be the sum of the two rules' errors.
    const rule = frontier.find(({ scenario, hedge }) => scenario === "dated" && hedge === "Hdf");
    expect(rule.marginBpStdErr).toBeLessThan(rule.scoreBpStdErr);
  });

  it.each([1, 2])("shard %i of a scenario merges with the other, computed today", async (index) => {
    const stored = join(TWO_BLOCKS, `shard-${index}`);
    const [fresh, out] = [scratch(), scratch()];
    await runShard(await loadScenario(join(stored, "shard.json")), {
      shard: `${3 - index}/2`,
      out: fresh,
    });
    const { summary } = await merge([stored, fresh], { out });
    expectWithinPromise(summary, await readRows(join(TWO_BLOCKS, "summary.arrow")));
    expect((await readResults(out)).summary).toEqual(summary);
  });
});

describe("results that this release cannot read are a clear error", () => {
  it("a newer format", async () => {
    const folder = copyOf(join(STORED, "run"));
    const manifest = join(folder, "run.json");
    writeFileSync(
      manifest,
      readFileSync(manifest, "utf8").replace('"formatVersion": 1', '"formatVersion": 2'),
    );
    await expect(readResults(folder)).rejects.toThrow(
      /has format version 2, and this hedgelab reads 1; upgrade it/,
    );
  });

  it.each([0, 3, 900])("a summary cut to %i bytes", async (bytes) => {
    const folder = copyOf(join(STORED, "run"));
    truncateSync(join(folder, "summary.arrow"), bytes);
    await expect(readResults(folder)).rejects.toThrow(/summary.arrow: is damaged/);
  });
});
