// Conventions end here: a trade as it is booked becomes times, year fractions and accrued interest.
import { DAYS_IN_YEAR, spotDay } from "../../calendar/conventions.js";
import { dayNumber } from "../../calendar/dates.js";
import type { Calendar } from "../../calendar/calendar.js";
import {
  type DatedPeriod,
  periodsBetween,
  periodTenor,
  rollDates,
} from "../../calendar/schedule.js";
import { addTenor, endOfMonth, tenorOf } from "../../calendar/tenor.js";
import type { Swap } from "../../pricing/swap.js";
import { DEFAULT_PAYMENTS_PER_YEAR, type SwapSettings } from "../swap-schema.js";
import { grownIn, timeOf, type Today } from "./today.js";

/** Books trades on one day. */
export class Bookings {
  readonly #bothCalendars: Calendar;

  constructor(readonly today: Today) {
    const { domestic, foreign } = today.conventions;
    this.#bothCalendars = domestic.calendar.and(foreign.calendar);
  }

  /**
   * All the periods of a trade, paid or not; none if it does not end after it starts. Tenors count
   * from spot, but a maturity counts from a start that is a date.
   */
  periods(trade: SwapSettings): DatedPeriod[] {
    const { start = 0, maturity, paymentsPerYear = DEFAULT_PAYMENTS_PER_YEAR, paymentLag } = trade;
    const { calendar: own, spotLag } = this.today.conventions.domestic;
    const calendar = trade.gamma === 0 ? own : this.#bothCalendars;
    const spot = spotDay(this.today.asOf, { calendar, spotLag });
    const every = periodTenor(paymentsPerYear)!;
    const keepsMonthEnds = (day: number): boolean =>
      trade.endOfMonth === true && every.days === 0 && calendar.endsMonth(day);
    const dayOf = (when: number | string, origin = spot): number => {
      if (typeof when === "string") return dayNumber(when);
      const tenor = tenorOf(when);
      const day = addTenor(origin, tenor);
      return tenor.days === 0 && keepsMonthEnds(origin) ? endOfMonth(day) : day;
    };
    const between = (dates: number[]): DatedPeriod[] =>
      periodsBetween(dates, calendar, paymentLag ?? 0);

    if (trade.dates) return between(trade.dates.map((when) => dayOf(when)));
    const first = dayOf(start);
    const last = dayOf(maturity!, typeof start === "string" ? first : spot);
    return last > first ? between(rollDates(first, last, every, keepsMonthEnds(last))) : [];
  }

  /** Those of its periods that pay after today, or undefined if it has none left. */
  unpaid(
    trade: SwapSettings,
    periods = this.periods(trade),
  ): Pick<Swap, "dates" | "booked"> | undefined {
    const { today } = this;
    const unpaid = periods.filter(({ payment }) => payment > today.asOf);
    if (unpaid.length === 0) return undefined;
    const floating = today.conventions.domestic.dayCount;
    return {
      dates: [unpaid[0]!.start, ...unpaid.map(({ end }) => end)].map((day) => timeOf(today, day)),
      booked: unpaid.map((period) => ({
        payment: timeOf(today, period.payment),
        fraction: (period.end - period.start) / DAYS_IN_YEAR[trade.dayCount ?? floating],
        floatingFraction: (period.end - period.start) / DAYS_IN_YEAR[floating],
        grown: {
          domestic: grownIn(today, "domestic", period),
          foreign: trade.gamma === 0 ? 1 : grownIn(today, "foreign", period),
        },
      })),
    };
  }
}
