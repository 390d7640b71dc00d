import type { Hedge } from "../hedging/rules.js";
import type { FrontierRow } from "../studies/frontier.js";
import type { Answer, Topic } from "./answers/answer.js";
import type { Dimension } from "./text/dimensions.js";
import type { FuturesNames } from "./text/names.js";
import type { TextTable } from "./text/table.js";

// What the page's script is given. Amounts are in bp of notional.

export interface Risk {
  readonly mean: number;
  readonly stdDev: number | null;
  readonly stdDevStdErr: number | null;
  readonly varianceRatio: number | null;
  readonly varianceRatioStdErr: number | null;
}

export interface Estimate extends Risk {
  /** In a replay: what the model expects. */
  readonly predicted?: Risk;
}

export const MARK_FIGURES = [
  "quantile01",
  "quantile05",
  "quantile50",
  "quantile95",
  "quantile99",
  "funding95",
  "funding99",
] as const;

export interface ProfileView {
  readonly marks: readonly Readonly<
    Record<"time" | `${(typeof MARK_FIGURES)[number]}Bp`, number>
  >[];
  readonly meanPeakFunding: number;
  readonly peakFunding99: number;
}

export interface HedgeView extends Estimate {
  readonly profile?: ProfileView;
  readonly histogram?: { readonly from: number; readonly to: number; readonly counts: number[] };
  /** In a replay: the P&L of each window. */
  readonly windows?: number[];
}

export type TraceView = Readonly<Record<"time" | "G" | "X" | "errorHd" | "errorHdf", number[]>>;

export interface ScheduleView extends Readonly<Record<Hedge, HedgeView>> {
  readonly rebalance: string;
  /** Between rebalancings, in days of which a year has 252. */
  readonly days: number;
  readonly answers: readonly Answer[];
  readonly trace?: TraceView;
}

/** The words that charts take from one scenario, or from all that they compare. */
export interface Wording {
  /** "the seller's P&L". */
  readonly pnl: string;
  /** "at maturity". */
  readonly end: string;
  readonly futures: FuturesNames;
  readonly hedged: readonly ("Hd" | "Hdf")[];
  readonly terms: string;
  readonly notes: readonly string[];
}

/** As much of a scenario as a comparison needs. */
export interface Point {
  /** For each of the overview's dimensions, the index of this scenario's value. */
  readonly place: readonly number[];
  readonly schedules: readonly (Readonly<Record<"Hd" | "Hdf", Estimate>> & {
    readonly rebalance: string;
  })[];
  readonly headline: number;
}

export interface ScenarioView extends Point, Wording {
  readonly name: string;
  readonly party: "holder" | "seller";
  /** For an axis of time. */
  readonly timeLabel: string;
  readonly topics: readonly Topic[];
  readonly answers: readonly Answer[];
  readonly schedules: readonly ScheduleView[];
  readonly floor: number | null;
  /** An index into the page's frontiers. */
  readonly frontier: number;
  readonly starts?: readonly string[];
  readonly trades?: TextTable;
  readonly inputs: readonly (readonly [key: string, value: string])[];
}

export interface OverviewView extends Wording {
  readonly answer: Answer;
  readonly dimensions: readonly Dimension[];
  readonly points: readonly Point[];
  /** The scenarios hedge one trade, so their shares of its variance are what is compared. */
  readonly comparesShares: boolean;
}

export interface PageData {
  readonly name: string;
  readonly overview?: OverviewView;
  /** What a replay ran over. */
  readonly history?: string;
  readonly warnings: readonly string[];
  readonly toleranceBp: number | null;
  readonly scenarios: readonly ScenarioView[];
  /** The scenario and the schedule that the page opens with. */
  readonly focus: { readonly scenario: number; readonly schedule: number };
  /** The rules of each group, the best first. */
  readonly frontiers: readonly (readonly FrontierRow[])[];
  readonly footer: string;
}
