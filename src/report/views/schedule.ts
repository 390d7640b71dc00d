// One scenario at one frequency, as the page's charts need it.
import { type Hedge, HEDGES } from "../../hedging/rules.js";
import type { ProfileRow } from "../../studies/profile.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "../../studies/summary.js";
import { scheduleAnswers } from "../answers/overview.js";
import { type Findings, profileOf } from "../findings.js";
import {
  type Estimate,
  type HedgeView,
  MARK_FIGURES,
  type ProfileView,
  type Risk,
  type ScheduleView,
  type TraceView,
} from "../page-data.js";
import { withoutNoise } from "../text/figures.js";
import type { Details, FirstPath } from "./details.js";

const MOST_POINTS = { trace: 1500, profile: 130 };

/** Plenty for a picture. `toPrecision` would take many times as long. */
function sixDigits(value: number): number {
  const scale = 10 ** (5 - Math.floor(Math.log10(Math.abs(value))));
  return Number.isFinite(scale) ? Math.round(value * scale) / scale : value;
}

function shownInBp(amount: number, row: SummaryRow): number {
  return withoutNoise(inBp(amount, row));
}

function rounded(amount: number, row: SummaryRow): number {
  return sixDigits(shownInBp(amount, row));
}

/** About so many, evenly spaced, with the first and the last. */
function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0 || index === items.length - 1);
}

function profileView(row: SummaryRow, rows: readonly ProfileRow[]): ProfileView | undefined {
  if (rows.length === 0 || row.hedge === "H0") return undefined;
  const marks = thinned(rows, MOST_POINTS.profile).map((mark) => {
    const figures = MARK_FIGURES.map((name) => [`${name}Bp`, rounded(mark[name], row)]);
    return {
      time: sixDigits(mark.time),
      ...Object.fromEntries(figures),
    } as ProfileView["marks"][number];
  });
  return {
    marks,
    meanPeakFunding: shownInBp(row.meanPeakFunding!, row),
    peakFunding99: shownInBp(row.peakFunding99!, row),
  };
}

function riskView(row: SummaryRow): Risk {
  const stdDev = row.stdDevBp && withoutNoise(row.stdDevBp);
  return {
    mean: shownInBp(row.mean, row),
    stdDev,
    stdDevStdErr: stdDev && stdDevBpStdErr(row),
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
  const bins = estimate.stdDev === 0 ? [] : details.histograms.filter(isOwn);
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
  const shown = thinned([...time.keys()], MOST_POINTS.trace);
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
  const [H0, Hd, Hdf] = HEDGES.map((hedge) => ({
    ...hedgeView(hedges[hedge], estimateOf(findings, index, hedge), details),
    profile: profileView(hedges[hedge], profileOf(findings, index, hedge)),
  }));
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
