// Horizontal bars with their names above them, which leaves a phone's whole width to the bars.
import * as Plot from "@observablehq/plot";
import { Z_95 } from "../../../statistics/figure.js";
import { shortened } from "../../text/wrap.js";
import type { Chart, Swatch } from "./chart.js";
import { alongX, type Axis, CHARACTER_WIDTH, HALO, INK, linearAxis, widthOf } from "./style.js";

export interface Bar {
  readonly value: number;
  /** Draws the 95% interval. */
  readonly stdErr?: number | null;
  /** Default: the start of the axis. */
  readonly from?: number;
  readonly text: string;
  readonly colour: string;
}

export interface BarGroup {
  readonly name: string;
  readonly bars: readonly Bar[];
}

const PIXELS = { name: 24, bar: 18, gap: 3, axis: 50, left: 10 };

function interval({ value, stdErr }: Bar): [low: number, high: number] {
  const half = Z_95 * (stdErr ?? 0);
  return [Math.max(0, value - half), value + half];
}

export function intervalLegend(groups: readonly BarGroup[]): Swatch[] {
  const hasAny = groups.some(({ bars }) => bars.some(({ stdErr }) => stdErr));
  return hasAny ? [{ label: "95% interval", colour: INK, line: "solid" }] : [];
}

/** On a linear axis from 0, unless another is given. */
export function barPlot(
  groups: readonly BarGroup[],
  label: string,
  axisWith?: (most: number) => Axis,
): Chart["plot"] {
  let top = PIXELS.gap;
  const names: { name: string; y: number }[] = [];
  const bars = groups.flatMap(({ name, bars }) => {
    names.push({ name, y: (top += PIXELS.name) - 9 });
    return bars.map((bar) => ({
      ...bar,
      y: (top += PIXELS.bar + PIXELS.gap) - PIXELS.gap - PIXELS.bar / 2,
    }));
  });
  const end = (bar: Bar): number => Math.max(bar.from ?? 0, interval(bar)[1]);
  const linear = (most: number): Axis => linearAxis([0, ...bars.map(end)], most);
  const uncertain = bars.filter(({ stdErr }) => stdErr);

  return (width) => {
    const marginRight = Math.min(width / 2, 12 + 1.05 * widthOf(bars.map(({ text }) => text)));
    const x = alongX(label, width - PIXELS.left - marginRight, axisWith ?? linear);
    const start = x.transform ? 10 ** x.domain[0] : 0;
    const marginLeft = Math.max(PIXELS.left, widthOf(x.ticks.slice(0, 1).map(x.tickFormat)) / 2);
    const room = Math.floor((width - marginLeft) / CHARACTER_WIDTH);
    const text = { y: "y", textAnchor: "start", fill: INK, ...HALO } as const;
    return {
      height: top + PIXELS.axis,
      marginTop: 2 * PIXELS.gap,
      marginBottom: PIXELS.axis - 6,
      marginLeft,
      marginRight,
      x: { ...x, labelAnchor: "left" },
      y: { type: "identity", axis: null },
      color: { type: "identity" },
      marks: [
        Plot.rect(bars, {
          x1: ({ from = start }) => from,
          x2: "value",
          y1: ({ y }) => y - PIXELS.bar / 2,
          y2: ({ y }) => y + PIXELS.bar / 2,
          fill: "colour",
        }),
        Plot.ruleY(uncertain, {
          y: "y",
          x1: (bar: Bar) => Math.max(start, interval(bar)[0]),
          x2: (bar: Bar) => interval(bar)[1],
          strokeWidth: 1.5,
        }),
        Plot.text(bars, { ...text, x: end, dx: 6, text: "text" }),
        Plot.text(names, {
          ...text,
          frameAnchor: "left",
          text: ({ name }) => shortened(name, room),
        }),
      ],
    };
  };
}
