import type { Command } from "commander";
import { InputError, RunError } from "../base/errors.js";
import { plain, significant } from "../base/format.js";
import type { TaskOptions } from "../runner/options.js";
import type { Study } from "../scenario/study.js";
import { Interrupted, supervise } from "./progress-bar.js";
import {
  addShorthands,
  openStudy,
  scenarioCommand,
  type ScenarioFlags,
  withExample,
} from "./scenario-flags.js";
import { formatDuration, print, printJson, say } from "./terminal.js";

interface RunFlags extends ScenarioFlags {
  readonly out?: string;
  readonly workers?: string;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly shard?: string;
  readonly queue?: string | true;
  readonly dryRun?: boolean;
}

export const WORKERS_FLAG = ["--workers <n>", "threads to use (default: one per core)"] as const;
export const FORCE_FLAG = ["--force", "replace an earlier run's files in the folder"] as const;

/** The URL of `--queue`, or else of the environment, where `ps` does not show its password. */
export function queueUrl(flag: string | true | undefined): string {
  const url = typeof flag === "string" ? flag : process.env.HEDGELAB_QUEUE;
  if (url) return url;
  throw new InputError({
    source: "--queue",
    message: "needs a redis:// URL, here or in HEDGELAB_QUEUE",
  });
}

function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${significant(bytes / 1000 ** power, 2)} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}

async function dryRun(study: Study, flags: RunFlags): Promise<void> {
  const { estimateStudy } = await import("../runner/estimate.js");
  const estimate = await estimateStudy(study, { workers: flags.workers });
  if (flags.json) return printJson({ estimate });
  const { scenarios, pathSteps, workers, seconds, resultBytes, checkpointBytes } = estimate;
  const atMost = study.scenarios.some(({ targetError }) => targetError)
    ? " if the cap on paths is reached"
    : "";
  const lines = [
    `scenarios   ${plain(scenarios)}`,
    `path-steps  ${plain(pathSteps)}${atMost}`,
    `time        about ${formatDuration(seconds)} for the whole study on ${workers} of this machine's threads`,
    `preparing   ${formatDuration(estimate.tapeSeconds)} of that time, and about ${formatBytes(estimate.tapeBytes)} of memory, go into the scenarios' tapes`,
    `disk        about ${formatBytes(resultBytes)}, and up to ${formatBytes(checkpointBytes)} of checkpoint while it runs`,
  ];
  print(lines.join("\n"));
}

/** Adds to a failure what a user most wants to know about it. */
async function keepingWork<T>(out: string, task: (options: TaskOptions) => Promise<T>): Promise<T> {
  try {
    return await supervise(task);
  } catch (error) {
    const { hasCheckpoint } = await import("../store/checkpoint.js");
    const wasStopped = error instanceof Interrupted || error instanceof RunError;
    if (!wasStopped || !(await hasCheckpoint(out))) throw error;
    throw new RunError(
      `${error.message}. Finished work is kept in ${out}: run it again with --resume`,
    );
  }
}

async function run(file: string, flags: RunFlags): Promise<void> {
  const study = await openStudy(file, flags);
  if (flags.dryRun) return dryRun(study, flags);
  const { defaultFolder } = await import("../store/result-folder.js");
  const { workers, force, resume, shard, json } = flags;
  const options = {
    workers,
    force,
    resume,
    queue: flags.queue === undefined ? undefined : queueUrl(flags.queue),
  };

  if (shard !== undefined) {
    const { readShard, runStudyShard } = await import("../runner/shards.js");
    const { index, count } = readShard(shard);
    const out = flags.out ?? defaultFolder(study.name, `-shard-${index}-of-${count}`);
    await keepingWork(out, (task) => runStudyShard(study, { ...options, ...task, shard, out }));
    if (json) printJson({ shard: `${index}/${count}`, out });
    return say(`Shard ${index}/${count} is in ${out}; \`hedgelab merge\` joins the shards.`);
  }
  const { runStudy } = await import("../runner/run.js");
  const out = flags.out ?? defaultFolder(study.name);
  const results = await keepingWork(out, (task) => runStudy(study, { ...options, ...task, out }));
  const { printResults } = await import("./print-results.js");
  printResults(study, results, { out, json });
}

export function registerRun(program: Command): void {
  const command = scenarioCommand(program, "run", "backtest the hedges of a scenario")
    .option("--out <dir>", "the folder for the results (default: results/<name>)")
    .option(...FORCE_FLAG)
    .option(...WORKERS_FLAG);
  addShorthands(command, "paths", "seed", "targetError", "maxPaths", "toleranceBp", "riskAversion")
    .optionsGroup("Large studies:")
    .option("--dry-run", "print the size, time, memory and disk of the study, and run nothing")
    .option("--resume", "go on from the folder's checkpoint")
    .option("--shard <i/n>", "compute only part i of n, for `hedgelab merge`")
    .option("--queue [url]", "hand the blocks to workers on redis://… (default: $HEDGELAB_QUEUE)")
    .action(run);
  withExample(
    command,
    "hedgelab run scenario.yaml --paths 20000 --set collateral.beta=0.5 --out results/half",
  );
}
