import { InputError } from "../base/errors.js";
import type { Study } from "../scenario/study.js";
import { ResultFolder } from "../store/result-folder.js";
import { analyse, type Results } from "../studies/results.js";
import type { BlockSource } from "./blocks.js";
import { collect } from "./collect.js";
import { refuseMismatch } from "./mismatch.js";
import type { TaskOptions } from "./options.js";
import { RunRecord } from "./record.js";

/** The folder that a run holds, and what the run says of itself there. */
export interface Destination {
  readonly folder: ResultFolder;
  readonly record: RunRecord;
}

/** Turns a study's blocks into its results, and into files if they have somewhere to go. */
export async function deliver(
  study: Study,
  source: BlockSource,
  options: TaskOptions,
  destination?: Destination,
): Promise<Results> {
  if (!destination) {
    const tables = await collect(study, source, options);
    return analyse(study, tables.summary, tables);
  }
  const { folder, record } = destination;
  return (await record.write(folder, (files) => collect(study, source, options, files))).results;
}

/** The results of a study that has already finished in `out`, with its report drawn again. */
export async function reopen(study: Study, out: string): Promise<Results> {
  const { readRun } = await import("../store/read-results.js");
  const { writeReport } = await import("../report/write-report.js");
  const refuse = (message: string): never => {
    throw new InputError({ source: out, message });
  };
  return ResultFolder.use(out, async () => {
    const stored = await readRun(out, { report: study.report });
    const { fingerprint, scenario, replay } = stored.manifest;
    if (replay) refuse("holds a replay, not a run");
    // Finished results stay valid under any later kernel.
    const { identity } = new RunRecord(study);
    refuseMismatch(out, { ...identity, fingerprint, scenario }, identity);
    if (stored.study.scenarios.some(({ name }, index) => name !== study.scenarios[index]!.name))
      refuse(
        "holds this study finished under other names; pass --force without --resume to replace it",
      );
    await writeReport(out, stored);
    return stored.results;
  });
}
