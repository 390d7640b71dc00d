// Counts periods from keys as they are written, so that a study past the limit is refused before
// anything of it is built. The count may fall short, but is never too high.
import { periodTenor } from "../calendar/schedule.js";
import { parseTenor, yearsOf } from "../calendar/tenor.js";
import { child } from "./keys.js";
import { LIMITS } from "./limits.js";
import { NO_UNITS, readQuantity, TIME_UNITS } from "./quantity.js";
import { DEFAULT_PAYMENTS_PER_YEAR, SHORTEST_PERIOD } from "./swap-schema.js";
import { type Change, type Grid, withChanges } from "./variants.js";

const SHAPES_SCHEDULES = /^(swap|swaps|asOf)(\.|$)/;
const YEAR_MS = 365.25 * 86_400_000;
/** In years: the most that spot lags and moves to business days take off a dated swap's term. */
const DATE_SLACK = 10 / 365;

const isDate = (when: unknown): when is string =>
  typeof when === "string" && /^\s*\d{4}-\d\d-\d\d/.test(when);
const instantOf = (date: unknown): number =>
  isDate(date) ? Date.parse(date.trim().slice(0, 10)) : NaN;

/** A time, a tenor or a date, in years from `today`. NaN if it is none of these. */
function yearsTo(when: unknown, today: number): number {
  if (isDate(when)) return (instantOf(when) - today) / YEAR_MS;
  const years = readQuantity(when, TIME_UNITS);
  if (typeof years === "number") return years;
  const tenor = typeof when === "string" && parseTenor(when.trim());
  return tenor ? yearsOf(tenor) : NaN;
}

function paymentsPerYear(swap: unknown): number {
  return Number(
    readQuantity(child(swap, "paymentsPerYear") ?? DEFAULT_PAYMENTS_PER_YEAR, NO_UNITS),
  );
}

function undatedPeriods(swap: unknown): number {
  const dates = child(swap, "dates");
  const term = yearsTo(child(swap, "maturity"), NaN) - yearsTo(child(swap, "start") ?? 0, NaN);
  const periods = Array.isArray(dates)
    ? dates.length - 1
    : Math.ceil((term - SHORTEST_PERIOD) * paymentsPerYear(swap));
  // A swap that makes no sense is refused for that, and not for its size.
  return periods >= 1 && periods <= LIMITS.periods ? periods : 1;
}

/** Only periods that are still unpaid count. */
function datedPeriods(swap: unknown, today: number): number {
  const dates = child(swap, "dates");
  if (Array.isArray(dates)) {
    const times = dates.map((when) => Math.max(yearsTo(when, today), 0));
    return times.filter((time, index) => time - times[index - 1]! > DATE_SLACK).length;
  }
  const [start, maturity] = [child(swap, "start") ?? 0, child(swap, "maturity")];
  const first = yearsTo(start, today);
  const last = yearsTo(maturity, today) + (isDate(start) && !isDate(maturity) ? first : 0);
  const every = periodTenor(paymentsPerYear(swap));
  const periods = every ? Math.ceil((last - Math.max(first, 0) - DATE_SLACK) / yearsOf(every)) : 0;
  return periods > 0 ? Math.min(periods, LIMITS.periods) : 0;
}

/** Counts for one scenario's keys. Scenarios share most of their swaps, and each is looked at once. */
export function periodCounter(): (keys: unknown) => number {
  let today = NaN;
  let counts = new WeakMap<object, number>();
  const ofSwap = (swap: unknown): number =>
    Number.isNaN(today) ? undatedPeriods(swap) : datedPeriods(swap, today);
  const count = (given: unknown): number => {
    if (typeof given !== "object" || given === null) return 1;
    const periods =
      counts.get(given) ??
      (Array.isArray(given)
        ? given.reduce((sum: number, swap) => sum + count(swap), 0)
        : ofSwap(given));
    counts.set(given, periods);
    return periods;
  };
  return (keys) => {
    const asOf = instantOf(child(keys, "asOf"));
    if (!Object.is(asOf, today)) [today, counts] = [asOf, new WeakMap()];
    return count(child(keys, "swaps") ?? child(keys, "swap"));
  };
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
