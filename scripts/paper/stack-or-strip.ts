// Draws the README's first picture.
import { loadScenario } from "../../src/index.js";
import { casesChart } from "../../src/report/browser/charts/cases.js";
import { VARIANCE_LEFT } from "../../src/report/browser/charts/measures.js";
import { rebalanced } from "../../src/report/text/names.js";
import { reportData, saveCharts } from "./report-charts.js";

const SCENARIO = "scenarios/stack-or-strip.yaml";

export async function drawStackOrStrip(path: string): Promise<void> {
  const { overview, scenarios } = await reportData(await loadScenario(SCENARIO));
  const cases = scenarios.map(({ name, schedules, headline }) => ({
    name,
    hedges: [["Hd", schedules[headline]!.Hd] as const],
  }));
  const chart = casesChart(
    cases,
    VARIANCE_LEFT,
    overview!,
    rebalanced(scenarios[0]!.schedules[0]!),
  )!;
  await saveCharts(path, [chart], `${overview!.terms} Simulated from ${SCENARIO}.`);
}
