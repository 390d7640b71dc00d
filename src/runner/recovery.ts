import { rm } from "node:fs/promises";
import { InputError } from "../base/errors.js";
import { show } from "../scenario/findings.js";
import { flatten, isWithin, type Mapping } from "../scenario/keys.js";
import {
  CheckpointWriter,
  type Identity,
  removeCheckpoint,
  SavedBlocks,
} from "../store/checkpoint.js";
import type { ResultFolder } from "../store/result-folder.js";
import type { BlockResult, Executor } from "./blocks.js";
import type { BlockSource } from "./collect.js";
import { drewSamePaths } from "./fingerprints.js";
import type { TaskOptions } from "./options.js";

const DIFFERENCES_SHOWN = 3;
const SLIGHT_WORK_MS = 30_000;

/** The first keys in which a stored scenario differs from the present one. */
function describeDifferences(stored: object | undefined, present: object): string {
  if (!stored) return "";
  const [was, is] = [stored, present].map((document) => new Map(flatten(document as Mapping)));
  const differences = [...new Set([...was!.keys(), ...is!.keys()])]
    .filter((key) => key !== "name" && !isWithin(key, "report"))
    .filter((key) => JSON.stringify(was!.get(key)) !== JSON.stringify(is!.get(key)))
    .map(
      (key) =>
        `${key} is ${show(was!.get(key) ?? null)} there and ${show(is!.get(key) ?? null)} here`,
    );
  return differences.length > 0 ? ` (${differences.slice(0, DIFFERENCES_SHOWN).join("; ")})` : "";
}

/** Why stored work cannot count towards this run, if it cannot. */
export function mismatch(stored: Identity, own: Identity): string | undefined {
  if (stored.fingerprint !== own.fingerprint) {
    return `is from another scenario${describeDifferences(stored.scenario, own.scenario!)}`;
  }
  if (!drewSamePaths(stored)) {
    return `is from a kernel that draws different numbers (${stored.kernel}; this one is ${own.kernel})`;
  }
  if (stored.shard !== own.shard) {
    const part = ({ shard }: Identity): string => (shard ? `shard ${shard}` : "the whole study");
    return `is for ${part(stored)}, not for ${part(own)}`;
  }
  return undefined;
}

export function refuseMismatch(folder: ResultFolder, stored: Identity, own: Identity): void {
  const why = mismatch(stored, own);
  if (!why) return;
  const message = `cannot be resumed: its work ${why}. Pass --force without --resume to start again`;
  throw new InputError({ source: folder.path, message });
}

/** The blocks that an interrupted run of the same study left in the folder. */
export async function recover(
  folder: ResultFolder,
  identity: Identity,
  { onWarning }: TaskOptions,
): Promise<SavedBlocks<BlockResult>> {
  const saved = await new SavedBlocks<BlockResult>().add(folder.path);
  for (const stored of saved.identities) refuseMismatch(folder, stored, identity);
  for (const piece of saved.damaged) {
    onWarning?.(`${piece} is damaged; its blocks will be computed again`);
    await rm(piece);
  }
  return saved;
}

export interface Checkpointed {
  readonly folder: ResultFolder;
  readonly identity: Identity;
  readonly saved: SavedBlocks<BlockResult>;
  readonly executor: Executor;
}

/** Gives `work` blocks that are saved as they finish. Whatever stops it, they are kept. */
export async function withCheckpoint<T>(
  { folder, identity, saved, executor }: Checkpointed,
  work: (source: BlockSource, save: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const writer = await CheckpointWriter.start<BlockResult>(folder.path, identity);
  const started = Date.now();
  let isOpen = true;
  const source: BlockSource = {
    get capacity() {
      return executor.capacity;
    },
    isSaved: ({ id }) => saved.has(id),
    async compute(block) {
      if (saved.has(block.id)) return saved.read(block.id);
      const result = await executor.compute(block);
      if (isOpen) await writer.add(block.id, result);
      return result;
    },
  };
  try {
    return await work(source, () => writer.save());
  } catch (error) {
    isOpen = false;
    await writer.salvage();
    // Bad input needs a changed scenario, which a checkpoint of a moment's work would only hinder.
    const isSlight = saved.identities.length === 0 && Date.now() - started < SLIGHT_WORK_MS;
    if (error instanceof InputError && isSlight) await removeCheckpoint(folder.path);
    throw error;
  } finally {
    isOpen = false;
    await writer.stop();
  }
}
