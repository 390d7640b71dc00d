// The chart of a study's scenarios along one or two of its dimensions, with the others held.
import type { OverviewView, Point } from "../page-data.js";
import type { Dimension } from "../text/dimensions.js";
import { rebalanced, shared } from "../text/names.js";
import { casesChart } from "./charts/cases.js";
import type { Chart } from "./charts/chart.js";
import { type Measure, STD_DEV, VARIANCE_LEFT } from "./charts/measures.js";
import { heatMap, sweepLines, type SweepPoint } from "./charts/sweep.js";
import { type Child, controls, menu } from "./dom.js";
import { dimensionMenu, scheduleIndex, scheduleMenu, type View } from "./view.js";

interface Layout {
  readonly measure: Measure;
  readonly across: Dimension;
  readonly down: Dimension | undefined;
  readonly held: readonly Dimension[];
}

function isNumeric({ values }: Dimension): boolean {
  return values.every((value) => typeof value === "number");
}

function chartOf(view: View, overview: OverviewView, layout: Layout): Chart | undefined {
  const { measure, across, down, held } = layout;
  const at = ({ place }: Point, dimension?: Dimension): number =>
    dimension ? place[overview.dimensions.indexOf(dimension)]! : 0;
  const scheduleOf = (scenario: Point): Point["schedules"][number] =>
    scenario.schedules[scheduleIndex(scenario, view.schedule.rebalance)]!;
  const shown = overview.points.filter((each) =>
    held.every((dimension) => at(each, dimension) === at(view.scenario, dimension)),
  );
  const circumstances = [
    shared(shown, (each) => rebalanced(scheduleOf(each))) ?? "each at its own frequency",
    ...held.map((each) => `${each.name} ${each.labels[at(view.scenario, each)]}`),
  ].join(", ");

  if (!down && !isNumeric(across)) {
    const cases = shown.map((each) => ({
      name: across.labels[at(each, across)]!,
      hedges: overview.hedged.map((hedge) => [hedge, scheduleOf(each)[hedge]] as const),
    }));
    return casesChart(cases, measure, overview, circumstances);
  }
  const hedges = down ? [overview.hedged[view.choices.hedge] ?? "Hd"] : overview.hedged;
  const points = hedges.flatMap((hedge) =>
    shown.flatMap((each): SweepPoint[] => {
      const [value, stdErr] = measure.of(scheduleOf(each)[hedge]);
      return value === null
        ? []
        : [{ x: at(each, across), y: at(each, down), hedge, value, stdErr }];
    }),
  );
  if (!points.some(({ value }) => value > 0)) return undefined;
  const sweep = { points, measure, circumstances };
  return down ? heatMap(sweep, across, down, overview) : sweepLines(sweep, across, overview);
}

export function comparison(view: View, overview: OverviewView): [Chart | undefined, menus: Child] {
  const { choices, choose } = view;
  const { dimensions, comparesShares, hedged, futures } = overview;
  const measures = comparesShares ? [VARIANCE_LEFT, STD_DEV] : [STD_DEV, VARIANCE_LEFT];
  // Words fit better down the side, so numbers are offered first for going across.
  const [first, second] = dimensions as [Dimension, Dimension?];
  const swaps = second && !isNumeric(first) && isNumeric(second);
  const offered = swaps ? [second, first, ...dimensions.slice(2)] : dimensions;
  const across = offered[choices.across]!;
  const others = offered.filter((each) => each !== across);
  const down = others[choices.down];
  const held = others.filter((each) => each !== down);

  const names = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const menus = controls(
    menu("Show", names(measures), choices.measure, (measure) => choose({ measure })),
    down &&
      menu(
        "Hedge",
        hedged.map((each) => futures[each]),
        choices.hedge,
        (hedge) => choose({ hedge }),
      ),
    menu("Across", names(offered), choices.across, (index) => choose({ across: index, down: 0 })),
    menu("Down", names(others), choices.down, (index) => choose({ down: index })),
    ...held.map((dimension) => dimensionMenu(view, dimension)),
    scheduleMenu(view),
  );
  const measure = measures[choices.measure]!;
  return [chartOf(view, overview, { measure, across, down, held }), menus];
}
