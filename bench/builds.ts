// The headline job beside the first release's kernel, and on a newer Node.
import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { HEADLINE } from "./jobs.js";
import { interleave, median, ratio, SCRATCH, show, skip } from "./measure.js";
import { BLOCK } from "./trials.js";

const FIRST_RELEASE = "f33a44c";
const execute = promisify(execFile);

/** A Node, a `dist` folder, and where that keeps the two modules that have moved. */
interface Build {
  readonly node: string;
  readonly dist: string;
  readonly kernel: string;
  readonly outcomes: string;
}

const CURRENT: Build = {
  node: process.execPath,
  dist: resolve("dist"),
  kernel: "compiler/tape/kernel.js",
  outcomes: "compiler/outcomes.js",
};

async function firstRelease(): Promise<Build> {
  const folder = join(SCRATCH, "release");
  await mkdir(folder);
  await execute("git", ["archive", "--output", `${folder}.tar`, FIRST_RELEASE]);
  await execute("tar", ["-xf", `${folder}.tar`, "-C", folder]);
  await execute(process.execPath, [join(folder, "scripts/build.js")]);
  const modules = { kernel: "kernel/kernel.js", outcomes: "kernel/outcomes.js" };
  return { ...CURRENT, dist: join(folder, "dist"), ...modules };
}

async function onNode24(): Promise<Build> {
  const folder = join(SCRATCH, "node-24");
  const name = `node-${process.platform}-${process.arch}`;
  await execute("npm", ["install", "--no-audit", "--no-fund", "--prefix", folder, `${name}@24`]);
  return { ...CURRENT, node: join(folder, "node_modules", name, "bin/node") };
}

/** Each build gets a process of its own. Returns the nanoseconds per path-step of every round. */
async function sideBySide(other: Build): Promise<Record<"current" | "other", number[]>> {
  const children = [CURRENT, other].map((build) => {
    const job = JSON.stringify({ ...build, document: HEADLINE, paths: 2 * BLOCK });
    return fork("bench/build-trial.js", [job], { execPath: build.node, execArgv: [] });
  });
  const stopped = Promise.race(children.map((child) => once(child, "exit")));
  const answer = async (index: number): Promise<number> => {
    const [ns] = await Promise.race([once(children[index]!, "message"), stopped.then(() => [])]);
    if (ns === undefined) throw new Error("A build's process stopped.");
    return ns as number;
  };
  const ask = (index: number) => (): Promise<number> => {
    children[index]!.send("time");
    return answer(index);
  };
  try {
    await Promise.all([answer(0), answer(1)]);
    return await interleave(21, { current: ask(0), other: ask(1) });
  } finally {
    for (const child of children) child.kill();
  }
}

async function compareWith(
  name: string,
  prepare: () => Promise<Build>,
  atMost?: number,
): Promise<void> {
  let build: Build;
  try {
    build = await prepare();
  } catch (error) {
    return skip(name, (error as Error).message.split("\n")[0]!);
  }
  const { current, other } = await sideBySide(build);
  const times = `${median(current).toFixed(1)} ns per path-step against ${median(other).toFixed(1)}`;
  show(`over ${name}: ${times}`, ratio(current, other), "×", atMost ? { atMost } : undefined);
}

export async function builds(): Promise<void> {
  await compareWith("the first release", firstRelease, 1.05);
  await compareWith("Node 24", onNode24);
}
