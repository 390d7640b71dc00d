import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const BIN = "dist/bin/hedgelab.js";
export const SCRATCH = mkdtempSync(join(tmpdir(), "hedgelab-bench-"));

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

/** Runs the command, and returns the most memory that it held, in MB. */
export async function peakMemory(...args: string[]): Promise<number> {
  const reporter = scratchFile(
    "peak.cjs",
    'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));',
  );
  const stderr = await node("-r", reporter, BIN, ...args);
  return (Number(/peak (\d+)\s*$/.exec(stderr)![1]) * 1024) / 1e6;
}

export function scratchFile(name: string, text: string): string {
  const path = join(SCRATCH, name);
  writeFileSync(path, text);
  return path;
}
