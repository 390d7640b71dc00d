// A chart on the page, with the buttons that save it.
import { asText } from "../../base/spreadsheet.js";
import { type Chart, drawCard, drawChart } from "./charts/chart.js";
import { type Child, element } from "./dom.js";

function csvOf(rows: readonly object[]): string {
  const cell = (value: unknown): string =>
    typeof value === "string" ? `"${asText(value).replaceAll('"', '""')}"` : String(value ?? "");
  const lines = [Object.keys(rows[0]!), ...rows.map(Object.values)];
  return `\ufeff${lines.map((line) => `${line.map(cell).join(",")}\n`).join("")}`;
}

function saveButton(label: string, file: string, type: string, content: () => string): HTMLElement {
  const button = element("button", "", label);
  button.addEventListener("click", () => {
    const link = element("a", "") as HTMLAnchorElement;
    link.href = URL.createObjectURL(new Blob([content()], { type }));
    link.download = file;
    link.click();
  });
  return button;
}

export interface Provenance {
  /** The study's name, which begins each file's. */
  readonly name: string;
  /** Stands under a saved chart. */
  readonly source: string;
}

export function figure(
  chart: Chart | undefined,
  width: number,
  { name, source }: Provenance,
): Child {
  if (!chart) return undefined;
  const file = `${name}-${chart.name}`;
  const svg = (): string =>
    new XMLSerializer().serializeToString(drawCard(document, [chart], source));
  const buttons = [
    saveButton("SVG", `${file}.svg`, "image/svg+xml", svg),
    saveButton("CSV", `${file}.csv`, "text/csv", () => csvOf(chart.data)),
  ];
  return element(
    "figure",
    "",
    drawChart(document, width, chart),
    element("figcaption", "", "Save as", ...buttons),
  );
}
