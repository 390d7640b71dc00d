import { InputError } from "../base/errors.js";
import { BASIS_POINT } from "../hedging/rules.js";
import { valueSwap } from "../pricing/valuation.js";
import { checkOptionNames } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { groupBy, labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { onlySwap } from "./prices.js";
import { checkFinite } from "./overflow.js";

/** One eligible collateral, chosen today and kept. The first case is the one in place. */
export interface CheapestRow extends ScenarioLabels, Terms {
  readonly parRate: number;
  /** The par rate less the first case's. */
  readonly shiftBp: number;
  /** For a new swap, the payer chooses the lowest par rate and the receiver the highest. */
  readonly payerChoice: boolean;
  readonly receiverChoice: boolean;
  /** What the payer saves against the first case: −shift·annuity·notional. The receiver loses it. */
  readonly payerWorth: number;
  /** That of the first case's swap, whose value under this collateral is `value`. */
  readonly fixedRate: number;
  readonly value: number;
  /** What moving that swap here from the first case gains its holder. */
  readonly switchValue: number;
  readonly holderChoice: boolean;
}

/** Why a case is not just another collateral for the first case's swap, if it is not. */
function objection(each: Scenario, first: Scenario): string | undefined {
  const differs = (part: (scenario: Scenario) => unknown): boolean =>
    JSON.stringify(part(each)) !== JSON.stringify(part(first));
  if (/^\d+$/.test(each.case!)) {
    return "is named by a whole number, which loses its place in the order of cases; add a letter";
  }
  const trades = ({ settings, swaps }: Scenario): unknown => [
    settings.swap,
    settings.swaps,
    swaps.map(({ dates }) => dates),
  ];
  if (differs(trades) || differs(({ model }) => model.domestic)) {
    return "may change the collateral and the foreign economy, not the swap or the domestic rate";
  }
  const paysForeign = first.swaps[0]!.gamma !== 0;
  if (paysForeign && differs(({ model }) => [model.foreign, model.correlation.domesticForeign])) {
    return "changes the foreign rate that the swap pays (gamma is not 0); the model has no third currency";
  }
  return undefined;
}

/** The collaterals that one book may have, the one in place first. */
export type Cases = readonly [Scenario, ...Scenario[]];

/** The cases at each point of the sweep. `furtherObjection` may refuse more of them. */
export function eligibleCases({ scenarios }: Study, furtherObjection?: typeof objection): Cases[] {
  const points = groupBy(scenarios, ({ swept }) => JSON.stringify(swept)) as [Scenario][];
  for (const cases of points) {
    for (const each of cases) {
      const message = furtherObjection?.(each, cases[0]) ?? objection(each, cases[0]);
      if (message) throw new InputError({ key: `cases.${each.case}`, message });
    }
  }
  return points;
}

export function chooseOnce(cases: Cases): CheapestRow[] {
  const swap = onlySwap(cases[0]);
  const valuations = cases.map((each) => valueSwap(each, swap));
  const pars = valuations.map(({ parRate }) => parRate!);
  const values = valuations.map(({ value }) => value);
  return cases.map((each, index) =>
    checkFinite(
      {
        ...labelsOf(each),
        parRate: pars[index]!,
        shiftBp: (pars[index]! - pars[0]!) / BASIS_POINT,
        payerChoice: index === pars.indexOf(Math.min(...pars)),
        receiverChoice: index === pars.indexOf(Math.max(...pars)),
        payerWorth: (pars[0]! - pars[index]!) * valuations[index]!.annuity * swap.notional,
        fixedRate: swap.fixedRate,
        value: values[index]!,
        switchValue: values[index]! - values[0]!,
        holderChoice: index === values.indexOf(Math.max(...values)),
        ...termsOf(each),
      },
      each,
    ),
  );
}

/** Cheapest-to-deliver over the cases, each an eligible collateral, at every point of the sweep. */
export function cheapest(scenario: ScenarioDocument, options: ScenarioOptions = {}): CheapestRow[] {
  checkOptionNames(options, "set");
  const points = eligibleCases(readStudy(scenario, options));
  if (points[0]!.length < 2) {
    throw new InputError({
      key: "cases",
      message: "must list at least two eligible collaterals to choose from",
    });
  }
  return points.flatMap(chooseOnce);
}
