// Redoes section 6 of arXiv:2603.07863 into results/paper/, and draws the README's picture.
// docs/paper.md explains the differences.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { portion, significant, withError } from "../../src/base/format.js";
import { cheapest, curve, loadScenario, price, sensitivity, validate } from "../../src/index.js";
import { BASIS_POINT } from "../../src/hedging/rules.js";
import type { Chart } from "../../src/report/browser/charts/chart.js";
import { riskChart } from "../../src/report/browser/charts/risk.js";
import { tracedPath } from "../../src/report/browser/charts/traced-path.js";
import { collateralSpread, parCurves, tornado } from "./figures.js";
import { BETAS, DOMESTIC_RATIO, DRIVERS, MATURITIES, TABLE_2, TABLE_3 } from "./printed.js";
import { reportData, saveCharts } from "./report-charts.js";
import { drawStackOrStrip } from "./stack-or-strip.js";

const PICTURE = "docs/stack-or-strip.svg";
const OUT = "results/paper";
const baseline = await loadScenario("scenarios/baseline.yaml");
const collateral = await loadScenario("scenarios/paper/collateral.yaml");
const sections: string[] = [];

function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

async function figure(number: number, ...charts: Chart[]): Promise<string> {
  const file = `figure-${number}.svg`;
  const source = `Figure ${number} of arXiv:2603.07863, as hedgelab computes it.`;
  await saveCharts(join(OUT, file), charts, source);
  return `![${charts[0]!.title}](${file})`;
}

async function validation(): Promise<void> {
  const scenario = await loadScenario("scenarios/paper/validation.yaml");
  const prices = price(scenario);
  const rows = (await validate(scenario)).map((row, index) => {
    const printed = TABLE_2[index]!;
    return [
      row.scenario,
      ...[printed.parRate, 100 * prices[index]!.parRate!].map((rate) => rate.toFixed(4)),
      withError(printed.simulated, printed.stdErr),
      withError(row.simulatedValue, row.simulatedValueStdErr),
      ...[printed.simulated / printed.stdErr, row.zScore!].map((z) => z.toFixed(1)),
    ];
  });
  const header = [
    "swap",
    "par %, printed",
    "computed",
    "simulated value, printed",
    "computed",
    "z, printed",
    "computed",
  ];
  sections.push("## Table 2: simulation against the closed form", table(header, rows));
}

async function parRates(): Promise<void> {
  const points = curve(baseline, { maturities: MATURITIES, betas: [0, ...BETAS] });
  const rows = MATURITIES.map((maturity, row) => [
    `${maturity}Y`,
    ...BETAS.map((beta, column) => {
      const { shiftBp } = points.find(
        (point) => point.maturity === maturity && point.beta === beta,
      )!;
      return `${TABLE_3[row]![column]!.toFixed(2)} / ${shiftBp.toFixed(3)}`;
    }),
  ]);
  sections.push(
    "## Table 3 and Figure 1: par-rate shift in bp, printed / computed",
    table(["maturity", ...BETAS.map((beta) => `β = ${beta}`)], rows),
    await figure(1, parCurves(points)),
  );
}

async function drivers(): Promise<void> {
  const bars = sensitivity(collateral, { measure: "parRate", between: ["eur", "usd"] }).filter(
    ({ key }) => key.startsWith("model."),
  );
  const swing = (key: string): string => {
    const { down, up } = bars.find((bar) => bar.key === key)!;
    return `\`${key}\`: ${significant(Math.max(Math.abs(down!), Math.abs(up!)) / BASIS_POINT, 2)}`;
  };
  const rows = DRIVERS.map((key, rank) => [rank + 1, swing(key), swing(bars[rank]!.key)]);
  sections.push(
    "## Figure 2: what drives the 5-year shift",
    "Each input stands with the largest change, in bp, that ±10% of it makes in the model.",
    table(["rank", "printed", "computed"], rows),
    await figure(2, tornado(bars)),
  );
}

async function choice(): Promise<void> {
  const rows = cheapest(collateral, { set: { "sweep.swap.maturity": MATURITIES } });
  const euro = rows.filter((row) => row.case === "eur");
  const chosen = (key: "payerChoice" | "receiverChoice"): string =>
    [...new Set(rows.filter((row) => row[key]).map((row) => row.collateralCurrency))].join(" or ");
  sections.push(
    "## Figure 3: cheapest to deliver",
    table(
      ["choice at every maturity", "printed", "computed"],
      [
        ["payer", "USD", chosen("payerChoice")],
        ["receiver", "EUR", chosen("receiverChoice")],
      ],
    ),
    await figure(3, collateralSpread(euro)),
  );
}

async function hedging(): Promise<void> {
  const scenario = (await reportData(baseline)).scenarios[0]!;
  const at = (name: string) => scenario.schedules.find(({ rebalance }) => rebalance === name)!;
  const ratio = (hedge: "Hd" | "Hdf"): string =>
    portion(at("weekly")[hedge].varianceRatio, at("weekly")[hedge].varianceRatioStdErr);
  const daily = withError(at("daily").Hdf.stdDev, at("daily").Hdf.stdDevStdErr);
  sections.push(
    "## Figures 4 and 5: hedging",
    table(
      ["", "printed", "computed"],
      [
        ["error of Hdf, daily", "numerical precision", `standard deviation ${daily} bp`],
        ["Var(Hd) / Var(H0), weekly", `about ${100 * DOMESTIC_RATIO}%`, ratio("Hd")],
        ["Var(Hdf) / Var(H0), weekly", "negligible", ratio("Hdf")],
      ],
    ),
    await figure(4, ...tracedPath(at("daily").trace!, scenario)),
    await figure(5, riskChart(at("weekly"), scenario)!),
  );
}

await mkdir(OUT, { recursive: true });
for (const part of [validation, parRates, drivers, choice, hedging]) await part();
await drawStackOrStrip(PICTURE);
const intro =
  "Written by `npm run paper`. [docs/paper.md](../../docs/paper.md) explains each difference.";
const summary = ["# Section 6 of arXiv:2603.07863, printed and computed", intro, ...sections].join(
  "\n\n",
);
await writeFile(join(OUT, "summary.md"), `${summary}\n`);
console.log(`${summary}\n\nWrote ${OUT}/summary.md, its five figures and ${PICTURE}.`);
