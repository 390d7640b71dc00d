// Scenarios with one seed see the same shocks on each path, so most of their noise cancels in a difference.
import { InputError } from "../base/errors.js";
import { buildGrid } from "../compiler/grid.js";
import type { Hedge, Schedule } from "../hedging/rules.js";
import { SAME_DATE } from "../pricing/swap.js";
import type { Scenario } from "../scenario/scenario.js";
import { pairedStdErr } from "../statistics/batches.js";
import { type Columns, columnsFor, type Figure } from "../statistics/figure.js";
import type { Pairing } from "../statistics/pairing.js";
import { type BatchRow, byRule, ruleKey } from "./batches.js";
import { briefly } from "./cautions.js";
import { groupBy, labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { heavyErrors } from "./log-variance.js";
import type { SummaryRow } from "./summary.js";

const NAMES_SHOWN = 8;

/** One hedge at one frequency in one scenario, less the same in the baseline, in domestic currency. */
export interface ComparisonRow
  extends
    ScenarioLabels,
    Schedule,
    Columns<"varianceDifference", number | null>,
    Columns<"meanDifference" | "meanCostDifference">,
    Terms {
  readonly hedge: Hedge;
  readonly baseline: string;
  readonly baselineRebalanceSteps: number;
  /** How many paths both have. */
  readonly paths: number;
  /** False if the two saw different shocks. The errors still hold, but no noise has cancelled. */
  readonly sharedPaths: boolean;
  /** On those paths, and without control variates, as the difference is. */
  readonly baselineVariance: number | null;
}

export interface Comparison {
  readonly comparison: readonly ComparisonRow[];
  readonly warnings: readonly string[];
}

interface Measured {
  readonly summary: readonly SummaryRow[];
  readonly batches?: readonly BatchRow[];
  /** Each rule's errors beside its counterpart's, by `ruleKey`. */
  readonly pairings: ReadonlyMap<string, Pairing>;
  /** Its windows overlap, so the standard errors of independent paths do not hold. */
  readonly isReplay: boolean;
}

export function findBaseline(scenarios: readonly Scenario[], name?: string): Scenario {
  if (scenarios.length < 2)
    throw new InputError(
      "this run has one scenario; give a study cases or a sweep to compare them",
    );
  const found = name === undefined ? scenarios[0] : scenarios.find((each) => each.name === name);
  if (found) return found;
  const names = scenarios.slice(0, NAMES_SHOWN).map((each) => JSON.stringify(each.name));
  const more = scenarios.length > NAMES_SHOWN ? ", and the others in summary.csv" : "";
  const message = `must name a scenario of this run (got ${JSON.stringify(name)}): ${names.join(", ")}${more}`;
  throw new InputError({ key: "baseline", message });
}

/** The steps of the baseline's frequency that has the same name, or of its only one. */
export function counterpart(
  scenario: Scenario,
  steps: number,
  baseline: Scenario,
): number | undefined {
  const own = scenario.hedge.rebalance.find((each) => each.rebalanceSteps === steps);
  const theirs = baseline.hedge.rebalance;
  const named = theirs.find((each) => each.rebalance === own?.rebalance);
  return (theirs.length === 1 ? theirs[0] : named)?.rebalanceSteps;
}

/**
 * A step's shocks depend on the seed, the path and the step's number alone, and further factors leave
 * the paper's as they are. So two grids share them for as long as their steps start together.
 */
function whyNotShared(scenario: Scenario, baseline: Scenario): string | false {
  if (String(scenario.seed) !== String(baseline.seed)) return "its seed differs";
  if (scenario.stepsPerYear !== baseline.stepsPerYear) return "its steps are of another length";
  const [own, theirs] = [scenario, baseline].map((each) => buildGrid(each).times.slice(0, -1));
  const isApart = (time: number, step: number): boolean =>
    Math.abs(time - (theirs![step] ?? time)) > SAME_DATE;
  return own!.some(isApart) && "its dates put other steps on the grid";
}

/** Without batches, the two errors add at worst in full. That is exact if one side trades for free. */
function costDifference(
  rows: readonly SummaryRow[],
  batches: ReadonlyMap<string, BatchRow>,
): Figure {
  const [own, theirs] = rows as [SummaryRow, SummaryRow];
  const [one, other] = rows.map((row) => batches.get(ruleKey(row))?.meanCosts);
  const value = own.meanCost - theirs.meanCost;
  if (one && other) return { value, stdErr: pairedStdErr(one, other) };
  const isKnown = own.meanCostStdErr !== null && theirs.meanCostStdErr !== null;
  return { value, stdErr: isKnown ? own.meanCostStdErr + theirs.meanCostStdErr : null };
}

function doubts(
  scenario: Scenario,
  baseline: Scenario,
  paths: number,
  apart: string | false,
): string[] {
  const unmatched = scenario.hedge.rebalance
    .filter(({ rebalanceSteps }) => counterpart(scenario, rebalanceSteps, baseline) === undefined)
    .map(({ rebalance }) => rebalance);
  const [own, theirs] = [scenario, baseline].map(({ model }) => model.domestic.currency);
  return [
    apart &&
      `its paths are not shared with the baseline, because ${apart}; the differences are as noisy as those of separate runs`,
    unmatched.length > 0 &&
      `is left out at ${unmatched.join(", ")}, which the baseline does not run`,
    own !== theirs &&
      `its amounts are in ${own} and the baseline's in ${theirs}, and neither is converted`,
    heavyErrors(scenario, paths) || heavyErrors(baseline, paths),
  ].filter((text) => text !== false);
}

export function compareRules(
  scenarios: readonly Scenario[],
  baseline: Scenario,
  { summary, batches = [], pairings, isReplay }: Measured,
): Comparison {
  const [summaryOf, batchesOf] = [byRule(summary), byRule(batches)];
  const rowsOf = new Map(
    groupBy(summary, (row) => row.scenario).map((rows) => [rows[0]!.scenario, rows]),
  );
  const measured = (figure: Figure): Figure => (isReplay ? { ...figure, stdErr: null } : figure);
  const comparison: ComparisonRow[] = [];
  const warnings: string[] = [];
  for (const scenario of scenarios.filter((each) => each !== baseline)) {
    const rows = rowsOf.get(scenario.name)!;
    const apart = whyNotShared(scenario, baseline);
    for (const row of rows) {
      const { hedge, rebalance, rebalanceSteps } = row;
      const steps = counterpart(scenario, rebalanceSteps, baseline);
      if (steps === undefined) continue;
      const theirs = summaryOf.get(
        ruleKey({ scenario: baseline.name, rebalanceSteps: steps, hedge }),
      )!;
      const pairing = pairings.get(ruleKey(row));
      if (pairing?.paths !== Math.min(row.paths, theirs.paths))
        throw new InputError(
          `errors.arrow does not hold the paths of ${scenario.name} and ${baseline.name}`,
        );
      const spread = pairing.varianceDifference();
      comparison.push({
        ...labelsOf(scenario),
        hedge,
        rebalance,
        rebalanceSteps,
        baseline: baseline.name,
        baselineRebalanceSteps: steps,
        paths: pairing.paths,
        sharedPaths: !apart,
        baselineVariance: pairing.varianceOfB(),
        ...columnsFor({
          varianceDifference: spread && measured(spread),
          meanDifference: measured(pairing.meanDifference()),
          meanCostDifference: measured(costDifference([row, theirs], batchesOf)),
        }),
        ...termsOf(scenario),
      });
    }
    const found = doubts(scenario, baseline, rows[0]!.paths, apart);
    warnings.push(...found.map((text) => `${scenario.name}: ${text}`));
  }
  return { comparison, warnings: briefly(warnings) };
}
