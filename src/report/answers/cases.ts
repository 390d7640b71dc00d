// How a few named cases compare.
import { shareUnit, significant } from "../../base/format.js";
import type { Hedge } from "../../hedging/rules.js";
import { type Findings, headlineOf, type Hedges } from "../findings.js";
import { withoutNoise } from "../text/figures.js";
import { capitalised, listed, shared } from "../text/names.js";
import { type Answer, ONE_PATH, sentences } from "./answer.js";
import { type Comparison, lossTable, rankedBy, riskTable, toleranceTable } from "./comparison.js";

const MOST_NAMED = 4;
const MOST_ROWS = 12;

/** Then the cases are ways to hedge one trade, and their shares of its variance can be compared. */
export function differInHedgeAlone(all: readonly Findings[]): boolean {
  const market = ({ scenario: { settings } }: Findings): string =>
    JSON.stringify({ ...settings, hedge: undefined });
  return shared(all, market) !== undefined && headlineOf(all[0]!).Hd.varianceRatio !== null;
}

/** A case's figure, as a share of the variance or in bp, in one unit for all the cases. */
function figureOf(
  ranked: readonly Findings[],
  hedge: Hedge,
  asShares: boolean,
): (hedges: Hedges) => string {
  if (!asShares) return (hedges) => `${significant(withoutNoise(hedges[hedge].stdDevBp!))} bp`;
  const [scale, unit] = shareUnit(headlineOf(ranked.at(-1)!)[hedge].varianceRatio!);
  return (hedges) => significant(scale * hedges[hedge].varianceRatio!) + unit;
}

/** `1.20 bp in "a" and 3.40 bp in "b"`, from the least to the most. Of many, only those two. */
function figuresOf(all: readonly Findings[], hedge: Hedge, asShares: boolean, ofWhat = ""): string {
  const ranked = rankedBy(hedge, all);
  const figure = figureOf(ranked, hedge, asShares);
  const isFew = ranked.length <= MOST_NAMED;
  const parts = (isFew ? ranked : [ranked[0]!, ranked.at(-1)!]).map((each, index) => {
    const { scenario, predicted, headline } = each;
    const where = `${index === 0 ? ofWhat : ""} ${asShares ? "with" : "in"} "${scenario.case}"`;
    const model = predicted ? ` (the model predicts ${figure(predicted[headline]!)})` : "";
    return figure(headlineOf(each)) + where + model;
  });
  return isFew ? listed(parts) : `between ${listed(parts)}`;
}

function describeCases({ all, ranked, hedged, futures, pnl, schedule }: Comparison): string {
  if (ranked.length === 0) return ONE_PATH;
  const asShares = differInHedgeAlone(all);
  const [opening, leave] = all[0]!.predicted ? ["on history", "left"] : ["", "leave"];
  const left = asShares
    ? figuresOf(all, "Hd", true, ` of the variance of ${pnl}`)
    : `${pnl} a standard deviation of ${figuresOf(all, "Hd", false)}`;
  return sentences(
    capitalised([opening, schedule, `${futures.Hd} ${leave} ${left}.`].filter(Boolean).join(", ")),
    hedged.includes("Hdf") &&
      `${capitalised(futures.Hdf)} ${leave} ${figuresOf(all, "Hdf", asShares)}.`,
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
