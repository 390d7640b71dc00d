// From the keys of `swap` or `swaps` to swaps: first their dates, which is quick, and then their rates.
import { plain } from "../base/format.js";
import { isoDate } from "../calendar/dates.js";
import type { Market } from "../model/effective-rate.js";
import { couponsOf, type Swap } from "../pricing/swap.js";
import { legValues, parRate } from "../pricing/valuation.js";
import { Bookings } from "./dated/booking.js";
import { timeOf, type Today } from "./dated/today.js";
import type { Finding, Remarks } from "./findings.js";
import { LIMITS } from "./limits.js";
import type { Settings } from "./schema.js";
import { swapDates, type SwapSettings } from "./swap-schema.js";

/** A variance's standard error needs fourth powers, and no double holds that of this. */
const LARGEST_AMOUNT = 1e80;

export interface Trade {
  /** Where it was written. */
  readonly key: string;
  readonly settings: SwapSettings;
}

export type Schedule = Pick<Swap, "dates" | "booked">;
export type ScheduledTrade = Trade & Schedule;

export function tradesOf({ swap, swaps }: Pick<Settings, "swap" | "swaps">): Trade[] {
  if (!swaps) return [{ key: "swap", settings: swap! }];
  return swaps.map((settings, index) => ({ key: `swaps.${index}`, settings }));
}

function undatedSchedule({ key, settings }: Trade, { warnings }: Remarks): Schedule {
  const { dates, hasStub } = swapDates(settings);
  if (hasStub) {
    const message = "is not a whole number of periods, so the last period is a short one";
    warnings.push({ key: `${key}.maturity`, message });
  }
  return { dates };
}

function datedSchedule(trade: Trade, bookings: Bookings, remarks: Remarks): Schedule | undefined {
  const key = `${trade.key}.${trade.settings.dates ? "dates" : "maturity"}`;
  const refuse = (message: string): undefined => void remarks.problems.push({ key, message });
  const periods = bookings.periods(trade.settings);
  const last = periods.at(-1);
  if (!last) {
    const start = trade.settings.start ? "the start" : "spot, when it starts";
    return refuse(`must be at least a business day after ${start}`);
  }
  if (periods.length > LIMITS.periods)
    return refuse(`must give at most ${LIMITS.periods} periods (got ${periods.length})`);
  if (timeOf(bookings.today, last.end) > LIMITS.years + 1)
    return refuse(`must be within ${LIMITS.years} years of asOf`);
  const schedule = bookings.unpaid(trade.settings, periods);
  if (!schedule) {
    const message = `has passed: the last payment was on ${isoDate(last.payment)}, so the trade is left out`;
    remarks.warnings.push({ key, message });
  }
  return schedule;
}

/** The trades that have something left to pay, with their dates. */
export function schedule(
  trades: readonly Trade[],
  today: Today | undefined,
  remarks: Remarks,
): ScheduledTrade[] {
  const bookings = today && new Bookings(today);
  return trades.flatMap((trade) => {
    const dates = bookings
      ? datedSchedule(trade, bookings, remarks)
      : undatedSchedule(trade, remarks);
    return dates ? [{ key: trade.key, settings: trade.settings, ...dates }] : [];
  });
}

/** The swap, with a fixed rate of `par` still taken as zero. */
export function unstruck({ settings, dates, booked }: ScheduledTrade): Swap {
  const { id, fixedRate, fixedRateOffset, spread, gamma, notional, side } = settings;
  const rate = (fixedRate === "par" ? 0 : fixedRate) + fixedRateOffset;
  const swap = { dates, fixedRate: rate, gamma, notional, side };
  return Object.assign(swap, id && { id }, booked && { booked }, spread && { spread });
}

export function strike(trade: ScheduledTrade, market: Market): Swap {
  const swap = unstruck(trade);
  if (trade.settings.fixedRate !== "par") return swap;
  return { ...swap, fixedRate: parRate(market, swap) + swap.fixedRate };
}

/** A scenario's swaps as they would stand on another day. Those that have paid everything drop out. */
export function swapsOn(
  today: Today,
  settings: Pick<Settings, "swap" | "swaps">,
  market: Market,
): Swap[] {
  const trades = schedule(tradesOf(settings), today, { problems: [], warnings: [] });
  return trades.map((trade) => strike(trade, market));
}

/** Prices grow with time, so the swap that ends last is the one to try. */
export function overflowProblems(swaps: readonly Swap[], market: Market): Finding[] {
  const endOf = ({ dates }: Swap): number => dates.at(-1)!;
  const longest = swaps.reduce((a, b) => (endOf(b) > endOf(a) ? b : a));
  const legs = Object.values(legValues(market, couponsOf(longest).at(-1)!));
  const overflowed = legs.every((value) => value < LARGEST_AMOUNT)
    ? swaps.find(({ fixedRate }) => !Number.isFinite(fixedRate))
    : longest;
  if (!overflowed) return [];
  const years = plain(Number(endOf(overflowed).toFixed(2)));
  const message = `overflows when it prices the ${years}-year swap; lower a volatility or a drift`;
  return [{ key: "model", message }];
}
