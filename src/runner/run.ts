import { InputError } from "../base/errors.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { hasCheckpoint, removeCheckpoint, SavedBlocks } from "../store/checkpoint.js";
import { exists } from "../store/files.js";
import { ResultFolder } from "../store/result-folder.js";
import { analyse, type Results } from "../studies/results.js";
import { type BlockResult, blockPaths, type Executor, withoutPathOutput } from "./blocks.js";
import { collect } from "./collect.js";
import { closing, Pool } from "./pool.js";
import { readWorkers } from "./read-workers.js";
import { OUTPUT_OPTIONS, type OutputOptions, TASK_OPTIONS, type WorkerOptions } from "./options.js";
import { RunRecord } from "./record.js";
import { recover, refuseMismatch, withCheckpoint } from "./recovery.js";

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

export async function openExecutor(study: Study, options: RunOptions): Promise<Executor> {
  if (options.queue !== undefined) {
    const { Coordinator } = await import("./queue/coordinator.js");
    return Coordinator.connect(options.queue, study, options);
  }
  const blocks = study.scenarios.reduce(
    (sum, each) => sum + Math.ceil(each.maxPaths / blockPaths(each)),
    0,
  );
  return new Pool(readWorkers(options.workers), blocks);
}

/** Readies the folder for a run, and returns the work that it already holds. */
export async function prepareFolder(
  folder: ResultFolder,
  { identity }: RunRecord,
  options: RunOptions,
): Promise<SavedBlocks<BlockResult>> {
  const { resume, force } = options;
  if (resume && force) {
    throw new InputError(
      "--resume keeps the folder's work and --force removes it; give one of the two",
    );
  }
  if (resume && (await hasCheckpoint(folder.path))) return recover(folder, identity, options);
  await folder.claim(force);
  return new SavedBlocks();
}

/** With no folder, nobody would see the errors and the traced paths. */
async function runInMemory(study: Study, options: RunOptions): Promise<Results> {
  const bare = withoutPathOutput(study);
  const executor = await openExecutor(bare, options);
  const { summary } = await closing(executor, () => collect(bare, executor, options));
  return analyse(study, summary);
}

export async function runStudy(study: Study, options: RunOptions): Promise<Results> {
  const { out, resume } = options;
  if (out === undefined && resume)
    throw new InputError("resume needs the folder of the run, as `out`");
  options.signal?.throwIfAborted();
  if (out === undefined) return runInMemory(study, options);
  // Opened first: its threads start meanwhile, and a queue that fails has touched no file.
  return closing(await openExecutor(study, options), (executor) =>
    ResultFolder.use(out, async (folder) => {
      const record = new RunRecord(study);
      const compute = async (): Promise<Results> => {
        const saved = await prepareFolder(folder, record, options);
        const written = await withCheckpoint(
          { folder, identity: record.identity, saved, executor },
          (source) => record.write(folder, (files) => collect(study, source, options, files)),
        );
        return written.results;
      };
      const isFinished =
        resume &&
        !options.force &&
        (await exists(folder.file("manifest"))) &&
        !(await hasCheckpoint(out));
      const results = await (isFinished ? reopen(folder, record) : compute());
      await removeCheckpoint(out);
      return results;
    }),
  );
}

async function reopen(folder: ResultFolder, { identity, study }: RunRecord): Promise<Results> {
  const { readRun } = await import("../store/read-results.js");
  const { writeReport } = await import("../report/write-report.js");
  const stored = await readRun(folder.path, { report: study.report });
  const { fingerprint, scenario, replay } = stored.manifest;
  if (replay) throw new InputError({ source: folder.path, message: "holds a replay, not a run" });
  // Finished results stay valid under any later kernel.
  refuseMismatch(folder, { ...identity, fingerprint, scenario }, identity);
  if (stored.study.scenarios.some(({ name }, index) => name !== study.scenarios[index]!.name)) {
    const message =
      "holds this study finished under other names; pass --force without --resume to replace it";
    throw new InputError({ source: folder.path, message });
  }
  await writeReport(folder.path, stored);
  return stored.results;
}

/** Backtests every scenario of a document. The results do not depend on how the work is spread. */
export async function run(scenario: ScenarioDocument, options: RunOptions = {}): Promise<Results> {
  checkOptionNames(options, ...RUN_OPTIONS);
  return runStudy(readStudy(scenario, options), options);
}
