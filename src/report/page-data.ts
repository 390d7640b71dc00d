import type { Hedge } from "../compiler/backtest.js";
import type { SweptValue } from "../scenario/scenario.js";
import type { FrontierRow } from "../studies/frontier.js";
import type { TextTable } from "./text/summary-table.js";

// What the page's script is given. Amounts are in bp of notional.

export interface HedgeView {
  readonly stdDev: number | null;
  readonly stdErr: number | null;
  readonly varianceRatio: number | null;
  readonly histogram?: { readonly from: number; readonly to: number; readonly counts: number[] };
  /** In a replay: the error of each window, and the model's own mean and standard deviation. */
  readonly windows?: number[];
  readonly simulated?: { readonly mean: number; readonly stdDev: number };
}

export type TraceView = Readonly<Record<"time" | "G" | "X" | "errorHd" | "errorHdf", number[]>>;

export interface ScheduleView extends Readonly<Record<Hedge, HedgeView>> {
  readonly rebalance: string;
  /** Between rebalancings, in days of which a year has 252. */
  readonly days: number;
  readonly finding: string;
  readonly trace?: TraceView;
}

export interface ScenarioView {
  readonly name: string;
  readonly case: string | null;
  readonly swept: Readonly<Record<string, SweptValue>>;
  readonly description: string;
  readonly currencies: { readonly domestic: string; readonly foreign: string };
  readonly schedules: readonly ScheduleView[];
  readonly headline: number;
  readonly tables: readonly TextTable[];
  readonly rebalancing: readonly string[];
  readonly floor: number | null;
  /** An index into the page's frontiers. */
  readonly frontier: number | null;
  readonly starts?: readonly string[];
  readonly inputs: readonly (readonly [key: string, value: string])[];
}

export interface FrontierView {
  readonly sentence: string;
  readonly leaders: TextTable;
  readonly rules: readonly (FrontierRow & { readonly label: string })[];
}

export interface PageData {
  readonly name: string;
  /** Of all the scenarios together. Empty if there is only one. */
  readonly finding: string;
  readonly notes: readonly string[];
  readonly sweptKeys: readonly string[];
  readonly toleranceBp: number | null;
  readonly scenarios: readonly ScenarioView[];
  readonly frontiers: readonly FrontierView[];
  readonly footer: string;
}
