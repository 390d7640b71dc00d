// Draws the README's first picture.
import { significant } from "../../src/base/format.js";
import { loadScenario } from "../../src/index.js";
import { type BarGroup, barPlot } from "../../src/report/browser/charts/bars.js";
import { COLOURS } from "../../src/report/browser/charts/style.js";
import type { Risk } from "../../src/report/page-data.js";
import { readStudy } from "../../src/scenario/study.js";
import { reportData, saveCharts } from "./report-charts.js";

const SCENARIO = "scenarios/stack-or-strip.yaml";

function bar(name: string, { varianceRatio, stdDev }: Risk, colour: string): BarGroup {
  const value = 100 * varianceRatio!;
  const text = `${significant(value, 2)}%, or ${significant(stdDev, 2)} bp`;
  return { name, bars: [{ value, text, colour }] };
}

export async function drawStackOrStrip(path: string): Promise<void> {
  const document = await loadScenario(SCENARIO);
  const { overview, scenarios } = await reportData(document);
  const { pnl, end, terms } = overview!;
  const hedged = readStudy(document).scenarios.map(({ name, hedge }, index) => {
    const contracts =
      hedge.allocation === "stack"
        ? `all in contract ${hedge.contracts[0]}`
        : `${hedge.listed} contracts`;
    return bar(`${name}: ${contracts}`, scenarios[index]!.schedules[0]!.Hd, COLOURS.Hdf);
  });
  const bars = [bar("no hedge", scenarios[0]!.schedules[0]!.H0, COLOURS.H0), ...hedged];
  const chart = {
    name: "stack-or-strip",
    title: `Stack or strip? Variance left in ${pnl} ${end}`,
    data: bars,
    plot: barPlot(
      bars,
      "% of the unhedged variance; beside it, the standard deviation in bp of notional",
    ),
  };
  await saveCharts(path, [chart], `${terms} Simulated from ${SCENARIO}.`);
}
