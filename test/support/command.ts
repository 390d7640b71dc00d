import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, expect } from "vitest";
import { stringify } from "yaml";
import { estimate } from "../../src/index.js";
import { blockPaths } from "../../src/runner/blocks.js";
import { readStudy } from "../../src/scenario/study.js";

const FEWEST_BLOCKS = 40;

export const BIN = resolve("dist/bin/hedgelab.js");

const root = join(tmpdir(), `hedgelab test-${randomUUID().slice(0, 8)}`);
const running = new Set();

/** Gives a test file its folder, and clears up after it. */
export function prepareFile() {
  mkdirSync(root, { recursive: true });
  afterEach(() => running.forEach((child) => child.kill("SIGKILL")));
  afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
}

/** A new, empty folder with a space in its path. */
export const scratch = () => mkdtempSync(join(root, "case-"));

export function scenarioFile(document, name = "study.yaml") {
  const path = join(scratch(), name);
  writeFileSync(path, typeof document === "string" ? document : stringify(document));
  return path;
}

/** Starts a process. `done` gives its exit code and output; it is killed when the test ends. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, {
    cwd: root,
    ...options,
    env: { ...process.env, ...options.env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  running.add(child);
  const done = once(child, "close").then(([code]) => (running.delete(child), { code, ...output }));
  return { child, output, done };
}

export const launch = (args, options) => start(process.execPath, [BIN, ...args], options);
export const hedgelab = (...args) => launch(args).done;

export async function succeed(...args) {
  const result = await hedgelab(...args);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

export async function until(condition) {
  while (!(await condition())) await sleep(20);
}

export function pieces(folder) {
  try {
    const names = readdirSync(join(folder, "checkpoint")).filter((name) => name.endsWith(".piece"));
    return names.sort().map((name) => join(folder, "checkpoint", name));
  } catch {
    return [];
  }
}

export function expectSameResults(folder, other) {
  const arrows = (path) => readdirSync(path).filter((name) => name.endsWith(".arrow"));
  expect(arrows(folder)).toEqual(arrows(other));
  expect(arrows(folder)).toContain("summary.arrow");
  for (const name of arrows(folder)) {
    expect(readFileSync(join(folder, name)).equals(readFileSync(join(other, name))), name).toBe(
      true,
    );
  }
}

export const works = (program, ...args) => spawnSync(program, args).status === 0;

/** Skips a test that needs something this machine lacks, and says so. In CI that is a failure. */
export function requires({ skip, task }, isThere, what) {
  if (isThere) return;
  if (process.env.HEDGELAB_NO_SKIPS) throw new Error(`this test needs ${what}`);
  console.warn(`Skipped "${task.name}": it needs ${what}.`);
  skip(`needs ${what}`);
}

/** The study with enough paths to keep one thread busy for so long, however fast this machine is. */
export async function lasting(seconds, study) {
  const trial = await estimate(study, { set: { "simulation.paths": 1e6 }, workers: 1 });
  // A trial on a busy machine must not leave too few blocks to interrupt, or to fill a queue's window.
  const fewest = FEWEST_BLOCKS * blockPaths(readStudy(study).scenarios[0]);
  const paths = Math.max(fewest, Math.round((1e6 * seconds) / trial.seconds));
  return { ...study, simulation: { paths } };
}
