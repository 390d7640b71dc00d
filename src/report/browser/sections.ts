// The page from top to bottom: the study's answer, the chosen scenario's answers, and its details.
import { type Answer, inOrder, sentences } from "../answers/answer.js";
import type { Wording } from "../page-data.js";
import { capitalised, hedgeName, rebalanced } from "../text/names.js";
import { when } from "../text/table.js";
import { unbroken } from "../text/wrap.js";
import { casesChart } from "./charts/cases.js";
import type { Chart } from "./charts/chart.js";
import { distributionChart } from "./charts/distribution.js";
import { frequencyChart } from "./charts/frequency.js";
import { frontierChart } from "./charts/frontier.js";
import { VARIANCE_LEFT } from "./charts/measures.js";
import { fanChart, fundingChart } from "./charts/profile.js";
import { windowsChart } from "./charts/replay.js";
import { riskChart } from "./charts/risk.js";
import { tracedPath } from "./charts/traced-path.js";
import { comparison } from "./comparison.js";
import { caption, type Child, controls, element, section, table } from "./dom.js";
import { figure } from "./figure.js";
import { dimensionMenu, scheduleMenu, type View } from "./view.js";

const NARROWEST_COLUMN = 270;
const GUTTER = 24;

function termsOf({ data }: View, { terms }: Wording): string {
  return sentences(terms, data.history);
}

function figureOf(
  view: View,
  chart: Chart | undefined,
  wording: Wording = view.scenario,
  width = view.width,
): Child {
  const source = sentences(termsOf(view, wording), "Drawn by hedgelab.");
  return figure(chart, width, { name: view.data.name, source });
}

/** Side by side where there is room. */
function row(view: View, charts: readonly (Chart | undefined)[]): Child {
  const shared = Math.floor((view.width + GUTTER) / charts.length - GUTTER);
  const width = shared >= NARROWEST_COLUMN ? shared : view.width;
  const figures = charts.map((chart) => figureOf(view, chart, view.scenario, width));
  return figures.some(Boolean) ? element("div", "row", ...figures) : undefined;
}

/** The charts and menus that go with an answer. */
function illustration(view: View, { topic }: Answer, wording: Wording): Child[] {
  const { data, scenario, schedule } = view;
  const draw = (chart: Chart | undefined): Child => figureOf(view, chart, wording);
  switch (topic) {
    case "cases":
    case "sweep": {
      const [chart, menus] = comparison(view, data.overview!);
      return [draw(chart), menus];
    }
    case "rule":
      return [draw(frontierChart(data.frontiers[scenario.frontier]!, wording))];
    case "frequency":
      return [draw(frequencyChart(scenario, data.toleranceBp))];
    case "replay": {
      const cases = scenario.hedged.map((hedge) => ({
        name: capitalised(hedgeName(hedge, scenario.futures)),
        hedges: [[hedge, schedule[hedge]] as const],
      }));
      return [
        draw(casesChart(cases, VARIANCE_LEFT, scenario, rebalanced(schedule))),
        controls(scheduleMenu(view)),
      ];
    }
    case "profile":
      return [
        draw(fundingChart(scenario.hedged.at(-1)!, schedule, scenario)),
        row(
          view,
          scenario.hedged.map((hedge) => fanChart(hedge, schedule, scenario)),
        ),
        controls(scheduleMenu(view)),
      ];
    case "risk":
      return [draw(riskChart(schedule, scenario)), controls(scheduleMenu(view))];
  }
}

function warnings({ data }: View): Child {
  const items = data.warnings.map((warning) => element("li", "", warning));
  if (items.length === 0) return undefined;
  return element(
    "div",
    "warnings",
    element("strong", "", "Before you rely on this"),
    element("ul", "", ...items),
  );
}

/** The first answer also says what was run, and how far it can be trusted. */
function answerSection(view: View, answer: Answer, wording: Wording, isFirst: boolean): Child {
  const { question, sentence, tables, details = [] } = answer;

  return element(
    "section",
    "",
    element("h2", "", question),
    element("p", "finding", unbroken(sentence)),
    ...when(isFirst, caption(termsOf(view, wording))),
    ...illustration(view, answer, wording),
    ...when(isFirst, warnings(view), ...wording.notes.map(caption)),
    ...[...tables, ...details].map(table),
  );
}

function chooser(view: View): Child {
  const menus = view.data.overview!.dimensions.map((each) => dimensionMenu(view, each));
  const heading = element("h2", "", "One scenario in detail");
  return element("section", "chooser", heading, controls(...menus), caption(view.scenario.terms));
}

function details(view: View): Child[] {
  const { scenario, schedule } = view;
  const hedges = ["H0" as const, ...scenario.hedged];
  const how = `${capitalised(rebalanced(schedule))}.`;
  const inputs = scenario.inputs.map(([key, value]) =>
    element("div", "", element("dt", "", key), element("dd", "", value)),
  );
  return [
    scenario.starts
      ? section(
          "Window by window",
          `${how} Each point is the P&L ${scenario.end} of a trade struck on that date. Each hedge has its own scale.`,
          ...hedges.map((hedge) => figureOf(view, windowsChart(hedge, schedule, scenario))),
        )
      : section(
          `The P&L ${scenario.end}, path by path`,
          `${how} Each hedge has its own scale. Losses are negative, and the outer bars hold all that lies beyond them.`,
          row(
            view,
            hedges.map((hedge) => distributionChart(hedge, schedule, scenario)),
          ),
        ),
    schedule.trace &&
      section(
        "One path",
        `${how} This is the first simulated path, step by step.`,
        ...tracedPath(schedule.trace, scenario).map((chart) => figureOf(view, chart)),
      ),
    section("The book", "", scenario.trades && table(scenario.trades)),
    section("Inputs", "Times are in years and rates in decimals.", element("dl", "", ...inputs)),
  ];
}

export function sections(view: View): Child[] {
  const { data, scenario, schedule } = view;
  const { overview } = data;
  const answers = inOrder(scenario.topics, [...scenario.answers, ...schedule.answers])
    .filter(({ topic }) => topic !== overview?.answer.topic)
    .map((answer, index) => answerSection(view, answer, scenario, !overview && index === 0));
  const opening = overview
    ? [answerSection(view, overview.answer, overview, true), chooser(view)]
    : [];
  return [...opening, ...answers, ...details(view)];
}
