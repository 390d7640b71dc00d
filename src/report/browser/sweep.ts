import * as Plot from "@observablehq/plot";
import { significant } from "../../base/format.js";
import type { SweptValue } from "../../scenario/scenario.js";
import { ALONG_X, ALONG_Y, FRAME, INK, logAxis, tick, WIDTH } from "./style.js";

/** One scenario's figure, at its values of one or two of the study's dimensions. */
export interface SweepPoint {
  readonly x: SweptValue;
  readonly y: SweptValue;
  readonly value: number;
}

const CHARACTER_WIDTH = 7.5;
const LONGEST_LABEL = 36;

function label(value: SweptValue): string {
  const text = typeof value === "number" ? tick(value) : String(value);
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
}

/** A categorical axis in the sweep's own order, labelled only as densely as fits. */
function categories(
  values: readonly SweptValue[],
  pixels: number,
  pixelsPerLabel?: number,
): Plot.ScaleOptions {
  const domain = [...new Set(values)];
  const needed =
    pixelsPerLabel ??
    (1 + Math.max(...domain.map((value) => label(value).length))) * CHARACTER_WIDTH;
  const stride = Math.ceil((domain.length * needed) / pixels);
  return { domain, ticks: domain.filter((_, index) => index % stride === 0), tickFormat: label };
}

function roomFor(values: readonly SweptValue[]): number {
  return 40 + CHARACTER_WIDTH * Math.max(...values.map((value) => label(value).length));
}

/** Lines over one dimension, one for each `y`. A dimension that is not numeric gets rows of dots. */
export function sweepLines(
  points: readonly SweepPoint[],
  key: string,
  measure: string,
  color: Plot.ScaleOptions,
): Plot.PlotOptions {
  const values = logAxis(
    `${measure} (log scale)`,
    points.map(({ value }) => value),
  );
  const xs = points.map(({ x }) => x);
  if (xs.every((x) => typeof x === "number")) {
    return {
      ...FRAME,
      x: { label: key, tickFormat: tick, inset: 10, ...ALONG_X },
      y: { ...values, ...ALONG_Y },
      color: { legend: true, ...color },
      marks: [
        Plot.line(points, { x: "x", y: "value", stroke: "y", z: "y", marker: "dot", sort: "x" }),
      ],
    };
  }
  const height = Math.min(900, 70 + 30 * new Set(xs).size);
  return {
    ...FRAME,
    height,
    marginTop: 10,
    marginLeft: roomFor(xs),
    x: { ...values, ...ALONG_X },
    y: { type: "point", ...categories(xs, height - 60, 16), label: null, grid: true },
    color: { legend: true, ...color },
    marks: [Plot.dot(points, { x: "value", y: "x", fill: "y", r: 5, fillOpacity: 0.85 })],
  };
}

/** Colour is logarithmic. Cells show their figure where it fits, and a legend stands in where not. */
export function heatMap(
  points: readonly SweepPoint[],
  xKey: string,
  yKey: string,
  measure: string,
): Plot.PlotOptions {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const marginLeft = roomFor(ys);
  const width = WIDTH - marginLeft - FRAME.marginRight;
  const rows = new Set(ys).size;
  const height = Math.min(720, Math.max(140, 30 * rows));
  const fits = width / new Set(xs).size >= 62 && height / rows >= 18;
  const values = points.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const isDark = ({ value }: SweepPoint): boolean =>
    Math.log(value / low) > 0.55 * Math.log(high / low);
  const figure = ({ value }: SweepPoint): string => significant(value, 2);
  return {
    ...FRAME,
    marginLeft,
    marginTop: 10,
    height: height + 10 + FRAME.marginBottom,
    padding: 0.03,
    x: { type: "band", ...categories(xs, width), label: xKey },
    y: { type: "band", ...categories(ys, height, 16), label: yKey },
    color: { ...logAxis(measure, values, 1.01), scheme: "YlGnBu", legend: !fits, width: 420 },
    marks: [
      Plot.cell(points, { x: "x", y: "y", fill: "value", title: figure }),
      fits
        ? Plot.text(points, {
            x: "x",
            y: "y",
            text: figure,
            fill: (point: SweepPoint) => (isDark(point) ? "white" : INK),
          })
        : null,
    ],
  };
}
