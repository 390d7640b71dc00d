import { InputError } from "../base/errors.js";
import { alignHistory, type History } from "../history/align-history.js";
import { alignCurves, type Curves } from "../history/curve-history.js";
import { correlationDeterminant, ECONOMIES, type Economy, perEconomy } from "../model/model.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import { Reading } from "../readers/tables/reading.js";
import {
  type Model,
  type Calibration,
  type CalibrationInput,
  correlationsBy,
  type CurveCalibrationInput,
  type CurveCalibration,
  type Fit,
  rounded,
} from "./calibration.js";
import { resolveContracts } from "./contracts.js";
import { estimateFactors } from "./estimate-factors.js";
import { estimateModel, type ModelEstimate } from "./estimate-model.js";
import { fitDrift } from "./fit-drift.js";
import { MOST_FACTORS } from "./fit-factors.js";
import { scenarioText } from "./scenario-text.js";
import { onCurves, withFactors } from "./with-factors.js";

const DEFAULT_FACTORS = 3;

/**
 * Estimates the model from daily fixings by exact maximum likelihood, and a currency's factors from
 * its curves where they are given. The estimates are real-world ones, used with no risk premium;
 * only today's curve, or a drift that is fitted to futures, is a market price.
 */
export function calibrate(input: CalibrationInput): Calibration;
export function calibrate(input: CurveCalibrationInput): CurveCalibration;
export function calibrate(input: CurveCalibrationInput): CurveCalibration {
  checkChoices(input);
  const { history, curves, today } = alignSample(input);
  const estimate = estimateModel(history, input.clock);
  const doubts = ECONOMIES.flatMap((economy) =>
    curves?.[economy] ? [] : estimate.doubts[economy],
  );

  let fit = fitOf(estimate, history, today, [...history.warnings, ...doubts]);
  if (curves)
    fit = withFactors(
      fit,
      estimateFactors(history, curves, estimate, input.factors ?? DEFAULT_FACTORS),
    );
  const futures = perEconomy((economy) => input[`${economy}Futures`]);
  for (const economy of ECONOMIES) {
    if (futures[economy]) fit = withDrift(fit, economy, futures[economy], history);
  }
  const result = curves ? onCurves(fit, curves, input) : fit;
  return { ...result, scenario: scenarioText(result, history, futures) };
}

/** With curves, time 0 is the last day that has them, and the fixings end there too. */
export function alignSample(input: CurveCalibrationInput): {
  history: History;
  curves?: Curves;
  today: string;
} {
  const history = alignHistory(input);
  if (!input.domesticCurves && !input.foreignCurves)
    return { history, today: history.dates.at(-1)! };
  const { curves, dates, warnings } = alignCurves(input, history);
  const today = dates.at(-1)!;
  const shortened = alignHistory({ ...input, to: today });
  return { history: { ...shortened, warnings: [...history.warnings, ...warnings] }, curves, today };
}

function checkChoices(input: CurveCalibrationInput): void {
  for (const economy of ECONOMIES.filter(
    (each) => input?.[`${each}Curves`] && input[`${each}Futures`],
  )) {
    throw new InputError(
      `--${economy}-curves and --${economy}-futures would both give today's curve; keep one`,
    );
  }
  const factors = input?.factors;
  if (factors === undefined) return;
  const source = "--factors";
  if (!input.domesticCurves && !input.foreignCurves) {
    const message =
      "needs --domestic-curves or --foreign-curves, since fixings show only one factor";
    throw new InputError({ source, message });
  }
  if (Number.isInteger(factors) && factors >= 1 && factors <= MOST_FACTORS) return;
  throw new InputError({ source, message: `must be a whole number from 1 to ${MOST_FACTORS}` });
}

function fitOf(
  estimate: ModelEstimate,
  history: History,
  to: string,
  warnings: readonly string[],
): Fit {
  const standardErrors = {
    ...perEconomy((economy) => estimate[economy].stdErr),
    fx: { volatility: estimate.fx.stdErr.volatility },
    correlation: correlationsBy((key) => estimate.correlation[key].stdErr),
  };
  const sample = {
    from: history.dates[0]!,
    to,
    sharedDates: history.dates.length,
    clock: estimate.clock,
  };
  return { model: modelOf(estimate, history, to), standardErrors, ...sample, warnings };
}

/** Rounded before any futures are fitted, so that they reprice. */
function modelOf(estimate: ModelEstimate, history: History, today: string): Model {
  const correlation = correlationsBy((key) => rounded(estimate.correlation[key].value));
  return {
    ...perEconomy((economy) => {
      const { meanReversion, drift, volatility } = estimate[economy].estimate;
      return {
        currency: history[economy].currency,
        initialRate: rounded(history[economy].shortRateOn(today), 8),
        meanReversion: rounded(meanReversion),
        drift: rounded(drift),
        volatility: rounded(volatility),
      };
    }),
    fx: {
      spot: rounded(history.fx.spotOn(today), 8),
      volatility: rounded(estimate.fx.estimate.volatility),
      basis: 0,
    },
    // Rounding could tip a nearly singular matrix into an impossible one.
    correlation:
      correlationDeterminant(correlation) >= 0
        ? correlation
        : correlationsBy((key) => estimate.correlation[key].value),
  };
}

function withDrift(fit: Fit, economy: Economy, table: FuturesQuotes, history: History): Fit {
  const { model, standardErrors } = fit;
  const reading = new Reading(table.source ?? `${economy} futures`);
  const contracts = resolveContracts(table.quotes, history[economy], fit.to, reading);
  // Any further factors move the other currency, and so none of these contracts.
  const drift = fitDrift({ ...model, factors: [] }, economy, contracts, reading);
  return {
    ...fit,
    model: { ...model, [economy]: { ...model[economy], drift } },
    standardErrors: { ...standardErrors, [economy]: { ...standardErrors[economy], drift: null } },
    warnings: [...fit.warnings, ...(table.warnings ?? []), ...reading.warnings],
  };
}
