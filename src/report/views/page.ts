// Gathers all that the page shows.
import { plain } from "../../base/format.js";
import type { StoredRun } from "../../store/read-results.js";
import { groupBy } from "../../studies/labels.js";
import { describeReplay } from "../../studies/windows.js";
import { overviewOf } from "../answers/overview.js";
import { rankedRules } from "../answers/rule.js";
import { byScenario, findingsOf } from "../findings.js";
import type { PageData } from "../page-data.js";
import { when } from "../text/table.js";
import { readDetails } from "./details.js";
import { MOST, nearest, overviewView, placeIn } from "./overview.js";
import { scenarioView } from "./scenario.js";

function describeLimits(count: number): string[] {
  const compared = count > MOST.compared ? `compares ${plain(MOST.compared)} and ` : "";
  const shown = `this page ${compared}shows ${MOST.inDetail} in detail`;
  return when(
    count > MOST.inDetail,
    `of ${plain(count)} scenarios, ${shown}; summary.csv has them all`,
  );
}

export async function readPageData(folder: string, run: StoredRun): Promise<PageData> {
  const { manifest, study, results } = run;
  const { simulated, ...details } = await readDetails(folder, manifest.replay !== undefined);
  const [history, ...caveats] = manifest.replay ? describeReplay(manifest.replay) : [];
  const all = findingsOf(study, { ...results, simulated });
  const overview = overviewOf(all);
  const { focus = all[0]!, schedule = focus.headline, dimensions = [] } = overview ?? {};
  const shown = overview ? nearest(all, overview, MOST.inDetail) : all;
  const frontiers = groupBy(shown, ({ rules }) => rules[0]?.group);

  const histograms = byScenario(details.histograms);
  const firstPaths = byScenario(details.firstPaths);
  const windows = byScenario(details.windows);
  return {
    name: study.name,
    overview: overview && overviewView(all, overview),
    history: history && `${history}.`,
    warnings: [...caveats, ...results.warnings, ...describeLimits(all.length)],
    toleranceBp: study.report.toleranceBp ?? null,
    scenarios: shown.map((findings) => {
      const { name } = findings.scenario;
      const own = {
        histograms: histograms(name),
        firstPaths: firstPaths(name),
        windows: windows(name),
      };
      const frontier = frontiers.findIndex((group) => group.includes(findings));
      return { ...scenarioView(findings, own), place: placeIn(dimensions, findings), frontier };
    }),
    focus: { scenario: shown.indexOf(focus), schedule },
    frontiers: frontiers.map(([first]) => rankedRules(first!)),
    footer: `hedgelab ${manifest.hedgelabVersion}, kernel ${manifest.kernel}. The model builds on arXiv:2603.07863.`,
  };
}
