import { readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { exists, explainFileError, makeFolder, refuseToOverwrite, writeWhole } from "./files.js";
import { packageFile } from "./package.js";
import { saveScenario } from "./scenario-file.js";

const shipped = (name: string): string => packageFile(`scenarios/${name}`);

/** A template's tables lie in a folder of its name. */
async function tablesOf(template: string): Promise<string[]> {
  if (!(await exists(shipped(template)))) return [];
  return (await readdir(shipped(template))).sort().map((name) => `${template}/${name}`);
}

/** Copies a shipped scenario to `file`, with its tables beside it. Returns all that it wrote. */
export async function writeTemplate(
  template: string,
  file: string,
  force?: boolean,
): Promise<string[]> {
  const yaml = await readFile(shipped(`${template}.yaml`), "utf8");
  const tables = (await tablesOf(template)).map((name) => ({
    name,
    path: join(dirname(file), name),
  }));
  const written = [file, ...tables.map(({ path }) => path)];
  for (const path of written) await refuseToOverwrite(path, force);

  await saveScenario(file, yaml, force);
  for (const { name, path } of tables) {
    await makeFolder(dirname(path)).catch((error: unknown) => {
      throw explainFileError(error, path);
    });
    await writeWhole(path, [await readFile(shipped(name))]);
  }
  return written;
}
