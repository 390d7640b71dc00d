import { InputError } from "../base/errors.js";
import { checkOptionNames } from "../scenario/options.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type Study } from "../scenario/study.js";
import { writePartial } from "../store/files.js";
import { formatManifest } from "../store/manifest.js";
import { type Block, blocksOf } from "./blocks.js";
import { feed } from "./feed.js";
import { RUN_OPTIONS, type RunOptions, travel } from "./run.js";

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

export async function runStudyShard(study: Study, options: ShardOptions): Promise<void> {
  const shard = readShard(options.shard);
  if (!options.out) throw new InputError({ key: "out", message: "is required for a shard" });
  if (study.scenarios.some(({ targetError }) => targetError !== undefined)) {
    const message =
      "cannot be used with shards, which do not see each other's paths; give a number of paths";
    throw new InputError({ key: "simulation.targetError", message });
  }
  let pathSteps = 0;
  for (const block of blocksOfShard(study, shard)) pathSteps += block.pathSteps;
  const name = `${shard.index}/${shard.count}`;
  await travel(study, { ...options, shard: name }, async (source, destination) => {
    const { folder, record } = destination!;
    await feed({ blocks: blocksOfShard(study, shard), pathSteps }, source, options);
    await source.save!();
    await writePartial(folder.file("shard"), formatManifest(record.manifest()));
    await folder.publish();
  });
}

/** Computes one shard of a study into `out`. `merge` joins the shards into the results. */
export async function runShard(scenario: ScenarioDocument, options: ShardOptions): Promise<void> {
  checkOptionNames(options, ...RUN_OPTIONS, "shard");
  return runStudyShard(readStudy(scenario, options), options);
}
