// What curves change in a model that was estimated from fixings.
import { dayNumber, isoDate } from "../calendar/dates.js";
import type { HistoryInput } from "../history/align-history.js";
import type { Curves } from "../history/curve-history.js";
import { ECONOMIES, type Economy, type FurtherFactor, perEconomy } from "../model/model.js";
import { correlationsBy, type DatedFit, type DatedRate, type Fit, rounded } from "./calibration.js";
import { doubtsAboutFactors } from "./doubts.js";
import type { FactorEstimate, FittedFactor } from "./estimate-factors.js";
import type { Estimate } from "./sample.js";

/** A futures contract that is running began at most 14 weeks ago, and perhaps on a holiday. */
const DAYS_OF_FIXINGS = 105;

type Figure = (estimate: Estimate) => number;

/** The factors replace their currency's own, and the weekly correlations replace the daily ones. */
export function withFactors(fit: Fit, estimate: FactorEstimate): Fit {
  const { factors, fits, correlation } = estimate;
  const further = factors.filter(({ name, moves }) => name !== moves);
  const own = (
    { meanReversion, volatility }: FittedFactor,
    pick: Figure,
  ): Omit<FurtherFactor, "name" | "moves" | "correlation"> => ({
    meanReversion: pick(meanReversion),
    volatility: pick(volatility),
  });
  const first = (economy: Economy, pick: Figure): object | undefined => {
    const factor = factors.find(({ name }) => name === economy);
    return factor && own(factor, pick);
  };
  const correlationsOf = (
    { name }: FittedFactor,
    at: number,
    pick: Figure,
  ): Record<string, number> => {
    const others = [...ECONOMIES, "fx", ...further.slice(0, at).map((other) => other.name)];
    return Object.fromEntries(others.map((other) => [other, pick(correlation(name, other))]));
  };
  const byName = <T>(
    of: (factor: FittedFactor, at: number) => T,
  ): { factors: Record<string, T> } | undefined =>
    further.length > 0
      ? { factors: Object.fromEntries(further.map((factor, at) => [factor.name, of(factor, at)])) }
      : undefined;

  const value: Figure = (each) => rounded(each.value);
  const stdErr: Figure = (each) => each.stdErr;
  const { model, standardErrors } = fit;
  const doubts = ECONOMIES.flatMap((economy) => {
    const ofCurrency = factors.filter(({ moves }) => moves === economy);
    return fits[economy]
      ? doubtsAboutFactors(model[economy].currency, ofCurrency, fits[economy])
      : [];
  });
  return {
    ...fit,
    model: {
      ...model,
      ...perEconomy((economy) => ({ ...model[economy], ...first(economy, value) })),
      correlation: correlationsBy((_, one, other) => value(correlation(one, other))),
      ...byName((factor, at) => ({
        moves: factor.moves,
        ...own(factor, value),
        correlation: correlationsOf(factor, at, value),
      })),
    },
    standardErrors: {
      ...standardErrors,
      ...perEconomy((economy) => ({
        ...standardErrors[economy],
        ...first(economy, stdErr),
        ...(fits[economy] && { drift: null }),
      })),
      correlation: correlationsBy((_, one, other) => stdErr(correlation(one, other))),
      ...byName((factor, at) => ({
        ...own(factor, stdErr),
        correlation: correlationsOf(factor, at, stdErr),
      })),
    },
    curves: fits,
    warnings: [...fit.warnings, ...doubts],
  };
}

/** The model of a dated scenario: on the last curves, and with the latest fixings. */
export function onCurves(fit: Fit, curves: Curves, input: HistoryInput): DatedFit {
  const since = isoDate(dayNumber(fit.to) - DAYS_OF_FIXINGS);
  const rates = perEconomy((economy): DatedRate => {
    const recent = input[economy].observations.filter(({ date }) => date >= since && date < fit.to);
    const fixings = Object.fromEntries(recent.map(({ date, value }) => [date, value]));
    const curve = curves[economy]?.quotesOn(fit.to);
    const { currency, meanReversion, volatility } = fit.model[economy];
    return curve
      ? { currency, meanReversion, volatility, curve, fixings }
      : { ...fit.model[economy], fixings };
  });
  return { ...fit, model: { ...fit.model, ...rates } };
}
