// The report's own charts, as files.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { run, type ScenarioDocument } from "../../src/index.js";
import { type Chart, drawCard } from "../../src/report/browser/charts/chart.js";
import type { PageData } from "../../src/report/page-data.js";
import { readPageData } from "../../src/report/views/page.js";
import { readRun } from "../../src/store/read-results.js";

/** Runs a scenario, and gives what its report is drawn from. */
export async function reportData(scenario: ScenarioDocument): Promise<PageData> {
  const out = await mkdtemp(join(tmpdir(), "hedgelab-paper-"));
  try {
    await run(scenario, { out, set: { "output.errors": false } });
    return await readPageData(out, await readRun(out));
  } finally {
    await rm(out, { recursive: true });
  }
}

export async function saveCharts(
  path: string,
  charts: readonly Chart[],
  source: string,
): Promise<void> {
  const svg = drawCard(parseHTML("<html></html>").document, charts, source);
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  const text = svg.outerHTML
    // A hundredth of a pixel is plenty.
    .replace(/ (d|transform)="[^"]*"/g, (found) => found.replace(/(\.\d\d)\d+/g, "$1"));
  await writeFile(path, `${text}\n`);
}
