// How a few named cases compare.
import { shareUnit, significant } from "../../base/format.js";
import type { Hedge } from "../../hedging/rules.js";
import { type Findings, headlineOf } from "../findings.js";
import { withoutNoise } from "../text/figures.js";
import { capitalised, listed, shared } from "../text/names.js";
import { type Answer, ONE_PATH, sentences } from "./answer.js";
import {
  type Comparison,
  lossTable,
  rankedBy,
  riskOf,
  riskTable,
  toleranceTable,
} from "./comparison.js";

const MOST_NAMED = 4;
const MOST_ROWS = 12;

/** Then the cases are ways to hedge one trade, and their shares of its variance can be compared. */
export function differInHedgeAlone(all: readonly Findings[]): boolean {
  const market = ({ scenario: { settings } }: Findings): string =>
    JSON.stringify({ ...settings, hedge: undefined });
  return shared(all, market) !== undefined && headlineOf(all[0]!).Hd.varianceRatio !== null;
}

/** `1.20 bp in "a" and 3.40 bp in "b"`, from the least to the most. Of many, only those two. */
function figuresOf(all: readonly Findings[], hedge: Hedge, asShares: boolean): string {
  const ranked = rankedBy(hedge, all);
  const shareOf = (each: Findings): number => headlineOf(each)[hedge].varianceRatio!;
  const [scale, unit] = shareUnit(shareOf(ranked.at(-1)!));
  const named = (each: Findings): string =>
    asShares
      ? `${significant(scale * shareOf(each))}${unit} with "${each.scenario.case}"`
      : `${significant(withoutNoise(riskOf(each, hedge)))} bp in "${each.scenario.case}"`;
  if (ranked.length <= MOST_NAMED) return listed(ranked.map(named));
  return `from ${named(ranked[0]!)} to ${named(ranked.at(-1)!)}`;
}

function describeCases({ all, ranked, hedged, futures, pnl, schedule }: Comparison): string {
  if (ranked.length === 0) return ONE_PATH;
  const asShares = differInHedgeAlone(all);
  const measure = asShares
    ? `the share of the variance of ${pnl} that ${futures.Hd} leave`
    : `the standard deviation of ${pnl} with ${futures.Hd}`;
  const opening = [all[0]!.predicted && "on history", schedule, measure].filter(Boolean).join(", ");
  return sentences(
    `${capitalised(opening)} is ${figuresOf(all, "Hd", asShares)}.`,
    hedged.includes("Hdf") && `With ${futures.Hdf} it is ${figuresOf(all, "Hdf", asShares)}.`,
  );
}

function questionOf(all: readonly Findings[]): string {
  if (!differInHedgeAlone(all)) return "Which case leaves the least risk?";
  const allocations = new Set(all.map(({ scenario }) => scenario.hedge.allocation));
  return allocations.has("stack") && allocations.has("strip")
    ? "Stack or strip?"
    : "Which hedge leaves the least risk?";
}

export function casesAnswer(comparison: Comparison): Answer {
  const { all } = comparison;
  const shown = all.slice(0, MOST_ROWS);
  return {
    topic: "cases",
    question: questionOf(all),
    sentence: describeCases(comparison),
    tables: [
      riskTable(comparison, shown),
      lossTable(comparison, shown),
      ...toleranceTable(comparison, shown),
    ],
  };
}
