// The road that every study takes:
//
//   threads or queue → checkpoint → feed → tables → files and report
//
// Without a folder there is no checkpoint, and there are no files. A resumed run finds some of its
// blocks in the checkpoint. A shard stops at the checkpoint, and `merge` goes on from there.
import { InputError } from "../base/errors.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { isFinished, ResultFolder } from "../store/result-folder.js";
import type { Results } from "../studies/results.js";
import { blockCount, type BlockSource, type Executor, withoutPathOutput } from "./blocks.js";
import { deliver, type Destination, reopen } from "./deliver.js";
import { OUTPUT_OPTIONS, type OutputOptions, TASK_OPTIONS, type WorkerOptions } from "./options.js";
import { closing, Pool } from "./pool.js";
import { readWorkers } from "./read-workers.js";
import { RunRecord } from "./record.js";
import { recover, withCheckpoint } from "./recovery.js";

export interface RunOptions extends ScenarioOptions, WorkerOptions, OutputOptions {
  /** Goes on from the checkpoint in `out`. A finished run is just read, and an empty folder begun. */
  readonly resume?: boolean;
  /** A redis:// or rediss:// URL. The blocks are then computed by `worker` processes. */
  readonly queue?: string;
}

export const RUN_OPTIONS = [
  ...TASK_OPTIONS,
  ...OUTPUT_OPTIONS,
  "set",
  "workers",
  "resume",
  "queue",
] as const;

function checkResume({ resume, force, out }: RunOptions): void {
  if (resume && out === undefined)
    throw new InputError("resume needs the folder of the run, as `out`");
  if (resume && force) {
    throw new InputError(
      "--resume keeps the folder's work and --force removes it; give one of the two",
    );
  }
}

async function openExecutor(study: Study, options: RunOptions): Promise<Executor> {
  if (options.queue !== undefined) {
    const { Coordinator } = await import("./queue/coordinator.js");
    return Coordinator.connect(options.queue, study, options);
  }
  const blocks = study.scenarios.reduce((sum, scenario) => sum + blockCount(scenario), 0);
  return new Pool(readWorkers(options.workers), blocks);
}

/** Opens the road, lets `arrive` take the blocks that come down it, and closes it again. */
export async function travel<T>(
  study: Study,
  options: RunOptions & { readonly shard?: string },
  arrive: (source: BlockSource, destination?: Destination) => Promise<T>,
): Promise<T> {
  const { out, shard, signal } = options;
  checkResume(options);
  signal?.throwIfAborted();
  // Opened first: its threads start meanwhile, and a queue that fails has touched no file.
  return closing(await openExecutor(study, options), (executor) => {
    if (out === undefined) return arrive(executor);
    return ResultFolder.use(out, async (folder) => {
      const record = new RunRecord(study, { shard });
      const { identity } = record;
      const saved = await recover(folder, identity, options);
      const arrived = await withCheckpoint({ folder: out, identity, saved, executor }, (source) =>
        arrive(source, { folder, record }),
      );
      // A shard's checkpoint is its result.
      if (shard === undefined) await removeCheckpoint(out);
      return arrived;
    });
  });
}

export async function runStudy(study: Study, options: RunOptions): Promise<Results> {
  const { out, resume, force } = options;
  if (resume && !force && out !== undefined && (await isFinished(out))) return reopen(study, out);
  // With no folder, nobody would see the errors and the traced paths.
  const wanted = out === undefined ? withoutPathOutput(study) : study;
  return travel(wanted, options, (source, destination) =>
    deliver(wanted, source, options, destination),
  );
}

/** Backtests every scenario of a document. The results do not depend on how the work is spread. */
export async function run(scenario: ScenarioDocument, options: RunOptions = {}): Promise<Results> {
  checkOptionNames(options, ...RUN_OPTIONS);
  return runStudy(readStudy(scenario, options), options);
}
