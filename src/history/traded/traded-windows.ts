// The windows of a replay on curves: which days can be used, and what happened on them.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/format.js";
import { listed } from "../../base/text.js";
import { dayNumber, DAYS_PER_YEAR, isoDate } from "../../calendar/dates.js";
import type { Backtest } from "../../compiler/backtest.js";
import { endTime, totalSteps } from "../../compiler/grid.js";
import { effectiveRate } from "../../model/effective-rate.js";
import { ECONOMIES, type Economy } from "../../model/model.js";
import { lastDate } from "../../pricing/swap.js";
import type { Scenario } from "../../scenario/scenario.js";
import {
  checkCurrency,
  daysAfterStart,
  tooShort,
  unkeptOutputs,
  type Windows,
} from "../windows.js";
import type { TradedHistory } from "./align-traded.js";
import { hasForeignRisk } from "./ledger.js";
import type { MarketDay, TradedPath } from "./marks.js";
import { pricedDates } from "./priced-dates.js";
import { forwardsOn, SLACK_DAYS, striker } from "./strike.js";

export interface TradedWindow {
  readonly backtest: Backtest;
  readonly path: TradedPath;
}

export function tradedWindows(scenario: Scenario, history: TradedHistory): Windows<TradedWindow> {
  const economies = hasForeignRisk(scenario) ? ECONOMIES : (["domestic"] as const);
  for (const economy of economies) checkCurrency(scenario, economy, history[economy]!);
  const { dates, warnings } = pricedDates(scenario.hedge, history, economies);
  const days = dates.map((date) => dayNumber(date));

  const struckOn = striker(scenario, history);
  const windows = new Map<string, { backtest: Backtest; first: number; last: number }>();
  const unended: string[] = [];
  dates.forEach((start, first) => {
    const backtest = struckOn(start);
    const end = days[first]! + Math.max(1, daysAfterStart(endTime(backtest)));
    if (backtest.swaps.length === 0 || end > days.at(-1)!) return;
    const after = days.findIndex((day) => day >= end);
    const last =
      after - 1 > first && end - days[after - 1]! < days[after]! - end ? after - 1 : after;
    if (Math.abs(days[last]! - end) > SLACK_DAYS) return void unended.push(start);
    windows.set(start, {
      backtest: endingAfter(backtest, days[last]! - days[first]!),
      first,
      last,
    });
  });
  if (windows.size + unended.length === 0)
    throw tooShort(scenario, "the fixings, curves and prices", dates, struckOn(dates[0]!));
  const gaps = `left out ${counted(unended.length, "window")} with no prices within ${SLACK_DAYS} days of the end, from ${listed(unended, 3)}`;
  if (windows.size === 0)
    throw new InputError(`${gaps}; none is left, so choose another simulation.horizon`);

  const all = [...windows.values()];
  const [start, { backtest }] = [...windows][0]!;
  return {
    starts: [...windows.keys()],
    length: all.reduce(
      (longest, { first, last }) => Math.max(longest, days[last]! - days[first]!),
      0,
    ),
    warnings: [
      ...warnings,
      ...(unended.length > 0 ? [gaps] : []),
      ...blindSpots(backtest, history, start, economies),
      ...unkeptOutputs(scenario),
    ],
    from(date) {
      const { backtest, first, last } = windows.get(date)!;
      return { backtest, path: pathOver(history, dates.slice(first, last + 1)) };
    },
  };
}

/** A hedge that is never rebalanced stays so, however long the window is. */
function endingAfter(backtest: Backtest, days: number): Backtest {
  const ended = { ...backtest, horizon: days / DAYS_PER_YEAR };
  const rebalance = backtest.hedge.rebalance.map((schedule) =>
    schedule.rebalance === "never" ? { ...schedule, rebalanceSteps: totalSteps(ended) } : schedule,
  );
  return { ...ended, hedge: { ...backtest.hedge, rebalance } };
}

function pathOver(history: TradedHistory, dates: readonly string[]): TradedPath {
  const first = dayNumber(dates[0]!);
  const dayAt = (time: number): number => first + daysAfterStart(time);
  const days = dates.map((date): MarketDay => ({
    time: (dayNumber(date) - first) / DAYS_PER_YEAR,
    forward: forwardsOn(history, date),
    fx: history.fx?.spotOn(date) ?? 1,
    settlement: (economy, end) => history.settlements[economy]?.prices.get(date)?.get(dayAt(end)),
  }));
  return {
    days,
    logGrowth: (economy, from, to) =>
      history[economy]!.logGrowth(isoDate(dayAt(from)), isoDate(dayAt(to))),
  };
}

/** What moved in the market, or in the model, that the curves do not show. */
function blindSpots(
  backtest: Backtest,
  history: TradedHistory,
  start: string,
  economies: readonly Economy[],
): string[] {
  const spots: string[] = [];
  const needed = lastDate(backtest.swaps);
  for (const economy of economies) {
    const curves = history.curves[economy]!;
    const reach = Math.max(...curves.maturitiesOn(start));
    if (needed > reach + 0.25) {
      const [quoted, paid] = [reach, needed].map((years) => years.toFixed(1));
      spots.push(
        `${curves.source} reaches ${quoted} years and the swaps ${paid}, so its last forward rate stands for the rest`,
      );
    }
    if (
      history.settlements[economy] &&
      curves.quotesOn(start).every((quote) => "contract" in quote)
    ) {
      spots.push(
        `${curves.source} values the swap on futures prices, which leaves out the gap between the two markets`,
      );
    }
  }
  const hasBasisFactor = backtest.model.factors.some(({ moves }) => moves === "basis");
  if (hasBasisFactor && effectiveRate(backtest).basis !== 0) {
    spots.push(
      "the curves do not show the cross-currency basis, so history's figures leave out its risk, which the model's include",
    );
  }
  return spots;
}
