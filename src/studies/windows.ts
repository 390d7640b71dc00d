import type { Hedge } from "../compiler/backtest.js";
import type { Outcome, Outcomes, Trading } from "../compiler/outcomes.js";
import type { Scenario } from "../scenario/scenario.js";
import { tally } from "../statistics/tally.js";
import { Totals } from "../statistics/totals.js";
import { summarise, type SummaryRow } from "./summary.js";

/** The errors of one window of history at one rebalancing frequency. */
export interface WindowRow extends Readonly<Record<Hedge, number>> {
  readonly scenario: string;
  readonly rebalanceSteps: number;
  /** The window's number, in order of `start`. */
  readonly path: number;
  /** YYYY-MM-DD. */
  readonly start: string;
}

export const REPLAY_CAVEATS = [
  "futures are marked by the model from each day's fixings, not at traded prices",
  "windows overlap, so they are not independent samples and no standard error applies",
];

/** Windows of one path each, joined as if they were the paths of one block. */
export function joinWindows(windows: readonly Outcomes[]): Outcomes {
  return windows[0]!.map((_, schedule) => {
    const join = (hedge: Hedge): Outcome => {
      const outcomes = windows.map((window) => window[schedule]![hedge]);
      const column = (of: (trading: Trading) => number): Float64Array =>
        Float64Array.from(outcomes, ({ trading }) => of(trading!));
      return {
        error: Float64Array.from(outcomes, ({ error }) => error[0]!),
        trading: outcomes[0]!.trading && {
          cost: column(({ cost }) => cost[0]!),
          turnover: column(({ turnover }) => turnover[0]!),
          trades: column(({ trades }) => trades[0]!),
          largestPositions: [
            column(({ largestPositions }) => Math.max(...largestPositions.map(([size]) => size!))),
          ],
        },
      };
    };
    return { H0: join("H0"), Hd: join("Hd"), Hdf: join("Hdf") };
  });
}

/** The usual summary, without the standard errors that overlapping windows do not have. */
export function summariseWindows(scenario: Scenario, outcomes: Outcomes): SummaryRow[] {
  const totals = new Totals();
  totals.add(tally(outcomes));
  const none = {
    meanStdErr: null,
    varianceStdErr: null,
    varianceRatioStdErr: null,
    meanCostStdErr: null,
  };
  return summarise(scenario, totals).map((row) => ({ ...row, ...none }));
}

export function windowRows(
  { name, hedge }: Scenario,
  starts: readonly string[],
  outcomes: Outcomes,
): WindowRow[] {
  return outcomes.flatMap(({ H0, Hd, Hdf }, schedule) =>
    starts.map((start, path) => ({
      scenario: name,
      rebalanceSteps: hedge.rebalance[schedule]!.rebalanceSteps,
      path,
      start,
      H0: H0.error[path]!,
      Hd: Hd.error[path]!,
      Hdf: Hdf.error[path]!,
    })),
  );
}
