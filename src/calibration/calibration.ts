import type { Correlation, Model, PerEconomy } from "../model/model.js";
import type { HistoryInput } from "../history/align-history.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import type { Clock } from "./sample.js";

export interface CalibrationInput extends HistoryInput {
  /** Quotes as of the last shared date. With them, that rate's drift is fitted to today's curve. */
  readonly domesticFutures?: FuturesQuotes;
  readonly foreignFutures?: FuturesQuotes;
  /** By default, the one under which the data are the more likely. */
  readonly clock?: Clock;
}

export interface RateStandardErrors {
  readonly meanReversion: number;
  /** Null where the drift reprices futures and so is not an estimate. */
  readonly drift: number | null;
  readonly volatility: number;
}

/** Each has the same path here as its estimate has in the model. */
export interface StandardErrors extends PerEconomy<RateStandardErrors> {
  readonly fx: { readonly volatility: number };
  readonly correlation: Correlation;
}

export interface Calibration {
  readonly model: Model;
  readonly standardErrors: StandardErrors;
  /** The first and the last date that the three series share. The model's time 0 is `to`. */
  readonly from: string;
  readonly to: string;
  readonly sharedDates: number;
  readonly clock: Clock;
  readonly warnings: readonly string[];
  /** A commented scenario in YAML that holds this model and runs as it is. */
  readonly scenario: string;
}
