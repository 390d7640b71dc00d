import { createHash } from "node:crypto";
import { mkdir, open, readdir, readFile, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { ANY_PARTIAL, writeWhole } from "./files.js";
import { checkFormatVersion, FORMAT_VERSION } from "./manifest.js";

const FOLDER = "checkpoint";
const PIECE = /^\d+\.piece$/;
const SAVE_EVERY_MS = 1000;
const SAVE_AT_BYTES = 4 * 2 ** 20;
const DIGEST_BYTES = 32;
const LENGTH_BYTES = 4;

/** Whose blocks these are. Every piece says it, so any piece may be lost. */
export interface Identity {
  readonly fingerprint: string;
  readonly kernel: string;
  /** A few of that kernel's numbers, by which a later one knows whether it draws the same paths. */
  readonly sample?: readonly number[];
  readonly shard: string | null;
  /** In the first piece only, to explain a mismatch. */
  readonly scenario?: object;
}

interface Header extends Identity {
  readonly formatVersion: number;
  readonly blocks: readonly (readonly [id: string, bytes: number])[];
}

interface Place {
  readonly path: string;
  readonly offset: number;
  readonly bytes: number;
}

function digest(chunks: readonly Uint8Array[]): Buffer {
  return chunks.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest();
}

async function pieceNames(folder: string): Promise<string[]> {
  const names = await readdir(join(folder, FOLDER)).catch(() => []);
  return names.filter((name) => PIECE.test(name.replace(ANY_PARTIAL, ""))).sort();
}

export async function hasCheckpoint(folder: string): Promise<boolean> {
  return (await pieceNames(folder)).length > 0;
}

/** Leaves alone whatever else someone has put there. */
export async function removeCheckpoint(folder: string): Promise<void> {
  for (const name of await pieceNames(folder)) await rm(join(folder, FOLDER, name));
  await rmdir(join(folder, FOLDER)).catch(() => undefined);
}

/**
 * The finished blocks in a folder. They lie in pieces of about a second's work:
 * SHA-256 of the rest │ length of the header │ header, as JSON │ each block, in V8's serial format.
 */
export class SavedBlocks<Block> {
  readonly identities: Identity[] = [];
  /** The pieces that failed their checksum. Their blocks are simply missing. */
  readonly damaged: string[] = [];
  readonly #places = new Map<string, Place>();

  async add(folder: string): Promise<this> {
    for (const name of await pieceNames(folder)) {
      if (PIECE.test(name)) await this.#index(join(folder, FOLDER, name));
    }
    return this;
  }

  has(id: string): boolean {
    return this.#places.has(id);
  }

  async read(id: string): Promise<Block> {
    const { path, offset, bytes } = this.#places.get(id)!;
    const file = await open(path);
    try {
      return deserialize((await file.read(Buffer.alloc(bytes), 0, bytes, offset)).buffer) as Block;
    } finally {
      await file.close();
    }
  }

  async #index(path: string): Promise<void> {
    const piece = await readFile(path);
    if (!digest([piece.subarray(DIGEST_BYTES)]).equals(piece.subarray(0, DIGEST_BYTES))) {
      this.damaged.push(path);
      return;
    }
    const start = DIGEST_BYTES + LENGTH_BYTES;
    let offset = start + piece.readUInt32LE(DIGEST_BYTES);
    const header = JSON.parse(piece.toString("utf8", start, offset)) as Header;
    checkFormatVersion(header.formatVersion, path);
    const { blocks, ...identity } = header;
    this.identities.push(identity);
    for (const [id, bytes] of blocks) {
      this.#places.set(id, { path, offset, bytes });
      offset += bytes;
    }
  }
}

/** Saves finished blocks durably, in the background. */
export class CheckpointWriter<Block> {
  #waiting: [id: string, bytes: Uint8Array][] = [];
  #waitingBytes = 0;
  #saving: Promise<void> = Promise.resolve();
  #nextPiece = 0;
  #timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly folder: string,
    private identity: Identity,
  ) {}

  static async start<Block>(folder: string, identity: Identity): Promise<CheckpointWriter<Block>> {
    const writer = new CheckpointWriter<Block>(folder, identity);
    writer.#nextPiece = parseInt((await pieceNames(folder)).at(-1) ?? "-1", 10) + 1;
    await mkdir(join(folder, FOLDER), { recursive: true });
    await writer.#write([]);
    writer.identity = { ...identity, scenario: undefined };
    return writer;
  }

  /** Waits for the piece before, so it fails if that did, and a slow disk slows the run. */
  async add(id: string, block: Block): Promise<void> {
    const earlier = this.#saving;
    const bytes = serialize(block);
    this.#waiting.push([id, bytes]);
    this.#waitingBytes += bytes.length;
    this.#timer ??= setTimeout(() => this.#saveSoon(), SAVE_EVERY_MS);
    if (this.#waitingBytes >= SAVE_AT_BYTES) this.#saveSoon();
    await earlier;
  }

  /** Saves what is waiting. If that fails, or an earlier piece did, the blocks wait again. */
  save(): Promise<void> {
    const blocks = this.#takeWaiting();
    this.#saving = this.#saving
      .then(() => (blocks.length > 0 ? this.#write(blocks) : undefined))
      .catch((error: unknown) => {
        this.#waiting.unshift(...blocks);
        throw error;
      });
    return this.#saving;
  }

  /** After a failure: saves as much of what is waiting as the disk will take. */
  async salvage(): Promise<void> {
    await this.#saving.catch(() => undefined);
    const blocks = this.#takeWaiting();
    for (let count = blocks.length; count > 0; count >>= 1) {
      try {
        return await this.#write(blocks.slice(0, count));
      } catch {
        // Half as many may fit.
      }
    }
  }

  /** Forgets what is waiting, because the results are complete. */
  async stop(): Promise<void> {
    this.#takeWaiting();
    await this.#saving.catch(() => undefined);
  }

  #saveSoon(): void {
    // A failure surfaces at the next `add` or `save`.
    this.save().catch(() => undefined);
  }

  #takeWaiting(): [string, Uint8Array][] {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#waitingBytes = 0;
    return this.#waiting.splice(0);
  }

  async #write(blocks: readonly [string, Uint8Array][]): Promise<void> {
    const sizes = blocks.map(([id, bytes]) => [id, bytes.length] as const);
    const header: Header = { formatVersion: FORMAT_VERSION, ...this.identity, blocks: sizes };
    const json = Buffer.from(JSON.stringify(header));
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(json.length);
    const body = [length, json, ...blocks.map(([, bytes]) => bytes)];
    const path = join(this.folder, FOLDER, `${String(this.#nextPiece++).padStart(8, "0")}.piece`);
    await writeWhole(path, [digest(body), ...body]);
  }
}
