// Counts periods from keys as they are written, so that a study past the limit is refused before
// anything of it is built. The count may fall short, but is never too high.
import { child } from "./keys.js";
import { LIMITS } from "./limits.js";
import { readQuantity, TIME_UNITS } from "./quantity.js";
import { SHORTEST_PERIOD } from "./swap-schema.js";
import { type Change, type Grid, withChanges } from "./variants.js";

const SHAPES_SCHEDULES = /^(swap|swaps|asOf)(\.|$)/;

function numberAt(swap: unknown, key: string, otherwise: number): number {
  const read = readQuantity(child(swap, key) ?? otherwise, TIME_UNITS);
  return typeof read === "number" ? read : NaN;
}

function periodsOfSwap(swap: unknown): number {
  const dates = child(swap, "dates");
  const term = numberAt(swap, "maturity", NaN) - numberAt(swap, "start", 0);
  const periods = Array.isArray(dates)
    ? dates.length - 1
    : Math.ceil((term - SHORTEST_PERIOD) * numberAt(swap, "paymentsPerYear", 2));
  // A swap that makes no sense is refused for that, and not for its size.
  return periods >= 1 && periods <= LIMITS.periods ? periods : 1;
}

/** Counts for one scenario's keys. Scenarios share most of their swaps, and each is looked at once. */
export function periodCounter(): (keys: unknown) => number {
  const counts = new WeakMap<object, number>();
  const count = (given: unknown): number => {
    if (typeof given !== "object" || given === null) return 1;
    let periods = counts.get(given);
    periods ??= Array.isArray(given)
      ? given.reduce((sum: number, swap) => sum + count(swap), 0)
      : periodsOfSwap(given);
    counts.set(given, periods);
    return periods;
  };
  return (keys) => count(child(keys, "swaps") ?? child(keys, "swap"));
}

/** The periods of all scenarios of a grid. The count stops once it is past the limit. */
export function countPeriods(base: unknown, grid: Grid): number {
  const matters = ({ key }: Pick<Change, "key">): boolean => SHAPES_SCHEDULES.test(key);
  const axes = grid.axes.filter(matters);
  const repeats = grid.axes.reduce(
    (product, axis) => product * (matters(axis) ? 1 : axis.length),
    1,
  );
  const periodsOf = periodCounter();
  let total = 0;
  const visit = (keys: unknown, depth: number): void => {
    const axis = axes[depth];
    if (!axis) return void (total += repeats * periodsOf(keys));
    for (let index = 0; index < axis.length && total <= LIMITS.studyPeriods; index++)
      visit(withChanges(keys, [axis.at(index)]), depth + 1);
  };
  for (const { overrides } of grid.cases)
    if (total <= LIMITS.studyPeriods) visit(withChanges(base, overrides.filter(matters)), 0);
  return total;
}
