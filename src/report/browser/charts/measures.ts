import { percent, significant } from "../../../base/format.js";
import type { Risk } from "../../page-data.js";

/** What scenarios can be compared by. */
export interface Measure {
  readonly name: string;
  /** Its column in a chart's CSV file. */
  readonly column: string;
  readonly unit: string;
  /** From the column's unit to the axis's. */
  readonly scale: number;
  readonly title: (pnl: string) => string;
  readonly of: (risk: Risk) => readonly [value: number | null, stdErr: number | null];
  readonly format: (value: number) => string;
}

export const STD_DEV: Measure = {
  name: "std dev",
  column: "stdDevBp",
  unit: "bp of notional",
  scale: 1,
  title: (pnl) => `Standard deviation of ${pnl}`,
  of: ({ stdDev, stdDevStdErr }) => [stdDev, stdDevStdErr],
  format: (value) => `${significant(value)} bp`,
};

export const VARIANCE_LEFT: Measure = {
  name: "variance left",
  column: "varianceRatio",
  unit: "% of the unhedged variance",
  scale: 100,
  title: (pnl) => `Variance left in ${pnl}`,
  of: ({ varianceRatio, varianceRatioStdErr }) => [varianceRatio, varianceRatioStdErr],
  format: percent,
};
