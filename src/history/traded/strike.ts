// The scenario as it would have stood on a past day.
import { dayNumber, DAYS_PER_YEAR, isoDate } from "../../calendar/dates.js";
import { type Backtest, backtestOf } from "../../compiler/backtest.js";
import { endTime } from "../../compiler/grid.js";
import type { Curve } from "../../model/curve.js";
import type { Market } from "../../model/effective-rate.js";
import { type Model, type PerEconomy, perEconomy } from "../../model/model.js";
import { couponsOf, type Swap } from "../../pricing/swap.js";
import { cycleOf } from "../../scenario/dated/cycle.js";
import { conventionsIn } from "../../scenario/dated/dated-market.js";
import type { Today } from "../../scenario/dated/today.js";
import { strike, swapsOn, tradesOf } from "../../scenario/resolve-swaps.js";
import type { Scenario } from "../../scenario/scenario.js";
import { daysAfterStart } from "../windows.js";
import type { TradedHistory } from "./align-traded.js";
import { withCurves } from "./marks.js";

/** A window ends on the day with prices that is nearest to its end, but not further off than this. */
export const SLACK_DAYS = 3;

/** A currency without curves is one to which nothing is exposed, so any curve will do for it. */
export function forwardsOn({ curves }: TradedHistory, date: string): PerEconomy<Curve> {
  return perEconomy((economy) => curves[economy]?.forwardOn(date) ?? 0);
}

/** For a date, the backtest whose time 0 it is: on that day's curves, and with the exchange's contracts. */
export function striker(scenario: Scenario, history: TradedHistory): (date: string) => Backtest {
  const { settings, collateral, horizon } = scenario;
  const conventions = conventionsIn(settings.model);
  const grown: Today["grown"] = (economy, from, to) =>
    Math.exp(history[economy]?.logGrowth(isoDate(from), isoDate(to)) ?? 0);
  return (date) => {
    const onTheDay = (model: Model): Model => ({
      ...withCurves(model, forwardsOn(history, date)),
      fx: { ...model.fx, spot: history.fx?.spotOn(date) ?? model.fx.spot },
    });
    const today = { asOf: dayNumber(date), conventions, grown };
    const market = { model: onTheDay(scenario.model), collateral };
    const hedge = { ...scenario.hedge, model: onTheDay(scenario.hedge.model) };
    const swaps = settings.asOf ? swapsOn(today, settings, market) : swapsInYears(scenario, market);
    const until = endTime({ swaps, horizon }) + SLACK_DAYS / DAYS_PER_YEAR;
    const cycle = hedge.futures === "quarterly" ? cycleOf(today, until, hedge.listed) : undefined;
    return { ...backtestOf(scenario), ...market, hedge, swaps, cycle };
  };
}

/** Each date falls on the nearest day, and each period keeps its year fraction. */
function swapsInYears({ swaps, settings }: Scenario, market: Market): Swap[] {
  const onADay = (time: number): number => daysAfterStart(time) / DAYS_PER_YEAR;
  return tradesOf(settings).map((trade, index) => {
    const written = swaps[index]!;
    const booked = couponsOf(written).map((coupon) => ({
      ...coupon,
      payment: onADay(coupon.payment),
    }));
    return strike({ ...trade, dates: written.dates.map(onADay), booked }, market);
  });
}
