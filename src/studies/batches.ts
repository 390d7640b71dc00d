import { type Hedge, HEDGES } from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import type { BatchFigures } from "../statistics/batches.js";
import type { Totals } from "../statistics/totals.js";

interface RuleKey {
  readonly scenario: string;
  readonly rebalanceSteps: number;
  readonly hedge: Hedge;
}

/** One rule's cost and variance by batch of paths, from which any two rules can be paired. */
export interface BatchRow extends RuleKey, BatchFigures {}

/** Empty unless trading has a price. */
export function batchRows({ name, hedge: rules }: Scenario, totals: Totals): BatchRow[] {
  return rules.rebalance.flatMap(({ rebalanceSteps }, schedule) =>
    HEDGES.flatMap((hedge) => {
      const figures = totals.batches(schedule, hedge);
      return figures ? [{ scenario: name, rebalanceSteps, hedge, ...figures }] : [];
    }),
  );
}

export function ruleKey({ scenario, rebalanceSteps, hedge }: RuleKey): string {
  return `${hedge} ${rebalanceSteps} ${scenario}`;
}

export function byRule<Row extends RuleKey>(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [ruleKey(row), row]));
}
