// What checkpoints and the queue cost.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { run } from "../dist/index.js";
import { blockPaths, type BlockResult } from "../dist/runner/blocks.js";
import { closing, Pool } from "../dist/runner/pool.js";
import { CheckpointWriter } from "../dist/store/checkpoint.js";
import { HEADLINE } from "./jobs.js";
import { BIN, interleave, median, ratio, SCRATCH, seconds, show, skip } from "./measure.js";
import { scenarioOf } from "./trials.js";

const scenario = scenarioOf();
const BLOCKS = 96;

/**
 * Times the saving alone, as if the run waited for it: a difference of two whole runs would be lost
 * in their noise. Each round is about a second's blocks from two workers, which make one piece.
 */
export async function checkpoints(): Promise<void> {
  const identity = { fingerprint: "", kernel: "", shard: null };
  const writer = await CheckpointWriter.start<BlockResult>(join(SCRATCH, "saved"), identity);
  const work = { firstPath: 0, paths: blockPaths(scenario), keepsErrors: true, tracedPaths: 0 };
  const shares: number[] = [];
  await closing(new Pool(2), async (pool) => {
    for (let round = 0; round < 5; round++) {
      const pending = Array.from({ length: 16 }, () =>
        pool.computeWork("headline", scenario, work),
      );
      const computing = await seconds(() => Promise.all(pending));
      const saving = await seconds(async () => {
        for (const [index, block] of pending.entries()) await writer.add(`0-${index}`, await block);
        await writer.save();
      });
      shares.push(saving / computing);
    }
  });
  show("saving blocks with their errors, against computing them", 100 * median(shares), "%", {
    atMost: 3,
  });
}

async function started(
  children: ChildProcess[],
  program: string,
  args: string[],
  ready: string,
): Promise<void> {
  const child = spawn(program, args);
  children.push(child);
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => String(text).includes(ready) && resolve(child));
    child.on("exit", () => reject(new Error(`${program} stopped`)));
  });
}

/** From some blocks of a billion-path study. Two threads deliver them, so each takes two gaps. */
async function coordinatorCost(url: string, errors: boolean): Promise<void> {
  const enough = new AbortController();
  const marks: { busy: number; clock: number }[] = [];
  const onProgress = (): void => {
    const { user, system } = process.cpuUsage();
    if (marks.push({ busy: (user + system) / 1000, clock: performance.now() }) === 50)
      enough.abort();
  };
  const set = { "simulation.paths": 1e9, "output.errors": errors };
  const options = {
    set,
    queue: url,
    out: join(SCRATCH, "queued"),
    force: true,
    signal: enough.signal,
    onProgress,
  };
  await run(HEADLINE, options).catch((error: unknown) => {
    if (!enough.signal.aborted) throw error;
  });
  const perBlock = (key: "busy" | "clock"): number => (marks[49]![key] - marks[9]![key]) / 40;
  const blockMs = 2 * perBlock("clock");
  show(
    `coordinator's time per block, ${errors ? "with" : "without"} errors.arrow`,
    perBlock("busy"),
    "ms",
  );
  show(
    `  threads that it could feed, at ${blockMs.toFixed(0)} ms a block`,
    blockMs / perBlock("busy"),
    "",
  );
}

export async function queue(): Promise<void> {
  if (spawnSync("redis-server", ["--version"]).status !== 0)
    return skip("queue", "redis-server is not installed");
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const url = `redis://127.0.0.1:${port}`;
  const children: ChildProcess[] = [];
  try {
    await started(
      children,
      "redis-server",
      ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""],
      "Ready",
    );
    const worker = [BIN, "worker", "--queue", url, "--workers", "1"];
    await Promise.all([1, 2].map(() => started(children, process.execPath, worker, "Waiting")));

    const options = {
      set: { "simulation.paths": BLOCKS * blockPaths(scenario) },
      out: join(SCRATCH, "queued"),
      force: true,
    };
    const { local, queued } = await interleave(3, {
      local: () => seconds(() => run(HEADLINE, { ...options, workers: 2 })),
      queued: () => seconds(() => run(HEADLINE, { ...options, queue: url })),
    });
    show("two one-thread queue workers, against two local ones", 100 * ratio(local, queued), "%", {
      atLeast: 85,
    });

    for (const errors of [true, false]) await coordinatorCost(url, errors);
  } finally {
    for (const child of children) child.kill("SIGKILL");
  }
}
