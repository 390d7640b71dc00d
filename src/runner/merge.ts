import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type Problem } from "../base/errors.js";
import { checkOptionNames } from "../scenario/options.js";
import { readStudy } from "../scenario/study.js";
import { hasCheckpoint, SavedBlocks } from "../store/checkpoint.js";
import { exists } from "../store/files.js";
import { type Manifest, readManifest } from "../store/manifest.js";
import { FILES, ResultFolder } from "../store/result-folder.js";
import { groupBy } from "../studies/labels.js";
import type { Results } from "../studies/results.js";
import { listed } from "../base/text.js";
import type { BlockResult, BlockSource } from "./blocks.js";
import { deliver } from "./deliver.js";
import { mismatch } from "./mismatch.js";
import { OUTPUT_OPTIONS, type OutputOptions, TASK_OPTIONS, type TaskOptions } from "./options.js";
import { RunRecord } from "./record.js";
import { dealBlocks, readShard, type Shard } from "./shards.js";

export interface MergeOptions extends TaskOptions, OutputOptions {}

interface FoundShard extends Shard {
  readonly folder: string;
  readonly manifest: Manifest;
}

const BLOCKS_READ_AHEAD = 8;

async function findShards(folders: readonly string[], problems: Problem[]): Promise<FoundShard[]> {
  const found: FoundShard[] = [];
  for (const folder of folders) {
    const path = join(folder, FILES.shard);
    if (await exists(path)) {
      const manifest = await readManifest(path);
      found.push({ folder, manifest, ...readShard(String(manifest.shard)) });
    } else if (await hasCheckpoint(folder)) {
      problems.push({ source: folder, message: "is unfinished; run it again with --resume" });
    } else {
      problems.push({ source: folder, message: `is not a shard: it has no ${FILES.shard}` });
    }
  }
  return found;
}

/** The shards of the study that most of them belong to, once each. The rest are problems. */
function sortOut(
  found: readonly FoundShard[],
  record: RunRecord,
  count: number,
  problems: Problem[],
): FoundShard[] {
  const byIndex = new Map<number, FoundShard>();
  for (const shard of found) {
    const { folder, manifest, index } = shard;
    const { fingerprint, scenario } = manifest;
    const foreign =
      mismatch({ ...record.identity, fingerprint, scenario }, record.identity)?.reason ??
      (shard.count === count ? undefined : `is one of ${shard.count} shards, not of ${count}`);
    const twin = byIndex.get(index);
    if (foreign) problems.push({ source: folder, message: `is a foreign shard: it ${foreign}` });
    else if (twin) {
      problems.push({
        source: folder,
        message: `is a duplicate: shard ${index}/${count} is in ${twin.folder} too`,
      });
    } else byIndex.set(index, shard);
  }
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (index) => !byIndex.has(index),
  );
  if (missing.length > 0) {
    problems.push({
      message: `missing shards: ${listed(
        missing.map((index) => `${index}/${count}`),
        50,
      )}`,
    });
  }
  return [...byIndex.values()];
}

/** Joins the shards of a study into the results that one uninterrupted run would give. */
export async function merge(
  folders: readonly string[],
  options: MergeOptions = {},
): Promise<Results> {
  checkOptionNames(options, ...TASK_OPTIONS, ...OUTPUT_OPTIONS);
  if (!Array.isArray(folders)) throw new InputError("merge takes a list of folders");
  const problems: Problem[] = [];
  const found = await findShards(folders, problems);
  const studies = groupBy(found, ({ manifest, count }) => `${manifest.fingerprint} ${count}`);
  const leader = studies.sort((a, b) => b.length - a.length)[0]?.[0];
  if (!leader)
    throw new InputError(problems.length > 0 ? problems : "there are no shards to merge");
  const study = readStudy(leader.manifest.scenario);
  const record = new RunRecord(study);

  const blockIds = Array.from({ length: leader.count }, (): string[] => []);
  for (const [index, { id }] of dealBlocks(study, leader.count)) blockIds[index - 1]!.push(id);

  const saved = new SavedBlocks<BlockResult>();
  const out = options.out && (await realpath(options.out).catch(() => undefined));
  for (const shard of sortOut(found, record, leader.count, problems)) {
    const earlier = saved.identities.length;
    await saved.add(shard.folder);
    const report = (message: string): number => problems.push({ source: shard.folder, message });
    const expected = { ...record.identity, shard: shard.manifest.shard! };
    const stray = saved.identities
      .slice(earlier)
      .map((piece) => mismatch(piece, expected))
      .find(Boolean);
    if (stray)
      report(`holds a piece that ${stray.reason}; compute that shard afresh in another folder`);
    if (out === (await realpath(shard.folder))) report("is a shard, so it cannot be --out as well");
    if (!blockIds[shard.index - 1]!.every((id) => saved.has(id))) {
      report("has lost some blocks to damage; run that shard again with --resume");
    }
  }
  if (problems.length > 0) throw new InputError(problems);

  const source: BlockSource = { capacity: BLOCKS_READ_AHEAD, compute: ({ id }) => saved.read(id) };
  if (options.out === undefined) return deliver(study, source, options);
  return ResultFolder.use(options.out, async (folder) => {
    await folder.claim(options.force);
    return deliver(study, source, options, { folder, record });
  });
}
