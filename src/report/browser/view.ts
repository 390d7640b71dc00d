// What the reader has chosen, and the menus that change it.
import type { PageData, Point, ScenarioView, ScheduleView } from "../page-data.js";
import type { Dimension } from "../text/dimensions.js";
import { capitalised } from "../text/names.js";
import { type Child, menu } from "./dom.js";

/** Indices into the page's menus. */
export interface Choices {
  readonly scenario: number;
  readonly schedule: number;
  readonly measure: number;
  readonly hedge: number;
  readonly across: number;
  readonly down: number;
}

/** All that a part of the page is drawn from. */
export interface View {
  readonly data: PageData;
  readonly choices: Choices;
  readonly scenario: ScenarioView;
  readonly schedule: ScheduleView;
  /** In pixels. */
  readonly width: number;
  readonly choose: (change: Partial<Choices>) => void;
}

/** The scenario's schedule of that name, or else the one that speaks for it. */
export function scheduleIndex({ schedules, headline }: Point, rebalance: string): number {
  const same = schedules.findIndex((each) => each.rebalance === rebalance);
  return same < 0 ? headline : same;
}

export function scheduleMenu({ scenario, choices, choose }: View): Child {
  const names = scenario.schedules.map(({ rebalance }) => rebalance);
  return menu("Rebalancing", names, choices.schedule, (schedule) => choose({ schedule }));
}

/** Offers the scenarios that differ from the chosen one in this dimension alone. */
export function dimensionMenu(view: View, dimension: Dimension): Child {
  const { data, scenario, schedule, choose } = view;
  const axis = data.overview!.dimensions.indexOf(dimension);
  const along = data.scenarios.filter(({ place }) =>
    place.every((value, other) => other === axis || value === scenario.place[other]),
  );
  const labels = along.map(({ place }) => dimension.labels[place[axis]!]!);
  return menu(capitalised(dimension.name), labels, along.indexOf(scenario), (index) =>
    choose({
      scenario: data.scenarios.indexOf(along[index]!),
      schedule: scheduleIndex(along[index]!, schedule.rebalance),
    }),
  );
}
