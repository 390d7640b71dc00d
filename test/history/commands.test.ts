import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { registerCalibrate } from "../../src/cli/calibrate-command.js";
import { registerFixings } from "../../src/cli/fixings-command.js";
import { FIXTURES, refusal } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "hedgelab-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function hedgelab(...args) {
  const program = new Command().exitOverride();
  registerFixings(program);
  registerCalibrate(program);
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  try {
    await program.parseAsync(args, { from: "user" });
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(""));
    return { stdout, stderr };
  } finally {
    vi.restoreAllMocks();
  }
}

const fixture = (name) => join(FIXTURES, name);
const CALIBRATE = [
  ...["calibrate", "--domestic", fixture("simulated-sonia.csv")],
  ...["--foreign", fixture("simulated-estr.csv"), "--fx", fixture("simulated-fx.csv")],
];

test("fixings describes a file", async () => {
  const { stdout } = await hedgelab("fixings", fixture("fred.csv"));
  expect(stdout).toMatch(/series +SOFR.*unit +percent.*date order +year-first.*2024-01-11 +4.11%/s);
  expect(stdout).toMatch(/gaps +1; .*skipped +1 row: no value \(line 4\)/s);
});

test("fixings --json keeps warnings out of the result", async () => {
  const { stdout, stderr } = await hedgelab("fixings", fixture("nyfed-mixed.csv"), "--json");
  expect(JSON.parse(stdout).observations[0]).toEqual({ date: "2024-01-11", value: 0.0411 });
  expect(stderr).toMatch(/^warning: .*EFFR/);
});

test("a missing file is bad input", async () => {
  expect(await refusal(() => hedgelab("fixings", join(folder, "no.csv")))).toContain(
    "no such file",
  );
});

test("calibrate writes the model it prints, and overwrites only with --force", async () => {
  const out = join(folder, "new", "scenario.yaml");
  const { stdout } = await hedgelab(...CALIBRATE, "--out", out, "--json");
  expect(parse(readFileSync(out, "utf8")).model).toEqual(JSON.parse(stdout).model);

  writeFileSync(out, "edited");
  expect(await refusal(() => hedgelab(...CALIBRATE, "--out", out))).toContain("--force");
  expect(readFileSync(out, "utf8")).toBe("edited");
  await hedgelab(...CALIBRATE, "--out", out, "--force");
  expect(readFileSync(out, "utf8")).toContain("meanReversion");
});

test("each file gets its own flags", async () => {
  const quotes = join(folder, "quotes.csv");
  writeFileSync(quotes, "start,end,price\n01/03/2023,01/06/2023,100.2");
  const { stdout } = await hedgelab(
    ...[...CALIBRATE, "--json", "--domestic-day-count", "ACT/360"],
    ...["--foreign-futures", quotes, "--foreign-futures-date-order", "day-first"],
  );
  const { model, scenario } = JSON.parse(stdout);
  expect(scenario).not.toContain("ACT/365");
  expect(model.foreign.drift[0].until).toBe(237 / 365);
});
