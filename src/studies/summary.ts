import {
  BASIS_POINT,
  type Hedge,
  type HedgeRules,
  HEDGES,
  type Schedule,
} from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import type { PeakFigures } from "../statistics/profile-total.js";
import type { ErrorFigures, TailErrors, Totals } from "../statistics/totals.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { checkFinite } from "./overflow.js";

/** One hedge at one rebalancing frequency in one scenario. Results of the first release lack what is optional. */
export interface SummaryRow
  extends ScenarioLabels, Schedule, ErrorFigures, Terms, Partial<TailErrors>, Partial<PeakFigures> {
  readonly hedge: Hedge;
  readonly stdDevBp: number | null;
  /** Whose P&L it is. Where it is missing, it is `replicate`. */
  readonly aim?: HedgeRules["aim"];
  /** The scenario's place in the study, on which files join. */
  readonly scenarioIndex?: number;
}

/** Below this, in bp, an error is the rounding of doubles. */
export const NOISE_BP = 1e-9;

export function inBp(amount: number, { notional }: Pick<Terms, "notional">): number {
  return amount / notional / BASIS_POINT;
}

export function summarise(scenario: Scenario, totals: Totals): SummaryRow[] {
  const { scenario: name, ...labels } = labelsOf(scenario);
  const terms = termsOf(scenario);
  const unhedged = totals.figures(0, "H0").stdDev ?? 0;
  const noRatio = inBp(unhedged, terms) < NOISE_BP && {
    varianceRatio: null,
    varianceRatioStdErr: null,
    share: null,
  };
  return scenario.hedge.rebalance.flatMap((schedule, index) =>
    HEDGES.map((hedge) => {
      const figures = totals.figures(index, hedge);
      const stdDevBp = figures.stdDev === null ? null : inBp(figures.stdDev, terms);
      return checkFinite(
        {
          scenario: name,
          ...labels,
          hedge,
          ...schedule,
          ...figures,
          ...noRatio,
          stdDevBp,
          ...terms,
          // Scripts read the columns above by position, so new ones go below.
          aim: scenario.hedge.aim,
          ...totals.tailErrors(index, hedge),
          ...totals.peaks(index, hedge),
        },
        scenario,
      );
    }),
  );
}

/** The standard error of stdDevBp: half the variance's, in relative terms. */
export function stdDevBpStdErr({ stdDevBp, variance, varianceStdErr }: SummaryRow): number | null {
  if (stdDevBp === null || varianceStdErr === null) return null;
  return variance ? (stdDevBp * varianceStdErr) / (2 * variance) : 0;
}

/** Where H0's variance goes at one frequency. The three shares add up to 1. */
export interface VarianceSplit extends Schedule {
  readonly domestic: number;
  readonly foreign: number;
  readonly residual: number;
}

/** For one scenario's rows. Empty if there is no variance to split. */
export function varianceSplits(rows: readonly SummaryRow[]): VarianceSplit[] {
  return rows.flatMap(({ hedge, rebalance, rebalanceSteps, varianceRatio: residual }, index) => {
    if (hedge !== "Hdf" || residual === null) return [];
    const afterDomestic = rows[index - 1]!.varianceRatio!;
    const shares = { domestic: 1 - afterDomestic, foreign: afterDomestic - residual, residual };
    return [{ rebalance, rebalanceSteps, ...shares }];
  });
}
