import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { readStudy, type Study } from "../scenario/study.js";
import type { Overrides } from "../scenario/overrides.js";
import type { BatchRow } from "../studies/batches.js";
import type { ProfileRow } from "../studies/profile.js";
import { analyse, type Results } from "../studies/results.js";
import type { SummaryRow } from "../studies/summary.js";
import { readRows } from "./arrow-reader.js";
import { hasCheckpoint } from "./checkpoint.js";
import { exists } from "./files.js";
import { type Manifest, readManifest } from "./manifest.js";
import { FILES } from "./result-folder.js";

export interface StoredRun {
  readonly manifest: Manifest;
  readonly study: Study;
  readonly results: Results;
  /** Empty unless trading has a price. */
  readonly batches: readonly BatchRow[];
}

async function whyNoResults(folder: string): Promise<string> {
  if (!(await exists(folder))) return "no such folder";
  if (await exists(join(folder, FILES.shard)))
    return "holds one shard; `hedgelab merge` joins them";
  if (await hasCheckpoint(folder))
    return "holds an unfinished run; `hedgelab run --resume` goes on with it";
  return `holds no finished run: it has no ${FILES.manifest}`;
}

async function readOptional<Row>(path: string): Promise<Row[]> {
  return (await exists(path)) ? readRows(path) : [];
}

export async function readRun(folder: string, set?: Overrides): Promise<StoredRun> {
  const path = join(folder, FILES.manifest);
  if (!(await exists(path)))
    throw new InputError({ source: folder, message: await whyNoResults(folder) });
  const manifest = await readManifest(path);
  const study = readStudy(manifest.scenario, { set });
  const summary = await readRows<SummaryRow>(join(folder, FILES.summary));
  const names = new Set(summary.map((row) => row.scenario));
  if (
    names.size !== study.scenarios.length ||
    study.scenarios.some(({ name }) => !names.has(name))
  ) {
    throw new InputError({
      source: path,
      message: `does not describe the scenarios in ${FILES.summary}`,
    });
  }
  const profile = await readOptional<ProfileRow>(join(folder, FILES.profile));
  const batches = await readOptional<BatchRow>(join(folder, FILES.batches));
  const isReplay = manifest.replay !== undefined;
  const results = analyse(study, summary, { profile, batches, isReplay });
  return { manifest, study, batches, results };
}

/** The results in a finished run's folder, as `run` returned them. */
export async function readResults(folder: string): Promise<Results> {
  return (await readRun(folder)).results;
}
