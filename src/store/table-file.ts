import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { writeRows } from "./arrow-writer.js";
import { explainFileError, publish, refuseToOverwrite } from "./files.js";
import { FORMAT_VERSION } from "./manifest.js";
import { VERSION } from "./package.js";

/** Writes the rows of a pricing study as one Arrow file. */
export async function saveTable(
  path: string,
  rows: readonly object[],
  scenario: ScenarioDocument,
  force?: boolean,
): Promise<void> {
  if (/\.(csv|json|xlsx?|txt|ya?ml|parquet)$/i.test(path)) {
    throw new InputError({ source: path, message: "would hold an Arrow table; name it .arrow" });
  }
  await refuseToOverwrite(path, force);
  try {
    await mkdir(dirname(path), { recursive: true });
    writeRows(path, { formatVersion: FORMAT_VERSION, hedgelabVersion: VERSION, scenario }, rows);
    await publish(path);
  } catch (error) {
    throw explainFileError(error, path);
  }
}
