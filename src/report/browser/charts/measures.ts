import { shareUnit, significant } from "../../../base/format.js";
import type { Risk } from "../../page-data.js";

/** The unit of one chart. */
export interface Unit {
  /** From a figure as it is stored. */
  readonly scale: number;
  readonly name: string;
  readonly format: (stored: number) => string;
}

/** What scenarios can be compared by. */
export interface Measure {
  readonly name: string;
  /** Its column in a chart's CSV file. */
  readonly column: string;
  readonly title: (pnl: string) => string;
  readonly of: (risk: Risk) => readonly [value: number | null, stdErr: number | null];
  readonly unitFor: (figures: readonly { readonly value: number }[]) => Unit;
}

function unit(scale: number, suffix: string, of: string): Unit {
  const format = (stored: number): string => significant(scale * stored) + suffix;
  return { scale, name: `${suffix.trim()} of ${of}`, format };
}

export const STD_DEV: Measure = {
  name: "std dev",
  column: "stdDevBp",
  title: (pnl) => `Standard deviation of ${pnl}`,
  of: ({ stdDev, stdDevStdErr }) => [stdDev, stdDevStdErr],
  unitFor: () => unit(1, " bp", "notional"),
};

export const VARIANCE_LEFT: Measure = {
  name: "variance left",
  column: "varianceRatio",
  title: (pnl) => `Variance left in ${pnl}`,
  of: ({ varianceRatio, varianceRatioStdErr }) => [varianceRatio, varianceRatioStdErr],
  unitFor: (figures) =>
    unit(...shareUnit(Math.max(...figures.map(({ value }) => value))), "the unhedged variance"),
};
