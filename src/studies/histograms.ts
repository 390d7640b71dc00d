import type { Errors } from "../compiler/outcomes.js";
import { type Hedge, HEDGES } from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import { type Bin, histogram } from "../statistics/histogram.js";

/** Distributions are drawn from the first paths of the first scenarios, which is plenty for a picture. */
export const HISTOGRAM_PATHS = 16_384;
export const HISTOGRAM_SCENARIOS = 200;

export interface HistogramRow extends Bin {
  readonly scenario: string;
  readonly rebalanceSteps: number;
  readonly hedge: Hedge;
}

export function histogramRows(
  { name, hedge }: Scenario,
  blocks: readonly Errors[],
): HistogramRow[] {
  if (blocks.length === 0) return [];
  return hedge.rebalance.flatMap(({ rebalanceSteps }, schedule) =>
    HEDGES.flatMap((each) => {
      const parts = blocks.map((errors) => errors[schedule]![each]);
      const sample = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
      parts.reduce((offset, part) => (sample.set(part, offset), offset + part.length), 0);
      return histogram(sample).map((bin) => ({
        scenario: name,
        rebalanceSteps,
        hedge: each,
        ...bin,
      }));
    }),
  );
}
