// One scenario at one frequency, as the page's charts need it.
import { type Hedge, HEDGES } from "../../hedging/rules.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "../../studies/summary.js";
import { scheduleAnswers } from "../answers/overview.js";
import type { Findings } from "../findings.js";
import type { Estimate, HedgeView, Risk, ScheduleView, TraceView } from "../page-data.js";
import type { Details, FirstPath } from "./details.js";

const MOST_TRACE_POINTS = 1500;

/** Plenty for a picture. `toPrecision` would take many times as long. */
function sixDigits(value: number): number {
  const scale = 10 ** (5 - Math.floor(Math.log10(Math.abs(value))));
  return Number.isFinite(scale) ? Math.round(value * scale) / scale : value;
}

function rounded(amount: number, row: SummaryRow): number {
  return sixDigits(inBp(amount, row));
}

function riskView(row: SummaryRow): Risk {
  return {
    mean: inBp(row.mean, row),
    stdDev: row.stdDevBp,
    stdDevStdErr: stdDevBpStdErr(row),
    varianceRatio: row.varianceRatio,
    varianceRatioStdErr: row.varianceRatioStdErr,
  };
}

export function estimateOf(
  { schedules, predicted }: Findings,
  index: number,
  hedge: Hedge,
): Estimate {
  return {
    ...riskView(schedules[index]![hedge]),
    predicted: predicted && riskView(predicted[index]![hedge]),
  };
}

function hedgeView(row: SummaryRow, estimate: Estimate, details: Details): HedgeView {
  const isOwn = (other: { hedge?: Hedge; rebalanceSteps: number }): boolean =>
    other.rebalanceSteps === row.rebalanceSteps && (other.hedge ?? row.hedge) === row.hedge;
  const bins = details.histograms.filter(isOwn);
  const windows = details.windows.filter(isOwn);
  return {
    ...estimate,
    histogram: bins[0] && {
      from: inBp(bins[0].from, row),
      to: inBp(bins.at(-1)!.to, row),
      counts: bins.map(({ paths }) => paths),
    },
    windows: windows[0] && windows.map((each) => rounded(each[row.hedge], row)),
  };
}

function traceView(row: SummaryRow, firstPaths: readonly FirstPath[]): TraceView | undefined {
  const path = firstPaths.find(({ rebalanceSteps }) => rebalanceSteps === row.rebalanceSteps);
  if (!path) return undefined;
  const { time, G, X_Hd, X_Hdf } = path;
  const stride = Math.ceil(time.length / MOST_TRACE_POINTS);
  const shown = [...time.keys()].filter((step) => step % stride === 0 || step === time.length - 1);
  return {
    time: shown.map((step) => sixDigits(time[step]!)),
    G: shown.map((step) => rounded(G[step]!, row)),
    X: shown.map((step) => rounded(X_Hdf[step]!, row)),
    errorHd: shown.map((step) => rounded(X_Hd[step]! - G[step]!, row)),
    errorHdf: shown.map((step) => rounded(X_Hdf[step]! - G[step]!, row)),
  };
}

/** `details` holds this scenario's rows alone. */
export function scheduleView(findings: Findings, index: number, details: Details): ScheduleView {
  const hedges = findings.schedules[index]!;
  const [H0, Hd, Hdf] = HEDGES.map((hedge) =>
    hedgeView(hedges[hedge], estimateOf(findings, index, hedge), details),
  );
  return {
    rebalance: hedges.Hd.rebalance,
    days: (252 * hedges.Hd.rebalanceSteps) / findings.scenario.stepsPerYear,
    answers: scheduleAnswers(findings, index),
    H0: H0!,
    Hd: Hd!,
    Hdf: Hdf!,
    trace: traceView(hedges.Hd, details.firstPaths),
  };
}
