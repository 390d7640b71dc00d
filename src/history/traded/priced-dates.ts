// A day on which a listed contract has no settlement is left out. The one exception is the running
// contract, which many vendors drop once its period has begun: it is read off the curve, with a warning.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/format.js";
import { listed } from "../../base/text.js";
import { dayNumber, isoDate } from "../../calendar/dates.js";
import { immCycle } from "../../calendar/imm.js";
import type { HedgeRules } from "../../hedging/rules.js";
import type { Economy } from "../../model/model.js";
import { contractName } from "../../readers/quotes/contract-names.js";
import type { Settlements, TradedHistory } from "./align-traded.js";

interface PricedDates {
  readonly dates: readonly string[];
  readonly warnings: readonly string[];
}

export function pricedDates(
  hedge: HedgeRules,
  history: TradedHistory,
  economies: readonly Economy[],
): PricedDates {
  let { dates } = history;
  const warnings: string[] = [];
  if (hedge.futures === "quarterly") {
    const since = Math.max(
      ...[history.domestic, history.foreign].map((rate) =>
        rate ? dayNumber(rate.since) : -Infinity,
      ),
    );
    const running = immCycle(since, since, 1)[0]!;
    const first = isoDate(running.start === since ? since : running.end);
    const finding = `the futures contract that runs until ${first} began before the fixings do`;
    if (dates.at(-1)! <= first)
      throw new InputError(`${finding}; give fixings from ${isoDate(running.start)}`);
    if (dates[0]! < first) warnings.push(`${finding}, so no window starts earlier`);
    dates = dates.filter((date) => date >= first);
  }
  for (const settlements of economies.flatMap((economy) => history.settlements[economy] ?? [])) {
    const priced = withSettlements(dates, settlements, hedge);
    dates = priced.dates;
    warnings.push(...priced.warnings.map((warning) => `${settlements.source}: ${warning}`));
  }
  return { dates, warnings };
}

function withSettlements(
  all: readonly string[],
  { source, prices }: Settlements,
  hedge: HedgeRules,
): PricedDates {
  if (hedge.futures !== "quarterly") {
    const message =
      "is matched, and only listed contracts have settlements; use --set hedge.futures=quarterly";
    throw new InputError({ key: "hedge.futures", message });
  }
  const quoted = [...prices.keys()];
  const [first, last] = [quoted[0]!, quoted.at(-1)!];
  const days = all
    .filter((date) => date >= first && date <= last)
    .map((date) => {
      const today = dayNumber(date);
      const unpriced = immCycle(today, today, hedge.listed).filter(
        ({ end }) => !prices.get(date)?.has(end),
      );
      return { date, unpriced, lacks: unpriced.find(({ start }) => start > today) };
    });
  if (days.length === 0) {
    throw new InputError({
      source,
      message: `covers ${first} to ${last}, but the curves and fixings ${all[0]} to ${all.at(-1)}`,
    });
  }
  const kept = days.filter(({ lacks }) => !lacks);
  const holes = days
    .filter(({ lacks }) => lacks)
    .map(({ date, lacks }) => (prices.has(date) ? `${date} (${contractName(lacks!)})` : date));
  const leftOut = `${counted(holes.length, "day")} on which a listed contract has no price: ${listed(holes, 3)}`;
  if (kept.length < 2) {
    throw new InputError({
      source,
      message: `has ${leftOut}; too few days are left, so lower hedge.listed from ${hedge.listed} or add those prices`,
    });
  }
  const running = kept.filter(({ unpriced }) => unpriced.length > 0).map(({ date }) => date);
  const readOff =
    `the running contract has no price on ${counted(running.length, "day")} from ${running[0]}, and is ` +
    "then read off its fixings and the curve. It still counts as the first of the listed contracts";
  return {
    dates: kept.map(({ date }) => date),
    warnings: [
      ...(holes.length > 0 ? [`left out ${leftOut}`] : []),
      ...(running.length > 0 ? [readOff] : []),
    ],
  };
}
