import type { HistoryInput } from "../history/align-history.js";
import type { CurveInput } from "../history/curve-history.js";
import type {
  Correlation,
  Economy,
  FurtherFactor,
  FxModel,
  PerEconomy,
  RateModel,
} from "../model/model.js";
import type { DayQuote } from "../readers/curves/quote-history.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import type { CurveFit } from "./estimate-factors.js";
import type { Clock } from "./sample.js";

export interface CalibrationInput extends HistoryInput {
  /** Quotes as of the last shared date. With them, that rate's drift is fitted to today's curve. */
  readonly domesticFutures?: FuturesQuotes;
  readonly foreignFutures?: FuturesQuotes;
  /** By default, the one under which the data are the more likely. */
  readonly clock?: Clock;
}

export interface CurveCalibrationInput extends CalibrationInput, CurveInput {
  /** For each currency with curves, its first factor included. Default 3. */
  readonly factors?: number;
}

/** A rate of a dated scenario. It has a `curve`, or else an initial rate and a drift. */
export interface DatedRate
  extends
    Omit<RateModel, "initialRate" | "drift" | "forwardCurve">,
    Partial<Pick<RateModel, "initialRate" | "drift">> {
  readonly curve?: readonly DayQuote[];
  /** By date: enough for the futures contract that is running. */
  readonly fixings?: Readonly<Record<string, number>>;
}

/** The `model` of a scenario, as it is written. */
export interface Model extends PerEconomy<RateModel> {
  readonly fx: FxModel;
  readonly correlation: Correlation;
  readonly factors?: Readonly<Record<string, Omit<FurtherFactor, "name">>>;
}

/** Likewise, of a dated scenario. */
export interface DatedModel extends Omit<Model, Economy>, PerEconomy<DatedRate> {}

export interface RateStandardErrors {
  readonly meanReversion: number;
  /** Null where the drift reprices futures or a curve, and so is not an estimate. */
  readonly drift: number | null;
  readonly volatility: number;
}

/** Each has the same path here as its estimate has in the model. */
export interface StandardErrors extends PerEconomy<RateStandardErrors> {
  readonly fx: { readonly volatility: number };
  readonly correlation: Correlation;
  readonly factors?: Readonly<Record<string, Omit<FurtherFactor, "name" | "moves">>>;
}

export interface Calibration {
  readonly model: Model;
  readonly standardErrors: StandardErrors;
  /** The first and the last date that the series share. The model's time 0 is `to`. */
  readonly from: string;
  readonly to: string;
  readonly sharedDates: number;
  readonly clock: Clock;
  /** For each currency whose factors were fitted to curves. */
  readonly curves?: Partial<PerEconomy<CurveFit>>;
  readonly warnings: readonly string[];
  /** A commented scenario in YAML that holds this model and runs as it is. */
  readonly scenario: string;
}

/** A calibration to curves gives a dated scenario. */
export interface CurveCalibration extends Omit<Calibration, "model"> {
  readonly model: DatedModel;
}

/** All of one but the scenario's text. */
export type Fit = Omit<Calibration, "scenario">;
export type DatedFit = Omit<CurveCalibration, "scenario">;

/** For the scenario's readers. */
export function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

export function correlationsBy(
  of: (key: keyof Correlation, one: string, other: string) => number,
): Correlation {
  return {
    domesticForeign: of("domesticForeign", "domestic", "foreign"),
    domesticFx: of("domesticFx", "domestic", "fx"),
    foreignFx: of("foreignFx", "foreign", "fx"),
  };
}
