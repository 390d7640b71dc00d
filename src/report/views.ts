import { plain } from "../base/format.js";
import { type Hedge, HEDGES } from "../compiler/backtest.js";
import type { Trace } from "../compiler/trace.js";
import { flatten } from "../scenario/keys.js";
import type { Scenario } from "../scenario/scenario.js";
import type { StoredRun } from "../store/read-results.js";
import type { HistogramRow } from "../studies/histograms.js";
import { groupBy } from "../studies/labels.js";
import type { RebalancingRow } from "../studies/rebalancing.js";
import {
  describeBestRule,
  describeCollateral,
  describeFinding,
  describeRebalancing,
  describeRule,
  describeStudy,
  describeTrade,
  headlineSchedule,
} from "./text/sentences.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "../studies/summary.js";
import { errorTable, ruleTable, tradingTable } from "./text/summary-table.js";
import { REPLAY_CAVEATS, type WindowRow } from "../studies/windows.js";
import type { HedgeView, PageData, ScenarioView, TraceView } from "./page-data.js";

/** Keeps the page small enough to open. The files hold them all. */
const MOST_SCENARIOS = 500;
const MOST_TRACE_POINTS = 1500;
const LONGEST_INPUT = 300;

/** The first traced path of one scenario at one frequency. */
export interface FirstPath extends Trace {
  readonly scenario: string;
  readonly rebalanceSteps: number;
}

/** Rows from a run's other files. Any list may be empty. */
export interface Details {
  readonly histograms: readonly HistogramRow[];
  readonly firstPaths: readonly FirstPath[];
  readonly windows: readonly WindowRow[];
  readonly simulated: readonly SummaryRow[];
}

interface ScenarioRows extends Details {
  readonly summary: readonly SummaryRow[];
  readonly rebalancing: readonly RebalancingRow[];
}

function byScenario<Row extends { scenario: string }>(
  rows: readonly Row[],
): (name: string) => Row[] {
  const groups = new Map(
    groupBy(rows, (row) => row.scenario).map((group) => [group[0]!.scenario, group]),
  );
  return (name) => groups.get(name) ?? [];
}

/** Plenty for a picture. `toPrecision` would take many times as long. */
function sixDigits(value: number): number {
  const scale = 10 ** (5 - Math.floor(Math.log10(Math.abs(value))));
  return Number.isFinite(scale) ? Math.round(value * scale) / scale : value;
}

function rounded(amount: number, row: SummaryRow): number {
  return sixDigits(inBp(amount, row));
}

