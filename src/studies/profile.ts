import { type Hedge, HEDGES } from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import type { MarkFigures } from "../statistics/profile-total.js";
import type { Totals } from "../statistics/totals.js";
import { checkFinite } from "./overflow.js";

/** One hedge at one mark. Amounts are in domestic currency; docs/results.md defines each figure. */
export interface ProfileRow extends MarkFigures {
  readonly scenario: string;
  readonly rebalanceSteps: number;
  readonly hedge: Hedge;
  /** In years from today. */
  readonly time: number;
  /** The day nearest to `time`, if any scenario of the study has `asOf`. */
  readonly date?: string | null;
  readonly scenarioIndex?: number;
}

/** Empty without `output.profile`. */
export function profileRows(scenario: Scenario, totals: Totals): ProfileRow[] {
  const { name, hedge: rules, profile: times } = scenario;
  return rules.rebalance.flatMap(({ rebalanceSteps }, schedule) =>
    HEDGES.flatMap((hedge) =>
      totals.marks(schedule, hedge).map((figures, mark) => {
        const row = { scenario: name, rebalanceSteps, hedge, time: times![mark]!, ...figures };
        return checkFinite(row, scenario);
      }),
    ),
  );
}
