import type { Command } from "commander";
import { counted } from "../base/format.js";
import { supervise } from "./progress-bar.js";
import { FORCE_FLAG, queueUrl, WORKERS_FLAG } from "./run-command.js";
import { withExample } from "./scenario-flags.js";
import { say } from "./terminal.js";

export function registerMerge(program: Command): void {
  const command = program
    .command("merge")
    .description("join the shards of a study into its results")
    .argument("<dirs...>", "the folders that `run --shard` wrote")
    .requiredOption("--out <dir>", "the folder for the results")
    .option(...FORCE_FLAG)
    .option("--json", "print the results as JSON")
    .action(async (folders: string[], flags: { out: string; force?: boolean; json?: boolean }) => {
      const { merge } = await import("../runner/merge.js");
      const { readRun } = await import("../store/read-results.js");
      const { printResults } = await import("./print-results.js");
      await supervise((task) => merge(folders, { ...task, out: flags.out, force: flags.force }));
      const { study, results } = await readRun(flags.out);
      printResults(study, results, { ...flags, warned: [] });
    });
  withExample(command, "hedgelab merge shards/* --out results/merged");
}

export function registerWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("compute blocks for any run on a Redis queue, until stopped")
    .option("--queue [url]", "redis://… or rediss://… (default: $HEDGELAB_QUEUE)")
    .option(...WORKERS_FLAG)
    .action(async (flags: { queue?: string | true; workers?: string }) => {
      const { worker } = await import("../runner/worker.js");
      await supervise((task) =>
        worker({
          ...task,
          queue: queueUrl(flags.queue),
          workers: flags.workers,
          onReady: ({ queue, workers, kernel }) =>
            say(
              `Waiting for blocks on ${queue} with ${counted(workers, "thread")} (kernel ${kernel}).`,
            ),
        }),
      );
    });
  withExample(command, "hedgelab worker --queue redis://localhost:6379");
}
