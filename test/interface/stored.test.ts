// Files of format version 1, as the first release wrote them. Never write them again.
import { cpSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { loadScenario, merge, readResults, report, run } from "../../src/index.js";
import { scratch } from "../support/command.js";

const STORED = "test/fixtures/format-1";

function copyOf(name) {
  const folder = scratch();
  cpSync(join(STORED, name), folder, { recursive: true });
  return folder;
}

describe("what format version 1 stored", () => {
  it.each(["run", "replay"])("a %s opens whole, and its report can be drawn", async (name) => {
    const folder = copyOf(name);
    const { summary } = await readResults(folder);
    const csv = parse(readFileSync(join(folder, "summary.csv")), { bom: true, columns: true });
    expect(summary.map((row) => Object.values(row).map((value) => String(value ?? "")))).toEqual(
      csv.map(Object.values),
    );
    expect(readFileSync(await report(folder), "utf8")).toContain('"finding":"With the hedge');
  });

  it.each(["scenario.yaml", "run/run.json"])("%s runs to the same numbers", async (file) => {
    const { summary } = await run(await loadScenario(join(STORED, file)));
    expect(summary).toMatchObject((await readResults(join(STORED, "run"))).summary);
  });

  it("shards merge, and a checkpoint resumes", async () => {
    const { summary } = await readResults(join(STORED, "run"));
    expect((await merge([join(STORED, "shard-1"), join(STORED, "shard-2")])).summary).toMatchObject(
      summary,
    );
    let restored = 0;
    const options = {
      out: copyOf("unfinished"),
      resume: true,
      onProgress: (progress) => (restored = progress.restored),
    };
    expect(
      (await run(await loadScenario(join(STORED, "scenario.yaml")), options)).summary,
    ).toMatchObject(summary);
    expect(restored).toBeGreaterThan(0);
  });
});

describe("results that this release cannot read are a clear error", () => {
  it("a newer format", async () => {
    const folder = copyOf("run");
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
    const folder = copyOf("run");
    truncateSync(join(folder, "summary.arrow"), bytes);
    await expect(readResults(folder)).rejects.toThrow(/summary.arrow: is damaged/);
  });
});
