import type { Outcome, Outcomes, Trading } from "../compiler/outcomes.js";
import { type Hedge, HEDGES } from "../hedging/rules.js";
import { ECONOMIES, type PerEconomy } from "../model/model.js";
import type { Scenario } from "../scenario/scenario.js";
import { tally } from "../statistics/tally.js";
import { Totals } from "../statistics/totals.js";
import { FEWEST_INDEPENDENT, type Overlap, overlapStdErr } from "./overlap.js";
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

/** The history that a replay ran over. The three series go by their names, and the rest by file. */
export interface ReplaySource {
  readonly domestic: string;
  readonly foreign?: string;
  readonly fx?: string;
  readonly from: string;
  readonly to: string;
  /** Absent from a replay on overnight fixings alone. */
  readonly curves?: Partial<PerEconomy<string>>;
  readonly prices?: Partial<PerEconomy<string>>;
  /** About the files: what was missing, and what was done about it. */
  readonly warnings?: readonly string[];
}

/** What was replayed, and then what a reader should know of it. */
export function describeReplay(source: ReplaySource): string[] {
  const { domestic, foreign, fx, from, to, curves, prices, warnings = [] } = source;
  const names = [
    domestic,
    foreign,
    fx,
    ...Object.values({ ...curves }),
    ...Object.values({ ...prices }),
  ];
  const series = new Intl.ListFormat("en-GB").format(names.filter((name) => name !== undefined));
  const marks = curves
    ? ECONOMIES.filter((economy) => curves[economy] && !prices?.[economy]).map(
        (economy) =>
          `${economy} futures are read off each day's curve, not traded, so they follow the swap ` +
          `more closely than real ones do; pass --${economy}-prices to use their settlements`,
      )
    : ["futures are marked by the model from each day's fixings, not at traded prices"];
  return [
    `A replay of ${series} from ${from} to ${to}`,
    ...warnings,
    ...marks,
    "windows overlap, so they are not independent samples. Standard errors allow for that, and need " +
      `${FEWEST_INDEPENDENT} windows end to end. VaR and ES rest on the worst few days, and have none`,
  ];
}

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

/** The usual summary. Its standard errors allow for the overlap, or else are null. */
export function summariseWindows(
  scenario: Scenario,
  outcomes: Outcomes,
  overlap: Overlap,
): SummaryRow[] {
  const totals = new Totals();
  totals.add(tally(outcomes));
  const stdErr = (values: Float64Array): number | null => overlapStdErr(values, overlap);
  const unhedged = squaredDeviations(outcomes[0]!.H0.error);
  const rows = summarise(scenario, totals);
  return rows.map((row, index) => {
    const { error, trading } = outcomes[Math.floor(index / HEDGES.length)]![row.hedge];
    const squares = squaredDeviations(error);
    // To first order, a ratio's error is that of the mean of these.
    const ratioTerms = (ratio: number): Float64Array =>
      squares.map((square, at) => (square - ratio * unhedged[at]!) / rows[0]!.variance!);
    const independent = Object.keys(row).filter((key) => key.endsWith("StdErr"));
    return {
      ...row,
      ...Object.fromEntries(independent.map((key) => [key, null])),
      meanStdErr: stdErr(error),
      varianceStdErr: stdErr(squares),
      varianceRatioStdErr:
        row.varianceRatio === null ? null : stdErr(ratioTerms(row.varianceRatio)),
      meanCostStdErr: stdErr(trading?.cost ?? error.map(() => 0)),
    };
  });
}

function squaredDeviations(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return values.map((value) => (value - mean) ** 2);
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
