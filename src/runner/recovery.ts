import { rm } from "node:fs/promises";
import { InputError } from "../base/errors.js";
import {
  CheckpointWriter,
  hasCheckpoint,
  type Identity,
  removeCheckpoint,
  SavedBlocks,
} from "../store/checkpoint.js";
import type { ResultFolder } from "../store/result-folder.js";
import type { BlockResult, BlockSource } from "./blocks.js";
import { refuseMismatch } from "./mismatch.js";
import type { OutputOptions, TaskOptions } from "./options.js";

const SLIGHT_WORK_MS = 30_000;

/** Readies the folder for a run, and returns the blocks that an interrupted one left in it. */
export async function recover(
  folder: ResultFolder,
  identity: Identity,
  { resume, force, onWarning }: OutputOptions & TaskOptions & { readonly resume?: boolean },
): Promise<SavedBlocks<BlockResult>> {
  const saved = new SavedBlocks<BlockResult>();
  if (resume && (await hasCheckpoint(folder.path))) await saved.add(folder.path);
  else await folder.claim(force);
  for (const stored of saved.identities) refuseMismatch(folder.path, stored, identity);
  for (const piece of saved.damaged) {
    onWarning?.(`${piece} is damaged; its blocks will be computed again`);
    await rm(piece);
  }
  return saved;
}

export interface Checkpointed {
  readonly folder: string;
  readonly identity: Identity;
  readonly saved: SavedBlocks<BlockResult>;
  readonly executor: BlockSource;
}

/** Gives `work` the saved blocks, and saves the rest as they finish. Whatever stops it, they stay. */
export async function withCheckpoint<T>(
  { folder, identity, saved, executor }: Checkpointed,
  work: (source: BlockSource) => Promise<T>,
): Promise<T> {
  const writer = await CheckpointWriter.start<BlockResult>(folder, identity);
  const started = Date.now();
  let isOpen = true;
  const source: BlockSource = {
    get capacity() {
      return executor.capacity;
    },
    isSaved: ({ id }) => saved.has(id),
    save: () => writer.save(),
    async compute(block, onPreparing) {
      if (saved.has(block.id)) return saved.read(block.id);
      const result = await executor.compute(block, onPreparing);
      if (isOpen) await writer.add(block.id, result);
      return result;
    },
  };
  try {
    return await work(source);
  } catch (error) {
    isOpen = false;
    await writer.salvage();
    // Bad input needs a changed scenario, which a checkpoint of a moment's work would only hinder.
    const isSlight = saved.identities.length === 0 && Date.now() - started < SLIGHT_WORK_MS;
    if (error instanceof InputError && isSlight) await removeCheckpoint(folder);
    throw error;
  } finally {
    isOpen = false;
    await writer.stop();
  }
}
