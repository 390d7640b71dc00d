import { InputError } from "../base/errors.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import type { ReplaySource } from "../studies/windows.js";
import { readBytes } from "./files.js";

/** Of every file that a run writes. A change that an older reader would misread must raise it. */
export const FORMAT_VERSION = 1;

/** What produced a file. It holds no clock or machine, so equal runs give equal files. */
export interface Provenance {
  readonly formatVersion: number;
  readonly hedgelabVersion: string;
  /** In a run's files. It changes whenever the same scenario would give different numbers. */
  readonly kernel?: string;
  /** With overrides applied and defaults filled in. It runs again as it is. */
  readonly scenario: ScenarioDocument;
}

/** The contents of run.json, or of a shard's shard.json. */
export interface Manifest extends Required<Provenance> {
  /** Of the scenarios' keys. With `kernel`, it says whether two runs compute the same blocks. */
  readonly fingerprint: string;
  readonly seed: number | string;
  readonly nodeVersion: string;
  readonly timing: { readonly started: string; readonly seconds: number };
  /** `i/n`, in shard.json. */
  readonly shard?: string;
  readonly replay?: ReplaySource;
}

export function checkFormatVersion(version: unknown, source: string): void {
  if (Number(version) === FORMAT_VERSION) return;
  const message =
    Number(version) > FORMAT_VERSION
      ? `has format version ${Number(version)}, and this hedgelab reads ${FORMAT_VERSION}; upgrade it`
      : "was not written by hedgelab, or is damaged: it has no format version";
  throw new InputError({ source, message });
}

export function formatManifest(manifest: Manifest): string {
  const pretty = JSON.stringify(manifest, null, 2);
  // A large book must stay within the size limit of a scenario file, to run again.
  return `${pretty.length > 2 ** 20 ? JSON.stringify(manifest) : pretty}\n`;
}

export async function readManifest(path: string): Promise<Manifest> {
  const text = new TextDecoder().decode(await readBytes(path));
  let manifest: Manifest | undefined;
  try {
    manifest = JSON.parse(text) as Manifest;
  } catch {
    throw new InputError({ source: path, message: "is damaged: it is not valid JSON" });
  }
  checkFormatVersion(manifest?.formatVersion, path);
  return manifest;
}
