import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { tableFromIPC } from "apache-arrow";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { progressLine } from "../../src/cli/progress-bar.js";
import {
  expectSameResults,
  hedgelab,
  launch,
  scenarioFile,
  scratch,
  succeed,
} from "../support/command.js";
import { BASELINE, both, reference } from "../support/scenarios.js";

const SMALL = {
  ...BASELINE,
  swap: { maturity: 1 },
  hedge: { rebalance: [5, 21] },
  simulation: { paths: 300 },
};
const arrow = (...path) => tableFromIPC(readFileSync(join(...path)));

describe("a newcomer", () => {
  it("goes from init to a report, and can run the result again", async () => {
    const cwd = scratch();
    const here = (...args) => launch(args, { cwd }).done;
    expect((await here("init")).code).toBe(0);
    expect(readFileSync(join(cwd, "scenario.yaml"), "utf8")).toContain(
      `$schema=${pathToFileURL("dist/scenario.schema.json")}`,
    );
    expect(await here("init")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });

    const { code, stdout } = await here(
      "run",
      "scenario.yaml",
      "--paths",
      "1k",
      "--seed",
      "0",
      "--set",
      "swap.maturity=1Y",
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /^Rebalanced weekly, USD futures cut.*std dev, bp.*foreign-rate\sconvention.*1,000\spaths/s,
    );
    const folder = join(cwd, "results", "scenario");
    expect(readdirSync(folder)).toEqual([
      "errors.arrow",
      "histograms.arrow",
      "paths.arrow",
      "report.html",
      "run.json",
      "summary.arrow",
      "summary.csv",
    ]);
    expect(JSON.parse(readFileSync(join(folder, "run.json"), "utf8"))).toMatchObject({
      formatVersion: 1,
      seed: 0,
    });

    expect((await here("run", join(folder, "run.json"), "--out", "again")).code).toBe(0);
    expectSameResults(folder, join(cwd, "again"));
    const drawn = readFileSync(join(folder, "report.html"), "utf8");
    expect((await here("report", folder)).code).toBe(0);
    expect(readFileSync(join(folder, "report.html"), "utf8")).toBe(drawn);
  });

  it("gets prices as JSON and as Arrow", async () => {
    const out = join(scratch(), "prices.arrow");
    const { stdout } = await succeed(
      "price",
      scenarioFile(BASELINE),
      "--json",
      "--set",
      "swap.fixedRate=0%",
      "--out",
      out,
    );
    const expected = {
      scenario: "baseline",
      value: expect.closeTo(reference("zero fixed rate").price.value, 12),
    };
    expect(JSON.parse(stdout).prices).toMatchObject([expected]);
    expect(arrow(out).get(0).toJSON()).toMatchObject(expected);
    expect((await hedgelab("curve", scenarioFile(BASELINE), "--out", out)).code).toBe(2);
  });

  it.each([
    [["run", "missing.yaml"], "error: missing.yaml: no such file or folder\n"],
    [["run", "FILE", "--paths", "1,000"], /simulation.paths: must have no comma/],
    [["run", "FILE", "--workers", "0"], /workers: must be between 1 and/],
    [["run", "FILE", "--set", "beta"], /--set: must be key=value/],
    [["run", "FILE", "--path", "3"], /Did you mean --paths/],
    [["run", "FILE", "--out", "FILE"], /a file stands where a folder is needed/],
    [["run", "FILE", "--shard", "0/2"], /i from 1/],
    [["run", "FILE", "--queu=redis://:secret@localhost"], /redis:\/\/\*\*\*@localhost/],
    [["report", "."], /holds no finished run/],
  ])("is told what is wrong with %j, with exit code 2 and no stack", async (args, message) => {
    const file = scenarioFile(SMALL);
    const result = await hedgelab(...args.map((arg) => (arg === "FILE" ? file : arg)));
    expect(result).toMatchObject({ code: 2, stdout: "" });
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });

  it("sees the time left, not counting work read from a checkpoint", () => {
    expect(progressLine({ done: 60, restored: 50, total: 100 }, 10)).toMatch(
      /^█{18}░{12} 60%, 40 s left$/,
    );
  });

  it("can size a study without running it", async () => {
    const cwd = scratch();
    const { stdout } = await launch(
      [
        "run",
        scenarioFile({ ...SMALL, sweep: { "swap.maturity": [1, 2] } }),
        "--paths",
        "1e6",
        "--dry-run",
        "--json",
      ],
      { cwd },
    ).done;
    const { estimate } = JSON.parse(stdout);
    expect(estimate).toMatchObject({ scenarios: 2, pathSteps: 756e6 });
    // Four million rows of three doubles and four 32-bit integers.
    expect(estimate.resultBytes / (4e6 * 40)).toBeCloseTo(1, 1);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe("a run's files", () => {
  it("agree with each other and with the JSON, and keep users' names as text", async () => {
    const out = scratch();
    const document = {
      ...SMALL,
      cases: { "=1+1": {}, "-still": both("volatility", 0) },
      sweep: { "swap.gamma": [-1] },
    };
    const { summary } = JSON.parse(
      (await succeed("run", scenarioFile(document), "--out", out, "--json")).stdout,
    );
    expect(
      arrow(out, "summary.arrow")
        .toArray()
        .map((row) => row.toJSON()),
    ).toEqual(summary);
    expect(summary.at(-1)).toMatchObject({ "swap.gamma": -1, varianceRatio: null, share: null });

    const csv = parse(readFileSync(join(out, "summary.csv")), { bom: true, columns: true });
    expect(csv.map((row) => Number(row.mean))).toEqual(summary.map(({ mean }) => mean));
    expect([csv[0].case, csv.at(-1).case, csv[0]["swap.gamma"]]).toEqual([
      "'=1+1",
      "'-still",
      "-1",
    ]);

    const errors = arrow(out, "errors.arrow");
    expect(errors.numRows).toBe(2 * 2 * 300);
    expect(errors.schema.metadata.get("formatVersion")).toBe("1");
    const last = arrow(out, "paths.arrow")
      .toArray()
      .find((row) => row.rebalanceSteps === 21 && row.path === 2 && row.step === 252);
    expect(last.X_Hdf - last.G).toBeCloseTo(errors.get(302).Hdf, 14);
  });

  it("are replaced only with --force, which leaves all other files alone", async () => {
    const [out, file] = [scratch(), scenarioFile(SMALL)];
    mkdirSync(join(out, "checkpoint"));
    const mine = [join(out, "notes.arrow"), join(out, "checkpoint", "mine.txt")];
    for (const path of mine) writeFileSync(path, "mine");
    await succeed("run", file, "--out", out);
    const before = readFileSync(join(out, "summary.arrow"));
    expect(await hedgelab("run", file, "--out", out, "--seed", "2")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(
      (await hedgelab("run", file, "--out", out, "--force", "--set", "swap.side=x")).code,
    ).toBe(2);
    expect(readFileSync(join(out, "summary.arrow"))).toEqual(before);

    await succeed(
      "run",
      file,
      "--out",
      out,
      "--force",
      "--set",
      "output={errors: false, tracedPaths: 0}",
    );
    expect(["errors.arrow", "paths.arrow"].map((name) => existsSync(join(out, name)))).toEqual([
      false,
      false,
    ]);
    expect(mine.map((path) => readFileSync(path, "utf8"))).toEqual(["mine", "mine"]);
  });

  it("stay inside results/ whatever the scenario is called", async () => {
    const cwd = scratch();
    await launch(["run", scenarioFile({ ...SMALL, name: "../../up" })], { cwd }).done;
    expect(readdirSync(join(cwd, "results"))).toEqual(["_._.._up"]);
  });

  it("are not written when the model overflows, and earlier ones survive", async () => {
    const [out, file] = [join(scratch(), "out"), scenarioFile(SMALL)];
    const overflow = () =>
      hedgelab("run", file, "--out", out, "--force", "--set", "swap.notional=1e200");
    expect(await overflow()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("overflows"),
    });
    expect(existsSync(out)).toBe(false);
    await succeed("run", file, "--out", out);
    const before = readdirSync(out);
    expect((await overflow()).code).toBe(2);
    expect(readdirSync(out)).toEqual(before);
  });

  it("never replace a report that belongs to no run", async () => {
    const out = scratch();
    writeFileSync(join(out, "report.html"), "mine");
    expect((await hedgelab("run", scenarioFile(SMALL), "--out", out, "--force")).stderr).toContain(
      "belongs to no run",
    );
    expect(readFileSync(join(out, "report.html"), "utf8")).toBe("mine");
  });
});
