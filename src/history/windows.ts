import { InputError } from "../base/errors.js";
import type { Backtest } from "../compiler/backtest.js";
import { buildGrid } from "../compiler/grid.js";
import type { RealisedPath } from "../compiler/market/market-rows.js";
import { ECONOMIES, perEconomy } from "../model/model.js";
import { lastDate } from "../pricing/swap.js";
import { override } from "../scenario/keys.js";
import { resolve } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Settings } from "../scenario/schema.js";
import type { History, RateHistory } from "./align-history.js";
import { dayNumber, DAYS_PER_YEAR, isoDate } from "../calendar/dates.js";

/** The scenario's trade as if it had been struck on a past date, and what then happened. */
export interface Window {
  readonly backtest: Backtest;
  readonly path: RealisedPath;
}

/** A time of the grid falls on the nearest calendar day. */
function daysAfterStart(time: number): number {
  return Math.round(time * DAYS_PER_YEAR);
}

/** Every date that the series share and that is followed by a whole life of the trade. */
export function startDates({ name, swaps, model }: Scenario, history: History): string[] {
  for (const economy of ECONOMIES) {
    const [modelled, observed] = [model[economy].currency, history[economy].currency];
    if (modelled.toUpperCase() === observed.toUpperCase()) continue;
    const message = `is ${modelled}, but the ${economy} fixings are in ${observed}`;
    throw new InputError({ key: `model.${economy}.currency`, message });
  }
  const { dates } = history;
  const lastStart = isoDate(dayNumber(dates.at(-1)!) - daysAfterStart(lastDate(swaps)));
  const starts = dates.filter((date) => date <= lastStart);
  if (starts.length > 0) return starts;
  throw new InputError(
    `${name} lasts ${lastDate(swaps)} years, but the three series share only ${dates[0]} to ` +
      `${dates.at(-1)}; shorten the swap, as with --set swap.maturity=1`,
  );
}

/** Restarted at each swap date, so that a coupon is exactly its period's compounded fixings. */
function integrate(
  rate: RateHistory,
  dates: readonly string[],
  swapSteps: ReadonlySet<number>,
): number[] {
  const integrals = [0];
  let anchor = 0;
  for (let step = 1; step < dates.length; step++) {
    integrals.push(integrals[anchor]! + rate.logGrowth(dates[anchor]!, dates[step]!));
    if (swapSteps.has(step)) anchor = step;
  }
  return integrals;
}

/** The model starts from that day's fixings, and a `par` swap is struck at that day's par rate. */
export function windowFrom({ settings }: Scenario, history: History, start: string): Window {
  const rates = perEconomy((economy) => ({ initialRate: history[economy].shortRateOn(start) }));
  const today = { ...rates, fx: { spot: history.fx.spotOn(start) } };
  const struck = override(settings, ["model"], today) as Settings;
  const backtest = resolve(struck, { problems: [], warnings: [] })!;

  const { times, flows } = buildGrid(backtest);
  const firstDay = dayNumber(start);
  const dates = times.map((time) => isoDate(firstDay + daysAfterStart(time)));
  const swapSteps = new Set(flows.flatMap(({ startStep, endStep }) => [startStep, endStep]));
  const path = {
    rate: perEconomy((economy) => dates.map((date) => history[economy].shortRateOn(date))),
    integral: perEconomy((economy) => integrate(history[economy], dates, swapSteps)),
    fxSpot: dates.map((date) => history.fx.spotOn(date)),
  };
  return { backtest, path };
}
