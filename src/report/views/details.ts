// The rows that only the page's charts need, read from a run's other files.
import { join } from "node:path";
import { type Trace, TRACE_COLUMNS } from "../../compiler/trace.js";
import { readBatches, readRows } from "../../store/arrow-reader.js";
import { exists } from "../../store/files.js";
import { type FileRole, FILES } from "../../store/result-folder.js";
import type { HistogramRow } from "../../studies/histograms.js";
import type { SummaryRow } from "../../studies/summary.js";
import type { WindowRow } from "../../studies/windows.js";

/** A traced path is shown for this many scenario-frequency pairs. */
const MOST_TRACES = 40;

/** The first traced path of one scenario at one frequency. */
export interface FirstPath extends Trace {
  readonly scenario: string;
  readonly rebalanceSteps: number;
}

/** Any list may be empty. */
export interface Details {
  readonly histograms: readonly HistogramRow[];
  readonly firstPaths: readonly FirstPath[];
  readonly windows: readonly WindowRow[];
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

export async function readDetails(
  folder: string,
  isReplay: boolean,
): Promise<Details & { readonly simulated?: readonly SummaryRow[] }> {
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
    simulated: isReplay ? await read("simulated") : undefined,
  };
}
