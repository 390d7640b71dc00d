import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { CheapestRow, CurveRow, SensitivityRow } from "../../src/index.js";
import { BASIS_POINT } from "../../src/compiler/backtest.js";
import {
  ALONG_X,
  ALONG_Y,
  COLOURS,
  FRAME,
  INK,
  tick,
  WIDTH,
} from "../../src/report/browser/style.js";
import { MATURITIES, TABLE_3 } from "./printed.js";

const TITLE_HEIGHT = 36;
const MATURITY_AXIS = { label: "Maturity, years", ticks: MATURITIES, inset: 26, ...ALONG_X };

/** A stand-alone SVG file: a title over one or more charts. Their legends become a line of text. */
export function svgFile(title: string, ...charts: Plot.PlotOptions[]): string {
  const { document } = parseHTML("<html></html>");
  let top = TITLE_HEIGHT;
  const panels = charts.map((options) => {
    const { legend, domain = [], range = [] } = options.color ?? {};
    const names = legend ? ([...domain] as string[]) : [];
    const key = names.map(
      (name, index) => `<tspan dx="18" fill="${[...range][index]}">■ ${name}</tspan>`,
    );
    const svg = Plot.plot({ ...options, color: { ...options.color, legend: false }, document });
    const panel = `<g transform="translate(10 ${top})">${svg.outerHTML}<text x="${WIDTH - 30}" y="14" font-size="13" text-anchor="end">${key.join("")}</text></g>`;
    top += options.height!;
    return panel;
  });
  const size = `width="${WIDTH + 20}" height="${top + 10}" viewBox="0 0 ${WIDTH + 20} ${top + 10}"`;
  const text = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="system-ui, sans-serif">
<rect width="100%" height="100%" fill="white"/>
<text x="12" y="23" font-size="16" font-weight="bold" fill="${INK}">${title}</text>
${panels.join("\n")}
</svg>
`;
  // A hundredth of a pixel is plenty.
  return text.replace(/ (d|transform)="[^"]*"/g, (found) => found.replace(/(\.\d\d)\d+/g, "$1"));
}

export function parCurves(rows: readonly CurveRow[]): Plot.PlotOptions {
  const at = { x: "maturity", y: (row: CurveRow) => 100 * row.parRate, z: "beta" };
  return {
    ...FRAME,
    marginRight: 80,
    x: MATURITY_AXIS,
    y: { label: "Par rate, %", grid: true, nice: true, tickFormat: ".4f", ...ALONG_Y },
    color: { type: "linear", range: [COLOURS.H0, COLOURS.Hdf] },
    marks: [
      Plot.line(rows, { ...at, stroke: "beta", marker: "dot" }),
      Plot.text(
        rows,
        Plot.selectLast({
          ...at,
          text: (row: CurveRow) => `β = ${row.beta}`,
          textAnchor: "start",
          dx: 10,
        }),
      ),
    ],
  };
}

export function tornado(rows: readonly SensitivityRow[]): Plot.PlotOptions {
  const sides = ["input down 10%", "input up 10%"];
  const bars = rows.flatMap(({ key, down, up }) =>
    [down, up].flatMap((change, side) =>
      change === null ? [] : { key, side: sides[side], bp: change / BASIS_POINT },
    ),
  );
  return {
    ...FRAME,
    height: 440,
    marginLeft: 250,
    x: {
      label: "Change in the par-rate shift, bp",
      grid: true,
      nice: true,
      tickFormat: tick,
      ...ALONG_X,
    },
    y: { domain: rows.map(({ key }) => key), label: null },
    color: { legend: true, domain: sides, range: [COLOURS.Hd, COLOURS.Hdf] },
    marks: [
      Plot.barX(
        bars.filter(({ side }) => side === sides[0]),
        { x1: 0, x2: "bp", y: "key", fill: "side", insetBottom: 10 },
      ),
      Plot.barX(
        bars.filter(({ side }) => side === sides[1]),
        { x1: 0, x2: "bp", y: "key", fill: "side", insetTop: 10 },
      ),
      Plot.ruleX([0]),
    ],
  };
}

/** For the euro rows, one per maturity. */
export function collateralSpread(rows: readonly CheapestRow[]): Plot.PlotOptions {
  const points = MATURITIES.flatMap((maturity, index) => [
    { maturity, source: "the model", bp: rows[index]!.shiftBp },
    { maturity, source: "as printed", bp: TABLE_3[index]!.at(-1)! },
  ]);
  const at = { x: "maturity", y: "bp" };
  return {
    ...FRAME,
    x: MATURITY_AXIS,
    y: {
      label: "EUR-collateral par rate less USD-collateral par rate, bp",
      domain: [0, 8],
      grid: true,
      ...ALONG_Y,
    },
    color: { legend: true, domain: ["the model", "as printed"], range: [COLOURS.Hdf, COLOURS.H0] },
    marks: [
      Plot.line(points, { ...at, stroke: "source", z: "source", marker: "dot" }),
      Plot.text(points, {
        ...at,
        text: ({ bp }) => bp.toFixed(bp < 0.5 ? 3 : 2),
        fill: "source",
        dy: -11,
      }),
    ],
  };
}
