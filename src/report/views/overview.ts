// The scenarios of a study side by side, as the page's charts need them.
import { differInHedgeAlone } from "../answers/cases.js";
import type { Overview } from "../answers/overview.js";
import type { Findings } from "../findings.js";
import type { OverviewView, Point } from "../page-data.js";
import { type Dimension, valueOf } from "../text/dimensions.js";
import { estimateOf } from "./schedule.js";
import { wordingOf } from "./scenario.js";

/** Keep the page small enough to open. The files hold every scenario. */
export const MOST = { inDetail: 500, compared: 5000 };

/** So many scenarios, in the study's order: those that differ from the focus in the fewest keys. */
export function nearest(
  all: readonly Findings[],
  { focus, dimensions }: Overview,
  count: number,
): Findings[] {
  const distance = ({ scenario }: Findings): number =>
    dimensions.filter(({ key }) => valueOf(scenario, key) !== valueOf(focus.scenario, key)).length;
  const distances = new Map(all.map((each) => [each, distance(each)]));
  const kept = new Set(
    all.toSorted((a, b) => distances.get(a)! - distances.get(b)!).slice(0, count),
  );
  return all.filter((each) => kept.has(each));
}

export function placeIn(dimensions: readonly Dimension[], { scenario }: Findings): number[] {
  return dimensions.map(({ key, values }) => values.indexOf(valueOf(scenario, key)));
}

export function overviewView(all: readonly Findings[], overview: Overview): OverviewView {
  const { answer, dimensions } = overview;
  const point = (findings: Findings): Point => ({
    place: placeIn(dimensions, findings),
    schedules: findings.schedules.map(({ Hd: { rebalance } }, index) => ({
      rebalance,
      Hd: estimateOf(findings, index, "Hd"),
      Hdf: estimateOf(findings, index, "Hdf"),
    })),
    headline: findings.headline,
  });
  return {
    ...wordingOf(all),
    answer,
    dimensions,
    points: nearest(all, overview, MOST.compared).map(point),
    comparesShares: differInHedgeAlone(all),
  };
}
