import {
  type Correlation,
  correlationDeterminant,
  ECONOMIES,
  type Model,
  perEconomy,
} from "../model/model.js";
import { alignHistory, type History } from "../history/align-history.js";
import { Reading } from "../readers/tables/reading.js";
import type { Calibration, CalibrationInput } from "./calibration.js";
import { resolveContracts } from "./contracts.js";
import { estimateModel, type ModelEstimate } from "./estimate-model.js";
import { fitDrift } from "./fit-drift.js";
import type { Estimate } from "./sample.js";
import { scenarioText } from "./scenario-text.js";

/**
 * Estimates the model from daily fixings by exact maximum likelihood. The estimates are real-world
 * ones, used with no risk premium; only a drift that is fitted to futures is a market price.
 */
export function calibrate(input: CalibrationInput): Calibration {
  const history = alignHistory(input);
  const estimate = estimateModel(history, input.clock);
  const [from, to] = [history.dates[0]!, history.dates.at(-1)!];
  const futures = perEconomy((economy) => input[`${economy}Futures`]);
  const warnings = [...history.warnings, ...estimate.warnings];

  let model = modelOf(estimate, history, to);
  for (const economy of ECONOMIES) {
    const table = futures[economy];
    if (!table) continue;
    const reading = new Reading(table.source ?? `${economy} futures`);
    const contracts = resolveContracts(table.quotes, history[economy], to, reading);
    const drift = fitDrift(model, economy, contracts, reading);
    model = { ...model, [economy]: { ...model[economy], drift } };
    warnings.push(...(table.warnings ?? []), ...reading.warnings);
  }

  const standardErrors = {
    ...perEconomy((economy) => {
      const { stdErr } = estimate[economy];
      return { ...stdErr, drift: futures[economy] ? null : stdErr.drift };
    }),
    fx: { volatility: estimate.fx.stdErr.volatility },
    correlation: correlationsBy(estimate, ({ stdErr }) => stdErr),
  };
  const sample = { from, to, sharedDates: history.dates.length, clock: estimate.clock };
  const result = { model, standardErrors, ...sample, warnings };
  return { ...result, scenario: scenarioText(result, history, futures) };
}

/** Rounded for the scenario's readers, and before any futures are fitted, so that they reprice. */
function modelOf(estimate: ModelEstimate, history: History, today: string): Model {
  const rounded = (value: number, digits = 6): number => Number(value.toPrecision(digits));
  const correlation = correlationsBy(estimate, ({ value }) => rounded(value));
  return {
    factors: [],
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
        : correlationsBy(estimate, ({ value }) => value),
  };
}

function correlationsBy(
  { correlation }: ModelEstimate,
  pick: (estimate: Estimate) => number,
): Correlation {
  return {
    domesticForeign: pick(correlation.domesticForeign),
    domesticFx: pick(correlation.domesticFx),
    foreignFx: pick(correlation.foreignFx),
  };
}
