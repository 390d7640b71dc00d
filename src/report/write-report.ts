import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Trace, TRACE_COLUMNS } from "../compiler/trace.js";
import type { Quantity } from "../scenario/fields.js";
import { readBatches, readRows } from "../store/arrow-reader.js";
import { exists, explainFileError, writeWhole } from "../store/files.js";
import { packageFile } from "../store/package.js";
import { readRun, type StoredRun } from "../store/read-results.js";
import { type FileRole, FILES } from "../store/result-folder.js";
import { pageHtml } from "./html.js";
import type { PageData } from "./page-data.js";
import { type Details, type FirstPath, pageData } from "./views.js";

/** A traced path is shown for this many scenario-frequency pairs. */
const MOST_TRACES = 40;

export interface ReportOptions {
  /** In place of the scenario's `report.toleranceBp`. */
  readonly toleranceBp?: Quantity;
  /** In place of the scenario's `report.riskAversion`. */
  readonly riskAversion?: Quantity;
}

/** Each batch of paths.arrow is one scenario at one frequency, path after path. */
async function readFirstPaths(path: string): Promise<FirstPath[]> {
  const paths: FirstPath[] = [];
  for await (const batch of readBatches(path)) {
    const end = batch.getChild("path")!.indexOf(1);
    const first = end < 0 ? batch : batch.slice(0, end);
    // A copy, so that the other paths need not stay in memory.
    const columns = TRACE_COLUMNS.map((name) => [
      name,
      (first.getChild(name)!.toArray() as Float64Array).slice(),
    ]);
    const labels = {
      scenario: first.getChild("scenario")!.get(0) as string,
      rebalanceSteps: first.getChild("rebalanceSteps")!.get(0) as number,
    };
    if (paths.push({ ...labels, ...(Object.fromEntries(columns) as Trace) }) === MOST_TRACES) break;
  }
  return paths;
}

async function readDetails(folder: string, isReplay: boolean): Promise<Details> {
  const read = async <Row>(
    role: FileRole,
    reader: (path: string) => Promise<Row[]> = readRows,
  ): Promise<Row[]> => {
    const path = join(folder, FILES[role]);
    return (await exists(path)) ? reader(path) : [];
  };
  return {
    histograms: await read("histograms"),
    firstPaths: await read("paths", readFirstPaths),
    windows: isReplay ? await read("errors") : [],
    simulated: await read("simulated"),
  };
}

export async function readPageData(folder: string, run: StoredRun): Promise<PageData> {
  return pageData(run, await readDetails(folder, run.manifest.replay !== undefined));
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
