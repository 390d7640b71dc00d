import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { writeRows } from "./arrow-writer.js";
import { explainFileError, makeFolder, publish, refuseToOverwrite } from "./files.js";
import { FORMAT_VERSION } from "./manifest.js";
import { VERSION } from "./package.js";
import { withScenarioIndex } from "./scenario-index.js";

/** A pricing study gives rows for each scenario in turn. */
function indexed(rows: readonly object[]): readonly object[] {
  if (!rows.every((row): row is { scenario: string } => "scenario" in row)) return rows;
  return withScenarioIndex(rows, new Set(rows.map((row) => row.scenario)));
}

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
    await makeFolder(dirname(path));
    const provenance = { formatVersion: FORMAT_VERSION, hedgelabVersion: VERSION, scenario };
    writeRows(path, provenance, indexed(rows));
    await publish(path);
  } catch (error) {
    throw explainFileError(error, path);
  }
}
