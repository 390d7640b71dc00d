import type { SweptValue } from "../../scenario/scenario.js";
import type { PageData, ScenarioView, ScheduleView } from "../page-data.js";
import { chart, element, menu, section } from "./dom.js";
import { COLOURS } from "./style.js";
import { heatMap, sweepLines, type SweepPoint } from "./sweep.js";

const CASE = "case";
const HEDGED = ["Hd", "Hdf"] as const;
const MEASURES = [
  { name: "Variance relative to H0", field: "varianceRatio" },
  { name: "Standard deviation, bp of notional", field: "stdDev" },
] as const;

/** Indices into the section's menus. */
export interface Comparison {
  measure: number;
  hedge: number;
  across: number;
  down: number;
}

function valueOf(scenario: ScenarioView, key: string): SweptValue {
  return key === CASE ? (scenario.case ?? "") : scenario.swept[key]!;
}

/** Compares the scenarios along one or two dimensions, with the others as in the chosen scenario. */
export function comparison(
  { scenarios, sweptKeys }: PageData,
  chosen: ScenarioView,
  { rebalance }: ScheduleView,
  state: Comparison,
  update: (change: Partial<Comparison>) => void,
): HTMLElement | undefined {
  const keys = [...sweptKeys, CASE].filter(
    (key) => new Set(scenarios.map((each) => valueOf(each, key))).size > 1,
  );
  const across = keys[state.across];
  if (across === undefined) return undefined;
  const others = keys.filter((key) => key !== across);
  const down = others[state.down];
  const fixed = others.filter((key) => key !== down);
  const { name, field } = MEASURES[state.measure]!;

  const points = (hedge: (typeof HEDGED)[number]): SweepPoint[] =>
    scenarios
      .filter((each) => fixed.every((key) => valueOf(each, key) === valueOf(chosen, key)))
      .flatMap((each) => {
        const schedule =
          each.schedules.find((other) => other.rebalance === rebalance) ?? each.schedules[0]!;
        const value = schedule[hedge][field];
        return value
          ? { x: valueOf(each, across), y: down ? valueOf(each, down) : hedge, value }
          : [];
      });
  const hedge = HEDGED[state.hedge]!;
  const shown = down ? points(hedge) : HEDGED.flatMap(points);
  if (shown.length === 0) return undefined;
  const colours = { domain: HEDGED, range: HEDGED.map((each) => COLOURS[each]) };

  const held = fixed.map((key) => `${key} = ${valueOf(chosen, key)}`);
  return section(
    "Across the scenarios",
    `${name}${down ? ` for ${hedge}` : ""}, with ${[`rebalancing ${rebalance} (or else a scenario's first frequency)`, ...held].join(", ")}.`,
    element(
      "div",
      "controls",
      menu(
        "Show",
        MEASURES.map((each) => each.name),
        state.measure,
        (measure) => update({ measure }),
      ),
      down && menu("Hedge", HEDGED, state.hedge, (index) => update({ hedge: index })),
      menu("Across", keys, state.across, (index) => update({ across: index, down: 0 })),
      menu("Down", others, state.down, (index) => update({ down: index })),
    ),
    chart(down ? heatMap(shown, across, down, name) : sweepLines(shown, across, name, colours)),
  );
}
