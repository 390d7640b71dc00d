import { InputError } from "../base/errors.js";
import { listed } from "../base/text.js";
import type { Backtest } from "../compiler/backtest.js";
import { buildGrid, endTime } from "../compiler/grid.js";
import type { RealisedPath } from "../compiler/market/realised-step.js";
import { ECONOMIES, type Economy, perEconomy } from "../model/model.js";
import { override } from "../scenario/keys.js";
import { resolve } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Settings } from "../scenario/schema.js";
import type { History, RateHistory } from "./align-history.js";
import { dateAt, dayNumber, DAYS_PER_YEAR, isoDate } from "../calendar/dates.js";

/** The scenario's trade as if it had been struck on a past date, and what then happened. */
export interface Window {
  readonly backtest: Backtest;
  readonly path: RealisedPath;
}

/** The windows of one scenario. */
export interface Windows<Each> {
  /** YYYY-MM-DD, in order. */
  readonly starts: readonly string[];
  /** Of the longest, in days. */
  readonly length: number;
  readonly warnings: readonly string[];
  from(start: string): Each;
}

/** A time of the grid falls on the nearest calendar day. */
export function daysAfterStart(time: number): number {
  return Math.round(time * DAYS_PER_YEAR);
}

export function checkCurrency(
  { model }: Scenario,
  economy: Economy,
  { currency }: RateHistory,
): void {
  const modelled = model[economy].currency;
  if (modelled.toUpperCase() === currency.toUpperCase()) return;
  const message = `is ${modelled}, but the ${economy} fixings are in ${currency}`;
  throw new InputError({ key: `model.${economy}.currency`, message });
}

export function unkeptOutputs({ profile }: Scenario): string[] {
  return profile === undefined
    ? []
    : ["a replay keeps no profile, so output.profile is ignored; hedgelab run gives the model's"];
}

/** `first` is the trade as it stood on the first date. One with written dates was longer then. */
export function tooShort(
  scenario: Scenario,
  what: string,
  dates: readonly string[],
  first: Backtest = scenario,
): InputError {
  const shared = `${what} share only ${dates[0]} to ${dates.at(-1)}`;
  if (first.swaps.length === 0)
    return new InputError(`${scenario.name} has nothing left to pay by ${dates[0]}, and ${shared}`);
  const shorten = scenario.settings.asOf
    ? ""
    : "shorten the swap, as with --set swap.maturity=1, or ";
  const remedy =
    scenario.horizon === undefined
      ? `${shorten}end it early with --set simulation.horizon=1M`
      : "shorten simulation.horizon";
  const length = scenario.settings.asOf
    ? `runs to ${dateAt(dates[0]!, endTime(first))} in its earliest window`
    : `lasts ${Number(endTime(first).toPrecision(3))} years`;
  return new InputError(`${scenario.name} ${length}, but ${shared}; ${remedy}`);
}

/** One for every date that the series share and that is followed by a whole backtest. */
export function fixingsWindows(scenario: Scenario, history: History): Windows<Window> {
  if (scenario.settings.asOf !== undefined) {
    const message =
      "makes this a dated scenario, which overnight fixings alone cannot value on past days; " +
      "pass --domestic-curves, or replay a scenario in years";
    throw new InputError({ key: "asOf", message });
  }
  for (const economy of ECONOMIES) checkCurrency(scenario, economy, history[economy]);
  const { dates } = history;
  const length = daysAfterStart(endTime(scenario));
  const lastStart = isoDate(dayNumber(dates.at(-1)!) - length);
  const starts = dates.filter((date) => date <= lastStart);
  if (starts.length === 0) throw tooShort(scenario, "the three series", dates);

  const unseen = listed(scenario.model.factors.map(({ name }) => name));
  const warning =
    `overnight fixings do not show the further factors (${unseen}), so they stay at 0 and history's ` +
    "figures leave out the curve risk that the model's include; pass --domestic-curves to replay it";
  return {
    starts,
    length,
    warnings: [...(unseen ? [warning] : []), ...unkeptOutputs(scenario)],
    from: (start) => windowFrom(scenario, history, start),
  };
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
