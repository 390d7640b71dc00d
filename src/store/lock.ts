import { randomUUID } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, RunError } from "../base/errors.js";
import { errorCode, exists } from "./files.js";

const PREFIX = ".hedgelab-lock-";
const HEARTBEAT_MS = 1000;
/** A run on another machine is dead once its lock has not been touched for this long. */
const SILENCE_MS = 15_000;
const ATTEMPTS = 3;

interface Owner {
  /** Process ids mean something only within one machine and one container. */
  readonly machine: string;
  readonly pid: number;
  readonly birth: string | undefined;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** On Linux, when a process started: it tells a reused id, or a zombie, from the owner. */
function birthOf(pid: number): string | undefined {
  const fields = attempt(() =>
    readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" "),
  );
  return fields && (fields[0] === "Z" ? "dead" : fields[19]);
}

function thisProcess(): Owner {
  const machine = `${hostname()} ${attempt(() => readlinkSync("/proc/self/ns/pid")) ?? ""}`;
  return { machine, pid: process.pid, birth: birthOf(process.pid) };
}

function isRunningHere({ pid, birth }: Owner): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  return (birthOf(pid) ?? birth) === birth;
}

/** Watches for a heartbeat, since the clocks of two machines cannot be compared. */
async function isBeating(path: string): Promise<boolean> {
  const touched = (): Promise<number | undefined> =>
    stat(path).then(
      ({ mtimeMs }) => mtimeMs,
      () => undefined,
    );
  const first = await touched();
  for (let waited = 0; first !== undefined && waited < SILENCE_MS; waited += HEARTBEAT_MS / 4) {
    await sleep(HEARTBEAT_MS / 4);
    const now = await touched();
    if (now !== first) return now !== undefined;
  }
  return false;
}

/** Removes the locks of dead runs, and describes a live one if there is any. */
async function liveRival(folder: string, own: string): Promise<string | undefined> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (!name.startsWith(PREFIX) || path === own) continue;
    const text = await readFile(path, "utf8").catch(() => "");
    const owner = attempt(() => JSON.parse(text) as Owner);
    const isLocal = owner?.machine === thisProcess().machine;
    if (isLocal ? isRunningHere(owner) : await isBeating(path)) {
      return owner ? `process ${owner.pid} on ${owner.machine.split(" ")[0]}` : "another process";
    }
    await rm(path, { force: true });
  }
  return undefined;
}

export interface Lock {
  /** Throws if another machine has taken this run for dead and moved in. */
  verify(): Promise<void>;
  release(): Promise<void>;
}

/**
 * Each contender leaves a file of its own and then looks for the others', so two can never both
 * find themselves alone, and removing a dead run's file cannot remove a live one's.
 */
export async function lockFolder(folder: string): Promise<Lock> {
  const own = join(folder, PREFIX + randomUUID());
  for (let tries = 1; ; tries++) {
    await writeFile(own, JSON.stringify(thisProcess())).catch(async (error: unknown) => {
      await rm(own, { force: true });
      throw error;
    });
    const touch = (): void => void utimes(own, new Date(), new Date()).catch(() => undefined);
    const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
    const release = async (): Promise<void> => {
      clearInterval(heartbeat);
      await rm(own, { force: true });
    };
    const verify = async (): Promise<void> => {
      if (!(await exists(own)))
        throw new RunError(`${folder}: another run has taken over the folder`);
    };

    const rival = await liveRival(folder, own);
    if (!rival) return { verify, release };
    await release();
    if (tries === ATTEMPTS)
      throw new InputError({ source: folder, message: `is in use by another run (${rival})` });
    // Two that arrived together have both stepped back, and now return at different times.
    await sleep(Math.random() * 100);
  }
}
