// A dated scenario's calendars and fixings, and what to say of the fixings that it lacks.
import { type Conventions, conventionsOf } from "../../calendar/conventions.js";
import { dayNumber, DAYS_PER_YEAR } from "../../calendar/dates.js";
import { type Curve, curveAt, integrateCurve } from "../../model/curve.js";
import {
  ECONOMIES,
  type Economy,
  type Model,
  type PerEconomy,
  perEconomy,
} from "../../model/model.js";
import type { Finding } from "../findings.js";
import { currencyOf, type ModelSettings } from "../model-schema.js";
import { describeMissing, PastFixings } from "./past-fixings.js";
import { timeOf, type Today } from "./today.js";

export function conventionsIn(settings: ModelSettings): PerEconomy<Conventions> {
  return perEconomy((economy) =>
    conventionsOf(
      currencyOf(settings, economy),
      settings[economy].holidays?.map((date) => dayNumber(date)),
    ),
  );
}

/** Compounds a scenario's own fixings. Today's rate stands in for any that it lacks, and they are noted. */
export class DatedMarket implements Today {
  readonly asOf: number;
  readonly conventions: PerEconomy<Conventions>;
  readonly #forwards: PerEconomy<Curve>;
  readonly #fixings: PerEconomy<PastFixings>;
  readonly #missing = perEconomy(() => new Set<string>());

  constructor(
    asOf: string,
    private readonly settings: ModelSettings,
    model: Model,
  ) {
    this.asOf = dayNumber(asOf);
    this.conventions = conventionsIn(settings);
    this.#forwards = perEconomy((each) => model[each].forwardCurve ?? model[each].initialRate);
    this.#fixings = perEconomy((economy) => {
      const standIn = curveAt(this.#forwards[economy], 0) / DAYS_PER_YEAR;
      return new PastFixings(settings[economy].fixings ?? {}, this.conventions[economy], standIn);
    });
  }

  grown(economy: Economy, from: number, to: number): number {
    // Where asOf is no business day, the last fixing reaches past it, in place of the curve.
    const until = to === this.asOf ? this.conventions[economy].calendar.following(to) : to;
    const { growth, missing } = this.#fixings[economy].compound(from, until);
    for (const date of missing) this.#missing[economy].add(date);
    if (until === to) return growth;
    return growth / Math.exp(integrateCurve(this.#forwards[economy], 0, timeOf(this, until)));
  }

  /** The fixings that were lacking since this was last asked, as "no fixing for 2026-03-20". */
  takeMissing(): { economy: Economy; lack: string }[] {
    const lacking = ECONOMIES.filter((economy) => this.#missing[economy].size > 0);
    return lacking.map((economy) => {
      const lack = describeMissing(this.#missing[economy]);
      this.#missing[economy].clear();
      return { economy, lack };
    });
  }

  get calendarDoubts(): Finding[] {
    return ECONOMIES.filter(
      (economy) => !this.conventions[economy].product && !this.settings[economy].holidays,
    ).map((economy) => ({
      key: `model.${economy}.currency`,
      message:
        `${currencyOf(this.settings, economy)} has no calendar here, so every weekday is a ` +
        `business day; list its holidays in model.${economy}.holidays`,
    }));
  }
}
