// Whole runs: threads, start-up and memory.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { type Progress, run, type ScenarioDocument } from "../dist/index.js";
import type { Overrides } from "../dist/scenario/overrides.js";
import { peerNamed } from "./against-peers.js";
import { BASELINE_FILE, FACTOR_JOB, HEADLINE } from "./jobs.js";
import {
  BIN,
  interleave,
  median,
  node,
  peakMemory,
  ratio,
  SCRATCH,
  scratchFile,
  seconds,
  show,
} from "./measure.js";

const OUT = join(SCRATCH, "out");
/** The share of a run after which V8 has compiled what it is going to. */
const WARM_FROM = 0.4;
const upTo = (count: number, step: number): number[] =>
  Array.from({ length: count }, (_, index) => index * step);

/** Seconds for a whole run, and for its later blocks alone, when the threads are warm. */
async function timeRun(set: Overrides, workers: number): Promise<{ whole: number; warm: number }> {
  const marks: { at: number; share: number }[] = [];
  const onProgress = ({ done, total }: Progress): void => {
    if (done / total >= WARM_FROM) marks.push({ at: performance.now(), share: done / total });
  };
  const whole = await seconds(() => run(HEADLINE, { set, workers, onProgress }));
  const [first, last] = [marks[0]!, marks.at(-1)!];
  return { whole, warm: (last.at - first.at) / 1000 / (last.share - first.share) };
}

export async function threads(): Promise<void> {
  const sweep = (count: number): Overrides => ({ "sweep.swap.fixedRate": upTo(count, 2e-4) });
  const jobs: Record<string, Overrides> = {
    "one scenario of 600,000 paths": { "simulation.paths": 600_000 },
    "200 scenarios of 1,024 paths": { ...sweep(200), "simulation.paths": 1024 },
    "100 scenarios of 4,096 paths": { ...sweep(100), "simulation.paths": 4096 },
  };
  for (const [name, set] of Object.entries(jobs)) {
    const { one, two } = await interleave(3, {
      one: () => timeRun(set, 1),
      two: () => timeRun(set, 2),
    });
    const speedUp = (part: "whole" | "warm"): number =>
      ratio(
        one.map((times) => times[part]),
        two.map((times) => times[part]),
      );
    show(`two workers against one, on ${name}`, speedUp("whole"), "×", { atLeast: 1.8 });
    show("  once the threads are warm", speedUp("warm"), "×");
  }

  // What the machine's second core is worth, if it is a hyperthread or shared with others.
  const peer = await peerNamed("vectorised C++");
  if (!peer) return;
  const copies = (count: number) => async () =>
    (await seconds(() => Promise.all(upTo(count, 1).map((seed) => peer.run(40_000, seed))))) /
    count;
  const { one, two } = await interleave(5, { one: copies(1), two: copies(2) });
  show("for comparison, two copies of the vectorised C++ peer", ratio(one, two), "×");
}

export async function startUp(): Promise<void> {
  const headline = scratchFile("headline.json", JSON.stringify(HEADLINE));
  const small = (file: string) => () =>
    seconds(() => node(BIN, "run", file, "--paths", "1000", "--out", OUT, "--force"));
  const times = await interleave(7, {
    bare: () => seconds(() => node("-e", "0")),
    price: () => seconds(() => node(BIN, "price", BASELINE_FILE)),
    headline: small(headline),
    baseline: small(BASELINE_FILE),
  });
  const extra = (name: keyof typeof times): number => median(times[name]) - median(times.bare);
  show("hedgelab price, beyond a bare node", extra("price"), "s", { atMost: 0.3 });
  show("1,000 paths of the headline job with all files, likewise", extra("headline"), "s", {
    atMost: 1.2,
  });
  show("the same with three frequencies and control variates", extra("baseline"), "s", {
    atMost: 1.2,
  });
}

export async function memory(): Promise<void> {
  const peak = async (
    label: string,
    atMost: number,
    set: Overrides,
    job: ScenarioDocument = HEADLINE,
  ): Promise<void> => {
    const file = scratchFile("job.json", JSON.stringify(job));
    const flags = Object.entries(set).flatMap(([key, value]) => [
      "--set",
      `${key}=${JSON.stringify(value)}`,
    ]);
    const megabytes = await peakMemory(
      "run",
      file,
      "--workers",
      "2",
      "--out",
      OUT,
      "--force",
      ...flags,
    );
    show(label, megabytes, "MB", { atMost });
    await rm(OUT, { recursive: true });
  };
  const quarterly = { simulation: { paths: 1e7, stepsPerYear: 4 }, "hedge.rebalance": 1 };
  await peak("10 million paths, quarterly grid, with errors.arrow", 400, {
    ...quarterly,
    "hedge.rebalance": [1, 2],
  });
  await peak("the same for the factor job, with one frequency", 400, quarterly, FACTOR_JOB);
  await peak("100 million paths, half-yearly grid, no per-path output", 500, {
    simulation: { paths: 1e8, stepsPerYear: 2 },
    "hedge.rebalance": 1,
    "output.errors": false,
  });
  await peak("10,000 scenarios of 1,000 paths, three frequencies", 500, {
    simulation: { paths: 1000, stepsPerYear: 12 },
    "hedge.rebalance": [1, 3, 6],
    sweep: { "swap.fixedRate": upTo(100, 5e-4), "collateral.beta": upTo(100, 0.01) },
  });
}
