import { InputError } from "../base/errors.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type Study } from "../scenario/study.js";
import { allFinite } from "../statistics/tally.js";
import { writePartial } from "../store/files.js";
import { formatManifest } from "../store/manifest.js";
import { ResultFolder } from "../store/result-folder.js";
import { overflowError } from "../studies/summary.js";
import { type Block, blocksOf, inOrder } from "./blocks.js";
import type { BlockSource } from "./collect.js";
import { closing } from "./pool.js";
import type { TaskOptions } from "./options.js";
import { RunRecord } from "./record.js";
import { withCheckpoint } from "./recovery.js";
import { openExecutor, prepareFolder, RUN_OPTIONS, type RunOptions } from "./run.js";

const MOST_SHARDS = 100_000;

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface ShardOptions extends RunOptions {
  /** `i/n`: this is job i of n, with i from 1. */
  readonly shard: string;
  readonly out: string;
}

export function readShard(text: string): Shard {
  const [index = 0, count = 0] =
    /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  const message = `must be i/n, with i from 1 to n and n at most ${MOST_SHARDS} (got ${text})`;
  throw new InputError({ key: "shard", message });
}

/** Blocks are dealt round like cards, so that shards take equally long whatever the sweep. */
export function* dealBlocks(study: Study, count: number): Generator<[index: number, block: Block]> {
  let dealt = 0;
  for (const block of blocksOf(study)) yield [(dealt++ % count) + 1, block];
}

function* blocksOfShard(study: Study, shard: Shard): Generator<Block> {
  for (const [index, block] of dealBlocks(study, shard.count))
    if (index === shard.index) yield block;
}

async function computeShard(
  study: Study,
  shard: Shard,
  source: BlockSource,
  options: TaskOptions,
): Promise<void> {
  const progress = { done: 0, restored: 0, total: 0 };
  for (const { pathSteps } of blocksOfShard(study, shard)) progress.total += pathSteps;
  const compute = (block: Block): ReturnType<BlockSource["compute"]> => source.compute(block);
  const finished = inOrder(
    blocksOfShard(study, shard),
    compute,
    () => source.capacity,
    options.signal,
  );
  for await (const [block, { tallies }] of finished) {
    if (!allFinite(tallies)) throw overflowError(block.scenario.name);
    progress.done += block.pathSteps;
    if (source.isSaved?.(block)) progress.restored += block.pathSteps;
    options.onProgress?.({ ...progress });
  }
}

export async function runStudyShard(study: Study, options: ShardOptions): Promise<void> {
  const shard = readShard(options.shard);
  if (!options.out) throw new InputError({ key: "out", message: "is required for a shard" });
  if (study.scenarios.some(({ targetError }) => targetError !== undefined)) {
    const message =
      "cannot be used with shards, which do not see each other's paths; give a number of paths";
    throw new InputError({ key: "simulation.targetError", message });
  }
  await closing(await openExecutor(study, options), (executor) =>
    ResultFolder.use(options.out, async (folder) => {
      const record = new RunRecord(study, { shard: `${shard.index}/${shard.count}` });
      const saved = await prepareFolder(folder, record, options);
      await withCheckpoint(
        { folder, identity: record.identity, saved, executor },
        async (source, save) => {
          await computeShard(study, shard, source, options);
          await save();
          await writePartial(folder.file("shard"), formatManifest(record.manifest()));
          await folder.publish();
        },
      );
    }),
  );
}

/** Computes one shard of a study into `out`. `merge` joins the shards into the results. */
export async function runShard(scenario: ScenarioDocument, options: ShardOptions): Promise<void> {
  checkOptionNames(options, ...RUN_OPTIONS, "shard");
  return runStudyShard(readStudy(scenario, options), options);
}
