import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Quantity } from "../scenario/fields.js";
import { explainFileError, writeWhole } from "../store/files.js";
import { packageFile } from "../store/package.js";
import { readRun, type StoredRun } from "../store/read-results.js";
import { FILES } from "../store/result-folder.js";
import { pageHtml } from "./html.js";
import { readPageData } from "./views/page.js";

export interface ReportOptions {
  /** In place of the scenario's `report.toleranceBp`. */
  readonly toleranceBp?: Quantity;
  /** In place of the scenario's `report.riskAversion`. */
  readonly riskAversion?: Quantity;
}

export async function writeReport(folder: string, run: StoredRun): Promise<string> {
  const data = await readPageData(folder, run);
  const script = await readFile(packageFile("dist/report/page.js"), "utf8");
  const path = join(folder, FILES.report);
  await writeWhole(path, pageHtml(data, script)).catch((error: unknown) => {
    throw explainFileError(error, path);
  });
  return path;
}

/** Draws a finished run's report.html again from its files, and returns its path. */
export async function report(folder: string, options: ReportOptions = {}): Promise<string> {
  const set = {
    "report.toleranceBp": options.toleranceBp,
    "report.riskAversion": options.riskAversion,
  };
  return writeReport(folder, await readRun(folder, set));
}
