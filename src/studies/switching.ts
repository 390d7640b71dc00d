import { dateAt } from "../calendar/dates.js";
import { backtestOf } from "../compiler/backtest.js";
import type { SwitchingDraws, SwitchingRight } from "../compiler/switching.js";
import { BASIS_POINT } from "../hedging/rules.js";
import { effectiveRate } from "../model/effective-rate.js";
import { cheapestSchedule, type Spell, valueAlong } from "../pricing/cheapest-schedule.js";
import { Pricer } from "../pricing/payoff.js";
import { lastDate, netCashFlows } from "../pricing/swap.js";
import { valueSwap } from "../pricing/valuation.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import { meanStdErr, mergeMoments, type Moments, momentsOf } from "../statistics/moments.js";
import { type Cases, eligibleCases } from "./cheapest.js";
import { labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { bookValue } from "./prices.js";
import { checkFinite } from "./overflow.js";

/**
 * The book's value to its holder, when whoever posts collateral may change it at every step.
 * The labels and terms are those of the first case.
 */
export interface SwitchingRow extends ScenarioLabels, Terms {
  readonly value: number;
  /** Also that of `timeValue` and `gain`: the rest is in closed form. Null for one path. */
  readonly valueStdErr: number | null;
  /** The value if the collateral follows `schedule`. */
  readonly intrinsicValue: number;
  /** value − intrinsicValue. */
  readonly timeValue: number;
  /** `value` and `intrinsicValue`, less the value under the first case. */
  readonly gain: number;
  readonly intrinsicGain: number;
  /** The same as running coupons, received on every swap's notional under the first case. */
  readonly gainBp: number;
  readonly gainBpStdErr: number | null;
  readonly intrinsicGainBp: number;
  readonly paths: number;
  readonly stepsPerYear: number;
  /** The cheapest case on today's forward curves, until each time. With `asOf`, also its date. */
  readonly schedule: readonly {
    readonly case: string;
    readonly until: number;
    readonly date?: string;
  }[];
  /** By case, the chance of being the cheapest at each year's end, and at the last payment. */
  readonly years: readonly {
    readonly time: number;
    readonly date?: string;
    readonly chances: Readonly<Record<string, number>>;
  }[];
}

function otherModel(each: Scenario, first: Scenario): string | undefined {
  const parts = Object.keys(first.model) as (keyof Scenario["model"])[];
  const part = parts.find(
    (key) => JSON.stringify(each.model[key]) !== JSON.stringify(first.model[key]),
  );
  return (
    part &&
    `has another model.${part} than ${first.case}, but switching compares the cases' rates on one ` +
      "path of one model, with one foreign currency; let the cases differ in collateral alone"
  );
}

/** Gathers blocks of paths, which must come in order, into the row of one point of the sweep. */
export class SwitchingValuation {
  readonly right: SwitchingRight;
  readonly #intrinsicGain: number;
  #moments: Moments | undefined;
  #years: SwitchingDraws["years"] = [];

  constructor(readonly cases: Cases) {
    const [first] = cases;
    const pricer = new Pricer(first);
    const rates = cases.map(effectiveRate);
    const flows = netCashFlows(first.swaps);
    const end = lastDate(first.swaps);
    const schedule = cheapestSchedule(pricer, rates, end);
    const along = (spells: readonly Spell[]): number => valueAlong(pricer, rates, spells, flows);
    this.#intrinsicGain = along(schedule) - along([{ choice: 0, until: end }]);
    const eligible = cases.map(({ collateral }) => collateral);
    this.right = { book: backtestOf(first), eligible, schedule };
  }

  add({ differences, years }: SwitchingDraws): void {
    const block = momentsOf(differences);
    this.#moments = this.#moments ? mergeMoments(this.#moments, block) : block;
    this.#years = years.map(({ time, wins }, year) => ({
      time,
      wins: wins.map((count, choice) => count + (this.#years[year]?.wins[choice] ?? 0)),
    }));
  }

  /** The paths so far, and those wanted in all. A target error is one of the time value. */
  progress(): { done: number; wanted: number } {
    const { paths, targetError, maxPaths } = this.cases[0];
    const done = this.#moments?.count ?? 0;
    if (targetError === undefined || done < paths) return { done, wanted: paths };
    const stdErr = meanStdErr(this.#moments!) ?? Infinity;
    const excess = stdErr / Math.abs(targetError * this.#moments!.meanA);
    return { done, wanted: excess > 1 ? Math.min(Math.ceil(done * excess ** 2), maxPaths) : done };
  }

  row(): SwitchingRow {
    const [first] = this.cases;
    const { count: paths, meanA: timeValue } = this.#moments!;
    const valueStdErr = meanStdErr(this.#moments!);
    const intrinsicGain = this.#intrinsicGain;
    const intrinsicValue = bookValue(first, first.swaps) + intrinsicGain;
    const perBp = first.swaps.reduce(
      (sum, swap) => sum + valueSwap(first, swap).annuity * swap.notional * BASIS_POINT,
      0,
    );
    const names = this.cases.map((each) => each.case ?? each.name);
    const { asOf } = first.settings;
    const dated = (time: number): { date?: string } => (asOf ? { date: dateAt(asOf, time) } : {});
    return checkFinite(
      {
        ...labelsOf(first),
        value: intrinsicValue + timeValue,
        valueStdErr,
        intrinsicValue,
        timeValue,
        gain: intrinsicGain + timeValue,
        intrinsicGain,
        gainBp: (intrinsicGain + timeValue) / perBp,
        gainBpStdErr: valueStdErr && valueStdErr / perBp,
        intrinsicGainBp: intrinsicGain / perBp,
        paths,
        stepsPerYear: first.stepsPerYear,
        ...termsOf(first),
        schedule: this.right.schedule.map(({ choice, until }) => ({
          case: names[choice]!,
          until,
          ...dated(until),
        })),
        years: this.#years.map(({ time, wins }) => ({
          time,
          ...dated(time),
          chances: Object.fromEntries(names.map((name, choice) => [name, wins[choice]! / paths])),
        })),
      },
      first,
    );
  }
}

/** The cases at each point of the sweep, if they share one model. */
export function switchableCases(study: Study): Cases[] {
  return eligibleCases(study, otherModel);
}
