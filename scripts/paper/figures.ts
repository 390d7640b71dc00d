import * as Plot from "@observablehq/plot";
import { BASIS_POINT } from "../../src/hedging/rules.js";
import type { CheapestRow, CurveRow, SensitivityRow } from "../../src/index.js";
import type { Chart } from "../../src/report/browser/charts/chart.js";
import { ALONG_X, COLOURS, FRAME, tick } from "../../src/report/browser/charts/style.js";
import { MATURITIES, TABLE_3 } from "./printed.js";

const MATURITY_AXIS = { label: "Maturity, years", ticks: MATURITIES, inset: 26, ...ALONG_X };

export function parCurves(rows: readonly CurveRow[]): Chart {
  const at = { x: "maturity", y: (row: CurveRow) => 100 * row.parRate, z: "beta" };
  const label = {
    text: (row: CurveRow) => `β = ${row.beta}`,
    textAnchor: "start",
    dx: 10,
  } as const;
  return {
    name: "figure-1",
    title: "Par rate by maturity and collateralised share, in %",
    data: rows,
    plot: () => ({
      ...FRAME,
      height: 340,
      marginLeft: 60,
      marginRight: 60,
      x: MATURITY_AXIS,
      y: { label: null, grid: true, nice: true, tickFormat: ".4f" },
      color: { type: "linear", range: [COLOURS.H0, COLOURS.Hdf] },
      marks: [
        Plot.line(rows, { ...at, stroke: "beta", marker: "dot" }),
        Plot.text(rows, Plot.selectLast({ ...at, ...label })),
      ],
    }),
  };
}

export function tornado(rows: readonly SensitivityRow[]): Chart {
  const sides = [
    { side: "down", label: "input down 10%", colour: COLOURS.Hd, inset: { insetBottom: 10 } },
    { side: "up", label: "input up 10%", colour: COLOURS.Hdf, inset: { insetTop: 10 } },
  ] as const;
  return {
    name: "figure-2",
    title: "Sensitivity of the 5-year par-rate shift, EUR against USD collateral",
    legend: sides,
    data: rows,
    plot: () => ({
      ...FRAME,
      height: 420,
      marginLeft: 250,
      x: {
        label: "Change in the par-rate shift, bp",
        grid: true,
        nice: true,
        tickFormat: tick,
        ...ALONG_X,
      },
      y: { domain: rows.map(({ key }) => key), label: null },
      marks: [
        ...sides.map(({ side, colour, inset }) =>
          Plot.barX(
            rows.filter((row) => row[side] !== null),
            { x1: 0, x2: (row) => row[side] / BASIS_POINT, y: "key", fill: colour, ...inset },
          ),
        ),
        Plot.ruleX([0]),
      ],
    }),
  };
}

/** For the euro rows, one per maturity. */
export function collateralSpread(rows: readonly CheapestRow[]): Chart {
  const points = MATURITIES.flatMap((maturity, index) => [
    { maturity, colour: COLOURS.Hdf, bp: rows[index]!.shiftBp },
    { maturity, colour: COLOURS.H0, bp: TABLE_3[index]!.at(-1)! },
  ]);
  const at = { x: "maturity", y: "bp" };
  return {
    name: "figure-3",
    title: "EUR-collateral par rate less USD-collateral par rate, in bp",
    legend: [
      { label: "the model", colour: COLOURS.Hdf },
      { label: "as printed", colour: COLOURS.H0 },
    ],
    data: points,
    plot: () => ({
      ...FRAME,
      x: MATURITY_AXIS,
      y: { label: null, domain: [0, 8], grid: true },
      color: { type: "identity" },
      marks: [
        Plot.line(points, { ...at, stroke: "colour", z: "colour", marker: "dot" }),
        Plot.text(points, {
          ...at,
          text: ({ bp }) => bp.toFixed(bp < 0.5 ? 3 : 2),
          fill: "colour",
          dy: -11,
        }),
      ],
    }),
  };
}
