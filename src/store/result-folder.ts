import { readdir, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { hasCheckpoint, removeCheckpoint } from "./checkpoint.js";
import { ANY_PARTIAL, exists, explainFileError, makeFolder, PARTIAL, publish } from "./files.js";
import { type Lock, lockFolder } from "./lock.js";

/** Everything that a run may write, in the order in which it is published. */
export const FILES = {
  errors: "errors.arrow",
  paths: "paths.arrow",
  histograms: "histograms.arrow",
  profile: "profile.arrow",
  batches: "batches.arrow",
  simulated: "simulated.arrow",
  csv: "summary.csv",
  summary: "summary.arrow",
  shard: "shard.json",
  /** A run is complete exactly when this is there. */
  manifest: "run.json",
  report: "report.html",
} as const;
export type FileRole = keyof typeof FILES;

/** On their own, files of these names are more likely someone else's. */
const COMMON_NAMES: readonly string[] = [FILES.csv, FILES.report];

/** Names that Windows keeps for devices, whatever follows a dot. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
const LONGEST_NAME = 60;

/** A scenario's name as one harmless folder name, the same on every system. */
export function defaultFolder(name: string, suffix = ""): string {
  const short = [...name].slice(0, LONGEST_NAME).join("");
  const safe = short.replace(/[/\\<>:"|?*\p{Cc}]/gu, "_").replace(/^[. ]|[. ]$/g, "_") + suffix;
  return join("results", DEVICE.test(safe) ? `_${safe}` : safe);
}

/** A checkpoint beside the results is that of a later run, which was to replace them. */
export async function isFinished(folder: string): Promise<boolean> {
  return (await exists(join(folder, FILES.manifest))) && !(await hasCheckpoint(folder));
}

/** A run's folder, held for as long as the run writes to it. */
export class ResultFolder {
  private constructor(
    readonly path: string,
    private readonly lock: Lock,
  ) {}

  /** Runs `work` with the folder to itself. A failure leaves no partial file behind. */
  static async use<T>(path: string, work: (folder: ResultFolder) => Promise<T>): Promise<T> {
    try {
      const created = await makeFolder(path);
      const folder = new ResultFolder(path, await lockFolder(path));
      try {
        await folder.#removeLeftovers();
        return await work(folder);
      } finally {
        await folder.#remove(PARTIAL);
        await folder.lock.release();
        if (created) await rmdir(path).catch(() => undefined);
      }
    } catch (error) {
      throw explainFileError(error, path);
    }
  }

  file(role: FileRole): string {
    return join(this.path, FILES[role]);
  }

  /**
   * Checks that a new run may use the folder. With `force`, an earlier run's results stay until
   * `publish` replaces them, so a run that fails has cost nothing.
   */
  async claim(force: boolean | undefined): Promise<void> {
    const present = await readdir(this.path);
    const taken = Object.values(FILES).filter((name) => present.includes(name));
    const isBegun = await hasCheckpoint(this.path);
    const refuse = (message: string): never => {
      throw new InputError({ source: this.path, message });
    };
    if (taken.length > 0 && !isBegun && taken.every((name) => COMMON_NAMES.includes(name))) {
      refuse(`has a ${taken[0]} that belongs to no run; move it, or choose another --out`);
    }
    if (force) return removeCheckpoint(this.path);
    if (isBegun && !taken.includes(FILES.shard)) {
      refuse("holds an unfinished run; pass --resume to go on with it, or --force to start again");
    }
    if (taken.length > 0)
      refuse("holds results already; pass --force to replace them, or choose another --out");
  }

  /** Removes any earlier results, and gives every partial file its real name, the manifest last. */
  async publish(): Promise<void> {
    await this.lock.verify();
    await this.#remove("");
    for (const name of Object.values(FILES)) {
      const path = join(this.path, name);
      if (await exists(path + PARTIAL)) await publish(path);
    }
  }

  /** The partial files of runs that were killed. */
  async #removeLeftovers(): Promise<void> {
    const own: readonly string[] = Object.values(FILES);
    for (const name of await readdir(this.path)) {
      const isLeftover = ANY_PARTIAL.test(name) && own.includes(name.replace(ANY_PARTIAL, ""));
      if (isLeftover) await rm(join(this.path, name), { force: true });
    }
  }

  /** In reverse, so that what is left at any moment does not look complete. */
  async #remove(ending: string): Promise<void> {
    for (const name of Object.values(FILES).reverse()) {
      await rm(join(this.path, name + ending), { force: true });
    }
  }
}
