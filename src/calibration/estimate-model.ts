import { InputError } from "../base/errors.js";
import { type Correlation, ECONOMIES, type PerEconomy, perEconomy } from "../model/model.js";
import type { History } from "../history/align-history.js";
import { dayNumber, isWeekend } from "../calendar/dates.js";
import { oneLine } from "../base/text.js";
import { doubtsAbout } from "./doubts.js";
import { fitBrownian, fitVasicek, shockOf, type VasicekFit } from "./fit-vasicek.js";
import { type Clock, CLOCKS, correlate, type Estimate, type Step, stepsOf } from "./sample.js";

const FEWEST_DATES = 20;
const FACTORS = [...ECONOMIES, "fx"] as const;
type Factor = (typeof FACTORS)[number];

export interface ModelEstimate extends PerEconomy<VasicekFit> {
  readonly fx: VasicekFit;
  readonly correlation: Readonly<Record<keyof Correlation, Estimate>>;
  readonly clock: Clock;
  readonly doubts: PerEconomy<readonly string[]>;
}

/**
 * Fits each series on all its own dates, and the correlations on the dates that the three share.
 * Without a given clock it takes the one under which the data are the more likely.
 */
export function estimateModel(history: History, given?: Clock): ModelEstimate {
  checkSample(history);
  const { clock, ...fits } = usableClocks(history, given)
    .map((clock) => ({
      clock,
      ...perEconomy((economy) => fitVasicek(movesOf(history, economy, clock))),
      fx: fitBrownian(movesOf(history, "fx", clock)),
    }))
    .reduce((best, other) => (likelihoodOf(other) > likelihoodOf(best) ? other : best));

  // A step's shocks have the correlation ρ·(1 − ((b₁ − b₂)·Δ)²/24), which is ρ for daily data.
  const [domestic, foreign, fx] = FACTORS.map((factor) =>
    movesOf(history, factor, clock, history.dates).map((step) =>
      shockOf(step, fits[factor].estimate),
    ),
  ) as [number[], number[], number[]];
  return {
    ...fits,
    clock,
    correlation: {
      domesticForeign: correlate(domestic, foreign),
      domesticFx: correlate(domestic, fx),
      foreignFx: correlate(foreign, fx),
    },
    doubts: perEconomy((economy) =>
      doubtsAbout(
        oneLine(history[economy].series),
        movesOf(history, economy, clock),
        fits[economy],
      ),
    ),
  };
}

/** Of a short rate; or of log Q − ∫rd + ∫rf, which the model makes a Brownian motion with drift. */
export function movesOf(
  history: History,
  factor: Factor,
  clock: Clock,
  dates = history[factor].dates,
): Step[] {
  if (factor !== "fx") return stepsOf(dates, history[factor].shortRateOn, clock);
  const { domestic, foreign, fx } = history;
  const carry = (date: string): number =>
    domestic.logGrowth(dates[0]!, date) - foreign.logGrowth(dates[0]!, date);
  return stepsOf(dates, (date) => Math.log(fx.spotOn(date)) - carry(date), clock);
}

function likelihoodOf(fits: Record<Factor, VasicekFit>): number {
  return fits.domestic.logLikelihood + fits.foreign.logLikelihood + fits.fx.logLikelihood;
}

function usableClocks(history: History, given: Clock | undefined): readonly Clock[] {
  if (given !== undefined && !CLOCKS.includes(given)) {
    throw new InputError({ source: "--clock", message: `must be ${CLOCKS.join(" or ")}` });
  }
  const weekend = FACTORS.flatMap((factor) => history[factor].dates).find((date) =>
    isWeekend(dayNumber(date)),
  );
  if (!weekend) return given ? [given] : CLOCKS;
  if (given !== "weekdays") return ["calendar"];
  throw new InputError(`--clock weekdays has no time for the value on ${weekend}, a weekend day`);
}

function checkSample(history: History): void {
  const { dates } = history;
  const window = `from ${dates[0]} to ${dates.at(-1)}`;
  if (dates.length < FEWEST_DATES) {
    throw new InputError(
      `the three series share ${dates.length} dates ${window}; calibration needs ${FEWEST_DATES}`,
    );
  }
  for (const factor of FACTORS) {
    const valueOn = factor === "fx" ? history.fx.spotOn : history[factor].fixingOn;
    // A change on only the first or last day is fitted exactly, or leaves the reversion free.
    if (new Set(dates.slice(1, -1).map(valueOn)).size > 1) continue;
    const { series, source = series } = history[factor];
    const message = `stays at one value ${window}, so nothing can be estimated; widen --from and --to`;
    throw new InputError({ source, message });
  }
}
