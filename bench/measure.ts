import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadScenario } from "../dist/index.js";

export const BIN = "dist/bin/hedgelab.js";
export const BASELINE_FILE = "scenarios/baseline.yaml";
export const SCRATCH = mkdtempSync(join(tmpdir(), "hedgelab-bench-"));

/** The headline job: the baseline with weekly rebalancing only. */
export const HEADLINE = {
  ...(await loadScenario(BASELINE_FILE)),
  hedge: { rebalance: ["weekly" as const] },
};

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Each trial's figure in each round. They take turns, so that all meet the same noise. */
export async function interleave<Name extends string, Figure>(
  rounds: number,
  trials: Record<Name, () => Promise<Figure>>,
): Promise<Record<Name, Figure[]>> {
  const names = Object.keys(trials) as Name[];
  const figures = Object.fromEntries(names.map((name) => [name, [] as Figure[]])) as Record<
    Name,
    Figure[]
  >;
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names)
      figures[name].push(await trials[name]());
  }
  return figures;
}

/** The median of the rounds' ratios. */
export function ratio(top: readonly number[], bottom: readonly number[]): number {
  return median(top.map((value, round) => value / bottom[round]!));
}

export type Target = { readonly atLeast: number } | { readonly atMost: number };

export function show(label: string, value: number, unit: string, target?: Target): void {
  const figure = `${value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2)} ${unit}`;
  let verdict = "";
  if (target) {
    const [sign, bound, met] =
      "atLeast" in target
        ? ["≥", target.atLeast, value >= target.atLeast]
        : ["≤", target.atMost, value <= target.atMost];
    verdict = `${met ? "meets" : "MISSES"} ${sign} ${bound}`;
  }
  console.log(`  ${label.padEnd(62)}${figure.padEnd(14)}${verdict}`.trimEnd());
}

export function skip(label: string, reason: string): void {
  console.log(`  ${label.padEnd(62)}skipped: ${reason}`);
}

/** Runs Node to its end, and returns its standard error. */
export async function node(...args: string[]): Promise<string> {
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const [chunks, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  const stderr = chunks.join("");
  if (code !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
  return stderr;
}
