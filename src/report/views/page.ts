// Gathers all that the page shows.
import type { StoredRun } from "../../store/read-results.js";
import { REPLAY_CAVEATS } from "../../studies/windows.js";
import { differInHedgeAlone } from "../answers/cases.js";
import { overviewOf, scenarioAnswers, topicsOf } from "../answers/overview.js";
import { rankedRules } from "../answers/rule.js";
import { byScenario, type Findings, findingsOf, hedgedIn } from "../findings.js";
import type { PageData, ScenarioView, Wording } from "../page-data.js";
import { type Dimension, valueOf } from "../text/dimensions.js";
import { futuresOf, partyOf, whosePnl } from "../text/names.js";
import { describeTerms, endOf, notesOn } from "../text/terms.js";
import { type Details, readDetails } from "./details.js";
import { inputsOf } from "./inputs.js";
import { scheduleView } from "./schedule.js";

/** Keeps the page small enough to open. The files hold them all. */
const MOST_SCENARIOS = 500;

function wording(all: readonly Findings[]): Wording {
  const scenarios = all.map(({ scenario }) => scenario);
  return {
    pnl: whosePnl(scenarios),
    end: endOf(scenarios),
    futures: futuresOf(scenarios),
    hedged: hedgedIn(all),
    terms: describeTerms(all),
    notes: notesOn(all),
  };
}

function scenarioView(
  findings: Findings,
  details: Details,
  dimensions: readonly Dimension[],
  frontier: number | undefined,
): ScenarioView {
  const { scenario, schedules, headline, rebalancing, predicted } = findings;
  return {
    name: scenario.name,
    party: partyOf(scenario),
    ...wording([findings]),
    place: dimensions.map(({ key, values }) => values.indexOf(valueOf(scenario, key))),
    topics: topicsOf(findings),
    answers: scenarioAnswers(findings),
    schedules: schedules.map((_, index) => scheduleView(findings, index, details)),
    headline,
    floor: rebalancing[0]!.floorBp,
    frontier,
    starts: predicted && [...new Set(details.windows.map(({ start }) => start))],
    inputs: inputsOf(scenario),
  };
}

function warningsOf({ manifest: { replay }, study, results }: StoredRun): string[] {
  const warnings = [...results.warnings];
  if (replay) {
    const series = `${replay.domestic}, ${replay.foreign} and ${replay.fx}`;
    warnings.unshift(
      `A replay of ${series} from ${replay.from} to ${replay.to}: ${REPLAY_CAVEATS.join("; ")}.`,
    );
  }
  if (study.scenarios.length > MOST_SCENARIOS) {
    warnings.push(
      `The charts show ${MOST_SCENARIOS} of ${study.scenarios.length} scenarios; summary.csv has them all.`,
    );
  }
  return warnings;
}

export async function readPageData(folder: string, run: StoredRun): Promise<PageData> {
  const { manifest, study, results } = run;
  const { simulated, ...details } = await readDetails(folder, manifest.replay !== undefined);
  const all = findingsOf(study, { ...results, simulated });
  const overview = overviewOf(all);
  const { focus = all[0]!, schedule = focus.headline, dimensions = [] } = overview ?? {};
  const shown = [...new Set([...all.slice(0, MOST_SCENARIOS - 1), focus, ...all])].slice(
    0,
    MOST_SCENARIOS,
  );
  const frontiers = [...new Map(shown.map((each) => [each.rules, each])).values()].filter(
    ({ rules }) => rules.length > 0,
  );

  const histograms = byScenario(details.histograms);
  const firstPaths = byScenario(details.firstPaths);
  const windows = byScenario(details.windows);
  return {
    name: study.name,
    overview: overview && {
      ...wording(all),
      answer: overview.answer,
      dimensions,
      comparesShares: differInHedgeAlone(all),
    },
    warnings: warningsOf(run),
    toleranceBp: study.report.toleranceBp ?? null,
    scenarios: shown.map((findings) => {
      const { name } = findings.scenario;
      const own = {
        histograms: histograms(name),
        firstPaths: firstPaths(name),
        windows: windows(name),
      };
      const frontier = frontiers.findIndex(({ rules }) => rules === findings.rules);
      return scenarioView(findings, own, dimensions, frontier < 0 ? undefined : frontier);
    }),
    focus: { scenario: shown.indexOf(focus), schedule },
    frontiers: frontiers.map(rankedRules),
    footer: `hedgelab ${manifest.hedgelabVersion}, kernel ${manifest.kernel}. The model builds on arXiv:2603.07863.`,
  };
}
