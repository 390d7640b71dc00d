import { InputError } from "../base/errors.js";
import { BASIS_POINT, type Hedge, HEDGES, type Schedule } from "../compiler/backtest.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ErrorFigures, Totals } from "../statistics/totals.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";

/** One hedge at one rebalancing frequency in one scenario. */
export interface SummaryRow extends ScenarioLabels, Schedule, ErrorFigures, Terms {
  readonly hedge: Hedge;
  readonly stdDevBp: number | null;
}

/** Below this, in bp, an error is the rounding of doubles. */
export const NOISE_BP = 1e-9;

export function inBp(amount: number, { notional }: Pick<Terms, "notional">): number {
  return amount / notional / BASIS_POINT;
}

export function overflowError(scenario: string): InputError {
  return new InputError(
    `scenario ${scenario} overflows the range of a double. Lower a volatility, a drift, the notional or the ` +
      "maturity. Positions in far matched futures grow as exp(meanReversion·time), so holding " +
      "them long or paying for them overflows too: hedge.futures: quarterly avoids that.",
  );
}

/** Refuses figures that overflowed, so that no NaN or infinity reaches a table. */
export function checkFinite<Row extends ScenarioLabels>(row: Row): Row {
  const overflowed = (value: unknown): boolean =>
    typeof value === "number" && !Number.isFinite(value);
  if (Object.values(row).some(overflowed)) throw overflowError(row.scenario);
  return row;
}

export function summarise(scenario: Scenario, totals: Totals): SummaryRow[] {
  // A literal that began with a spread would give every row a shape of its own, and twice the size.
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
      return checkFinite({
        scenario: name,
        ...labels,
        hedge,
        ...schedule,
        ...figures,
        ...noRatio,
        stdDevBp,
        ...terms,
      });
    }),
  );
}

/** The standard error of stdDevBp: half the variance's, in relative terms. */
export function stdDevBpStdErr({ stdDevBp, variance, varianceStdErr }: SummaryRow): number | null {
  if (stdDevBp === null || varianceStdErr === null) return null;
  return variance ? (stdDevBp * varianceStdErr) / (2 * variance) : 0;
}

/** Two-sided 95% of a normal. */
export const Z_95 = 1.96;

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