function hedgeView(row: SummaryRow, { histograms, windows, simulated }: Details): HedgeView {
  const isOwn = (other: { hedge?: Hedge; rebalanceSteps: number }): boolean =>
    other.rebalanceSteps === row.rebalanceSteps && (other.hedge ?? row.hedge) === row.hedge;
  const bins = histograms.filter(isOwn);
  const model = simulated.find(isOwn);
  return {
    stdDev: row.stdDevBp,
    stdErr: stdDevBpStdErr(row),
    varianceRatio: row.varianceRatio,
    histogram: bins[0] && {
      from: inBp(bins[0].from, row),
      to: inBp(bins.at(-1)!.to, row),
      counts: bins.map(({ paths }) => paths),
    },
    windows: windows[0] && windows.filter(isOwn).map((window) => rounded(window[row.hedge], row)),
    simulated: model && { mean: inBp(model.mean, row), stdDev: model.stdDevBp ?? 0 },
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

/** JSON that can wrap between its values. */
function spaced(value: unknown): string {
  const short = (_: string, inner: unknown): unknown =>
    typeof inner === "number" ? Number(inner.toPrecision(8)) : inner;
  return JSON.stringify(value, short).replaceAll('"', "").replace(/[,:]/g, "$& ");
}

function scenarioView(
  scenario: Scenario,
  rows: ScenarioRows,
  frontier: number | null,
): ScenarioView {
  const { name, swept, model, hedge, stepsPerYear, settings } = scenario;
  const { summary, rebalancing, windows } = rows;
  const schedules = groupBy(summary, (row) => row.rebalanceSteps).map((hedges) => {
    const [H0, Hd, Hdf] = HEDGES.map((_, index) => hedgeView(hedges[index]!, rows));
    return {
      rebalance: hedges[0]!.rebalance,
      days: (252 * hedges[0]!.rebalanceSteps) / stepsPerYear,
      finding: describeFinding(hedges, model.foreign.currency),
      H0: H0!,
      Hd: Hd!,
      Hdf: Hdf!,
      trace: traceView(hedges[0]!, rows.firstPaths),
    };
  });
  const sample = `${plain(summary[0]!.paths)} ${windows.length > 0 ? "windows of history" : "paths"}`;
  const inputs = flatten(settings).map(([key, value]) => {
    const text = typeof value === "string" ? value : spaced(value);
    return [
      key,
      text.length > LONGEST_INPUT ? `${text.slice(0, LONGEST_INPUT)}… (see run.json)` : text,
    ] as const;
  });
  return {
    name,
    case: scenario.case,
    swept,
    schedules,
    frontier,
    inputs,
    description: `${describeTrade(scenario, windows.length > 0)}; ${describeCollateral(scenario)}; ${sample}.`,
    currencies: { domestic: model.domestic.currency, foreign: model.foreign.currency },
    headline: headlineSchedule(hedge.rebalance),
    tables: [errorTable(summary), tradingTable(summary) ?? []].flat(),
    rebalancing: rebalancing.map(describeRebalancing).filter(Boolean),
    floor: rebalancing[0]!.floorBp,
    starts: windows[0] && [...new Set(windows.map(({ start }) => start))],
  };
}

export function pageData({ manifest, study, results }: StoredRun, details: Details): PageData {
  const shown = study.scenarios.slice(0, MOST_SCENARIOS);
  const names = new Set(shown.map(({ name }) => name));
  const groups = groupBy(results.frontier, (rule) => rule.group).filter((rules) =>
    names.has(rules[0]!.group),
  );
  const summary = byScenario(results.summary);
  const rebalancing = byScenario(results.rebalancing);
  const histograms = byScenario(details.histograms);
  const firstPaths = byScenario(details.firstPaths);
  const windows = byScenario(details.windows);
  const simulated = byScenario(details.simulated);

  const notes = [...results.warnings];
  const { replay } = manifest;
  if (replay) {
    const series = `${replay.domestic}, ${replay.foreign} and ${replay.fx}`;
    notes.unshift(
      `A replay of ${series} from ${replay.from} to ${replay.to}: ${REPLAY_CAVEATS.join("; ")}.`,
    );
  }
  if (shown.length < study.scenarios.length) {
    notes.push(
      `This page shows the first ${shown.length} of ${study.scenarios.length} scenarios; summary.arrow has all.`,
    );
  }
  return {
    name: study.name,
    finding: describeStudy(results.summary, study.scenarios.length),
    notes,
    sweptKeys: study.sweptKeys,
    toleranceBp: study.report.toleranceBp ?? null,
    scenarios: shown.map((scenario) => {
      const { name } = scenario;
      const frontier = groups.findIndex((rules) => rules.some((rule) => rule.scenario === name));
      const rows = {
        summary: summary(name),
        rebalancing: rebalancing(name),
        histograms: histograms(name),
        firstPaths: firstPaths(name),
        windows: windows(name),
        simulated: simulated(name),
      };
      return scenarioView(scenario, rows, frontier < 0 ? null : frontier);
    }),
    frontiers: groups.map((rules) => ({
      sentence: describeBestRule(rules),
      leaders: ruleTable(rules),
      rules: rules.map((rule) => ({ ...rule, label: describeRule(rule) })),
    })),
    footer: `hedgelab ${manifest.hedgelabVersion}, kernel ${manifest.kernel}. The model is that of arXiv:2603.07863.`,
  };
}
