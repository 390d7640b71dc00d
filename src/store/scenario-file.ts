import { mkdir, readFile } from "node:fs/promises";
import { basename, dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { LIMITS } from "../scenario/limits.js";
import { parseScenarioFile } from "../scenario/parse-file.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { explainFileError, readBytes, refuseToOverwrite, writeWhole } from "./files.js";
import { packageFile } from "./package.js";

/**
 * Reads a YAML or JSON scenario, or a run's run.json, into a plain object. It is validated when it
 * is used, and problems then name this file and their line.
 */
export async function loadScenario(file: string): Promise<ScenarioDocument> {
  const bytes = await readBytes(file, LIMITS.fileBytes);
  return parseScenarioFile(bytes, file, basename(file, extname(file)));
}

/** Writes a scenario's YAML under a line that gives editors its schema; as JSON if the name says so. */
export async function saveScenario(file: string, yaml: string, force?: boolean): Promise<void> {
  await refuseToOverwrite(file, force);
  const $schema = pathToFileURL(packageFile("dist/scenario.schema.json")).href;
  let text = `# yaml-language-server: $schema=${$schema}\n${yaml}`;
  if (extname(file).toLowerCase() === ".json") {
    const document = parseScenarioFile(Buffer.from(yaml), file, basename(file, extname(file)));
    text = `${JSON.stringify({ $schema, ...document }, null, 2)}\n`;
  }
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeWhole(file, text);
  } catch (error) {
    throw explainFileError(error, file);
  }
}

export function starterScenario(): Promise<string> {
  return readFile(packageFile("scenarios/baseline.yaml"), "utf8");
}
