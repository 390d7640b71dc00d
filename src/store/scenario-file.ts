import { basename, dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../base/errors.js";
import { child, isMapping } from "../scenario/keys.js";
import { LIMITS } from "../scenario/limits.js";
import { rememberOrigins } from "../scenario/origins.js";
import type { Overrides } from "../scenario/overrides.js";
import { parseScenarioFile } from "../scenario/parse-file.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { explainFileError, makeFolder, readBytes, refuseToOverwrite, writeWhole } from "./files.js";
import { inlineFiles } from "./inline-files.js";
import { packageFile } from "./package.js";

/** A run.json holds every table that its scenario named, so it may outgrow a file that is typed. */
const LARGEST_RUN_FILE = 256 * 2 ** 20;
const OPENS_LIKE_RUN_FILE = /^\s*\{\s*"formatVersion"/;

/**
 * Reads a YAML or JSON scenario, or a run's run.json, into a plain object, with the quotes, fixings,
 * holidays and books that it names by file. It is validated when it is used, and problems then name
 * the file and line that they come from.
 */
export async function loadScenario(file: string): Promise<ScenarioDocument> {
  return loadWithOverrides(file, {});
}

/** Also replaces each file name in `set` by what that file holds. */
export async function loadWithOverrides(file: string, set: Overrides): Promise<ScenarioDocument> {
  const bytes = await readBytes(file, LIMITS.fileBytes);
  const isLargeRun =
    bytes.length > LIMITS.fileBytes &&
    OPENS_LIKE_RUN_FILE.test(String.fromCharCode(...bytes.subarray(0, 64)));
  const document = isLargeRun
    ? await loadLargeRun(file)
    : parseScenarioFile(bytes, file, basename(file, extname(file)));
  await inlineFiles(document, dirname(file), set);
  return document;
}

/** As plain JSON, which is quick at any size but tells no lines. */
async function loadLargeRun(source: string): Promise<ScenarioDocument> {
  const text = new TextDecoder().decode(await readBytes(source, LARGEST_RUN_FILE));
  let scenario: unknown;
  try {
    scenario = child(JSON.parse(text), "scenario");
  } catch {
    scenario = undefined;
  }
  if (!isMapping(scenario)) {
    const message = `is over the limit of ${LIMITS.fileBytes} bytes, and is not a whole run.json`;
    throw new InputError({ source, message });
  }
  return rememberOrigins(scenario as ScenarioDocument, { source, lines: new Map() });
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
    await makeFolder(dirname(file));
    await writeWhole(file, text);
  } catch (error) {
    throw explainFileError(error, file);
  }
}
