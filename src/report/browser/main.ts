// The report's script. The build bundles it with Observable Plot into dist/report/page.js.
import { HEDGES } from "../../compiler/backtest.js";
import type { PageData, ScenarioView, ScheduleView } from "../page-data.js";
import { type Comparison, comparison } from "./comparison.js";
import { distribution } from "./distribution.js";
import { chart, element, menu, row, section, table } from "./dom.js";
import { errorByFrequency } from "./frequency.js";
import { frontier } from "./frontier.js";
import { errorByStart } from "./replay.js";
import { hedgeName } from "./style.js";
import { tracedPath } from "./traced-path.js";
import { waterfall } from "./waterfall.js";

const data = JSON.parse(document.getElementById("data")!.textContent) as PageData;
const state = {
  scenario: 0,
  schedule: data.scenarios[0]!.headline,
  measure: 0,
  hedge: 0,
  across: 0,
  down: 0,
};
const controls = element("div", "controls");
const main = element("main", "");

function update(change: Partial<Comparison & { scenario: number; schedule: number }>): void {
  const focused = (document.activeElement as HTMLSelectElement | null)?.name;
  Object.assign(state, change);
  draw();
  if (focused) document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
}

function distributions(
  { starts, currencies }: ScenarioView,
  schedule: ScheduleView,
): Node | undefined {
  if (starts) {
    return section(
      "Error by start date",
      "Each point is the error at maturity of a trade struck on that date. The shaded band is the model's mean ± 1.96 " +
        "standard deviations, and its whole distribution is on the right. Each hedge has its own scale.",
      ...HEDGES.map((hedge) =>
        row(errorByStart(hedge, schedule[hedge], starts, hedgeName(hedge, currencies)).map(chart)),
      ),
    );
  }
  return section(
    "Distribution of the error",
    "Each hedge has its own scale. Negative errors are losses, and the outer bars hold all that lies beyond them.",
    row(
      HEDGES.map((hedge) =>
        chart(distribution(hedge, schedule[hedge], hedgeName(hedge, currencies))),
      ),
    ),
  );
}

function sections(scenario: ScenarioView, schedule: ScheduleView): (Node | undefined)[] {
  const rules = scenario.frontier === null ? undefined : data.frontiers[scenario.frontier];
  const paragraph = (text: string): HTMLElement => element("p", "", text);
  return [
    element("p", "finding", (data.finding && `Scenario ${scenario.name}. `) + schedule.finding),
    paragraph(scenario.description),
    element(
      "p",
      "caption",
      "The error is the hedger's wealth X less the swap's gain G, at maturity. 1 bp is 0.01% of the notional.",
    ),
    ...data.notes.map((note) => element("p", "note", note)),
    section(
      "Where the variance goes",
      "Solid bars are what each hedge leaves; pale bars are the step between them.",
      chart(waterfall(schedule, scenario.currencies)),
    ),
    rules &&
      section(
        "Cost against risk",
        "Lower and further left is better. Along each line, rebalancing is more frequent towards the bottom right. The grey ribbon joins " +
          "the rules that no other beats on both. The best has the least cost + risk aversion × standard deviation. Bands are in " +
          `${scenario.currencies.domestic} of unhedged exposure per bp.`,
        paragraph(rules.sentence),
        chart(frontier(rules)),
        table(rules.leaders),
      ),
    comparison(data, scenario, schedule, state, update),
    distributions(scenario, schedule),
    section(
      "How often to rebalance",
      scenario.starts
        ? "All frequencies run over the same windows."
        : "All frequencies run on the same paths. Shading is the 95% confidence band, often thinner than the line.",
      ...scenario.rebalancing.map(paragraph),
      chart(errorByFrequency(scenario, data.toleranceBp)),
    ),
    schedule.trace &&
      section(
        "One path",
        "The first simulated path, step by step.",
        ...tracedPath(schedule.trace).map(chart),
      ),
    section(
      "Figures",
      (scenario.starts ? "" : "± is one standard error. ") +
        "VaR 99% is the loss that 99% of outcomes do not exceed, and ES 99% the mean of the worst 1%.",
      ...scenario.tables.map(table),
    ),
    section(
      "Inputs",
      "Times are in years and rates in decimals.",
      element(
        "dl",
        "",
        ...scenario.inputs.map(([key, value]) =>
          element("div", "", element("dt", "", key), element("dd", "", value)),
        ),
      ),
    ),
  ];
}

function draw(): void {
  const scenario = data.scenarios[state.scenario]!;
  state.schedule = Math.min(state.schedule, scenario.schedules.length - 1);
  const menus = [
    menu(
      "Scenario",
      data.scenarios.map(({ name }) => name),
      state.scenario,
      (index) => update({ scenario: index }),
    ),
    menu(
      "Rebalancing",
      scenario.schedules.map(({ rebalance }) => rebalance),
      state.schedule,
      (schedule) => update({ schedule }),
    ),
  ];
  controls.replaceChildren(...menus.filter((node) => node !== undefined));
  main.replaceChildren(
    ...sections(scenario, scenario.schedules[state.schedule]!).filter((node) => node !== undefined),
  );
}

if (data.finding) document.body.append(element("p", "finding", data.finding));
document.body.append(controls, main, element("footer", "", data.footer));
draw();
