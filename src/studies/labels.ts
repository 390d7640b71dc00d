import type { Collateral } from "../model/effective-rate.js";
import { grossNotional } from "../pricing/swap.js";
import type { Scenario, SweptValue } from "../scenario/scenario.js";

/** The columns that say which scenario a row belongs to. Each swept key has a column of its own. */
export interface ScenarioLabels {
  readonly scenario: string;
  readonly case: string | null;
  readonly [sweptKey: `${string}.${string}`]: SweptValue;
}

/** The columns that say what a row's amounts are measured in, and under which rule. */
export interface Terms {
  /** The sum of the notionals, for a book. */
  readonly notional: number;
  readonly currency: string;
  readonly collateralCurrency: string;
  readonly convention: Collateral["convention"];
}

export function labelsOf(scenario: Scenario): ScenarioLabels {
  return { scenario: scenario.name, case: scenario.case, ...scenario.swept };
}

export function termsOf({ swaps, model, collateral }: Scenario): Terms {
  return {
    notional: grossNotional(swaps),
    currency: model.domestic.currency,
    collateralCurrency: model[collateral.currency].currency,
    convention: collateral.convention,
  };
}

/** The convention plays no part for domestic collateral. */
export function collateralLabel({ currency, collateralCurrency, convention }: Terms): string {
  return collateralCurrency === currency ? currency : `${collateralCurrency} ${convention}`;
}

/** Groups in order of first appearance. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
