import { randomUUID } from "node:crypto";
import {
  access,
  constants,
  mkdir,
  open,
  readFile,
  rename,
  rm,
  stat,
  writeFile,
} from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError, RunError } from "../base/errors.js";

/** The ending of a file that is still being written. No other process uses the same one. */
export const PARTIAL = `.${randomUUID().slice(0, 8)}.partial`;
export const ANY_PARTIAL = /\.[\da-f]{8}\.partial$/;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "a file stands where a folder is needed",
  EEXIST: "a file stands where a folder is needed",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
};
const OUT_OF_SPACE = ["ENOSPC", "EDQUOT", "EFBIG"];

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code);
}

/** A failure of the file system in plain words. Any other error is returned as it is. */
export function explainFileError(error: unknown, path: string): unknown {
  const code = errorCode(error);
  if (OUT_OF_SPACE.includes(code)) return new RunError(`${path}: the disk is full (${code})`);
  const cause = CAUSES[code];
  return cause ? new InputError({ source: path, message: cause }) : error;
}

export async function exists(path: string): Promise<boolean> {
  return stat(path).then(
    () => true,
    () => false,
  );
}

/** Makes a folder and its parents, and says whether it had to. */
export async function makeFolder(path: string): Promise<boolean> {
  try {
    return (await mkdir(path, { recursive: true })) !== undefined;
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    // Node gives this code for a read-only mount too. The nearest folder that exists tells the cause.
    let parent = resolve(path);
    while (parent !== dirname(parent) && !(await exists(parent))) parent = dirname(parent);
    await access(parent, constants.W_OK);
    throw error;
  }
}

/** With a limit, reads just past it, so that an endless stream is refused like a large file. */
export async function readBytes(path: string, limit?: number): Promise<Uint8Array> {
  try {
    if (limit === undefined) return await readFile(path);
    const chunks = await (await open(path)).createReadStream({ end: limit }).toArray();
    return Buffer.concat(chunks as Buffer[]);
  } catch (error) {
    throw explainFileError(error, path);
  }
}

type Contents = string | Iterable<string | Uint8Array>;

async function flush(path: string, contents?: Contents): Promise<void> {
  const file = await open(path, contents ? "w" : "r");
  try {
    if (contents) await writeFile(file, contents);
    await file.sync();
  } finally {
    await file.close();
  }
}

export function writePartial(path: string, contents: Contents): Promise<void> {
  return flush(path + PARTIAL, contents);
}

/** Gives a finished partial file its real name, for good. */
export async function publish(path: string): Promise<void> {
  await rename(path + PARTIAL, path);
  // Windows cannot flush a folder, and does not need to.
  await flush(dirname(path)).catch(() => undefined);
}

/** After any crash, the file is either whole or not there. */
export async function writeWhole(path: string, contents: Contents): Promise<void> {
  try {
    await writePartial(path, contents);
    await publish(path);
  } finally {
    await rm(path + PARTIAL, { force: true });
  }
}

export async function refuseToOverwrite(path: string, force: boolean | undefined): Promise<void> {
  if (force || !(await exists(path))) return;
  throw new InputError({ source: path, message: "exists already; pass --force to replace it" });
}
