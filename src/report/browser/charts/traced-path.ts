import * as Plot from "@observablehq/plot";
import type { ScenarioView, TraceView } from "../../page-data.js";
import { capitalised, hedgeName } from "../../text/names.js";
import type { Chart, Swatch } from "./chart.js";
import { COLOURS, frame, linearAxis, PALE } from "./style.js";

interface Line extends Swatch {
  readonly column: string;
  readonly values: readonly number[];
  readonly strokeWidth: number;
}

function overTime(
  name: string,
  title: string,
  time: readonly number[],
  timeLabel: string,
  lines: readonly Line[],
): Chart {
  const y = linearAxis(lines.flatMap(({ values }) => values));
  return {
    name,
    title,
    legend: lines,
    data: time.map((years, step) => ({
      time: years,
      ...Object.fromEntries(lines.map(({ column, values }) => [column, values[step]])),
    })),
    plot: (width) => ({
      ...frame(width, y, timeLabel, (most) => linearAxis(time, most)),
      height: 230,
      marks: lines.map(({ values, colour, strokeWidth }) =>
        Plot.line(time, { x: time, y: values, stroke: colour, strokeWidth }),
      ),
    }),
  };
}

/** G and X, which should coincide; then their difference, on a scale that shows it. */
export function tracedPath(
  trace: TraceView,
  { party, timeLabel, pnl, hedged, futures }: ScenarioView,
): Chart[] {
  const fullest = hedged.at(-1)!;
  return [
    overTime(
      "path",
      "What is hedged and what hedges it, in bp of notional",
      trace.time,
      timeLabel,
      [
        {
          label: `G: ${party === "holder" ? "minus " : ""}the swap's value and cash flows`,
          column: "GBp",
          values: trace.G,
          colour: PALE,
          strokeWidth: 5,
        },
        {
          label: `X: wealth with ${futures[fullest]}`,
          column: "XBp",
          values: trace.X,
          colour: COLOURS[fullest],
          strokeWidth: 1.2,
        },
      ],
    ),
    overTime(
      "path-pnl",
      `${capitalised(pnl)} so far, X − G, in bp of notional`,
      trace.time,
      timeLabel,
      hedged.map((hedge) => ({
        label: hedgeName(hedge, futures),
        column: `${hedge}Bp`,
        values: trace[`error${hedge}`],
        colour: COLOURS[hedge],
        strokeWidth: hedge === fullest ? 1.2 : 2.2,
      })),
    ),
  ];
}
