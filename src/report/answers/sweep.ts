// Where in a sweep the risk is, and which key decides it.
import { counted, significant } from "../../base/format.js";
import { groupBy } from "../../studies/labels.js";
import { NOISE_BP } from "../../studies/summary.js";
import type { Findings } from "../findings.js";
import { CASE, type Dimension, labelOf, placeOf, valueOf } from "../text/dimensions.js";
import { withoutNoise } from "../text/figures.js";
import { capitalised } from "../text/names.js";
import { type Answer, ONE_PATH, sentences } from "./answer.js";
import { type Comparison, rankedBy, riskOf, riskTable, toleranceTable } from "./comparison.js";

/** A longer sweep shows only its riskiest scenarios and its safest. */
const MOST_ROWS = 12;
const SHOWN = { riskiest: 6, safest: 2 };
/** A key that moves the risk by a smaller factor than this is not said to matter. */
const LEAST_EFFECT = 1.1;

/** How one key moves Hd's standard deviation, as a geometric mean over all other keys. */
interface Effect {
  readonly dimension: Dimension;
  readonly factor: number;
  readonly safest: string;
  readonly riskiest: string;
}

/** The strongest first. */
export function effectsOf({ ranked, dimensions }: Comparison): Effect[] {
  const atRisk = ranked.filter((each) => riskOf(each, "Hd") >= NOISE_BP);
  const effects = dimensions.map((dimension) => {
    const label = ({ scenario }: Findings): string =>
      labelOf(dimension.key, valueOf(scenario, dimension.key));
    const levels = groupBy(atRisk, label)
      .map((group) => ({
        label: label(group[0]!),
        log: group.reduce((sum, each) => sum + Math.log(riskOf(each, "Hd")), 0) / group.length,
      }))
      .sort((a, b) => a.log - b.log);
    const [low = { label: "", log: 0 }, high = low] = [levels[0], levels.at(-1)];
    return {
      dimension,
      factor: Math.exp(high.log - low.log),
      safest: low.label,
      riskiest: high.label,
    };
  });
  return effects.sort((a, b) => b.factor - a.factor);
}

function describeEffect(comparison: Comparison): string | undefined {
  const [strongest, other] = effectsOf(comparison);
  if (!strongest || !other || strongest.factor < LEAST_EFFECT) return undefined;
  const { dimension, factor, safest, riskiest } = strongest;
  const times = `${significant(factor, 2)} times`;
  const quoted = (label: string): string => (dimension.key === CASE ? `"${label}"` : label);
  return `What matters most is the ${dimension.name}: ${quoted(riskiest)} typically leaves ${times} the risk of ${quoted(safest)}.`;
}

function rangeOf(all: readonly Findings[], hedge: "Hd" | "Hdf"): string {
  const ranked = rankedBy(hedge, all);
  const [least, most] = [ranked[0]!, ranked.at(-1)!].map((each) =>
    significant(withoutNoise(riskOf(each, hedge))),
  );
  return least === most ? `${most} bp` : `${least} to ${most} bp`;
}

function describeSweep(comparison: Comparison): string {
  const { all, ranked, dimensions, hedged, futures, pnl } = comparison;
  const worst = ranked.at(-1);
  if (!worst) return ONE_PATH;
  const range = rangeOf(all, "Hd");
  return sentences(
    `Across ${counted(all.length, "scenario")}, ${futures.Hd} leave ${pnl} a standard deviation of ${range}.`,
    range.includes(" to ") && `It is largest at ${placeOf(worst.scenario, dimensions)}.`,
    describeEffect(comparison),
    hedged.includes("Hdf") && `${capitalised(futures.Hdf)} leave ${rangeOf(all, "Hdf")}.`,
  );
}

function shownOf({ all, ranked }: Comparison): readonly Findings[] {
  if (all.length <= MOST_ROWS || ranked.length <= MOST_ROWS) return all.slice(0, MOST_ROWS);
  return [...ranked.slice(0, SHOWN.safest), ...ranked.slice(-SHOWN.riskiest)].reverse();
}

export function sweepAnswer(comparison: Comparison): Answer {
  const shown = shownOf(comparison);
  const table = riskTable(comparison, shown, comparison.dimensions.length > 1);
  const which = `The ${SHOWN.riskiest} riskiest come first, then the ${SHOWN.safest} safest.`;
  return {
    topic: "sweep",
    question: "Where is the most risk left?",
    sentence: describeSweep(comparison),
    tables: [
      { ...table, note: sentences(comparison.ranked.length > MOST_ROWS && which, table.note) },
      ...toleranceTable(comparison, shown),
    ],
  };
}
