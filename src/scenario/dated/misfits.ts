// Keys that are sound on their own, but not with the scenario's `asOf`, or not without one.
import { dayNumber, DAYS_PER_YEAR } from "../../calendar/dates.js";
import { periodTenor } from "../../calendar/schedule.js";
import { ECONOMIES } from "../../model/model.js";
import type { Finding } from "../findings.js";
import { LIMITS } from "../limits.js";
import { tradesOf } from "../resolve-swaps.js";
import type { Settings } from "../schema.js";

/** The first few of the keys that only a dated scenario can have. */
function datedKeys(settings: Settings): string[] {
  const { model, hedge, simulation } = settings;
  const given = new Map<string, unknown>();
  for (const economy of ECONOMIES) {
    for (const key of ["curve", "fixings", "holidays"] as const)
      given.set(`model.${economy}.${key}`, model[economy][key]);
    given.set(`hedge.model.${economy}.curve`, hedge.model?.[economy]?.curve);
  }
  given.set("simulation.horizon", typeof simulation.horizon === "string");
  const ofTrades = tradesOf(settings).flatMap(({ key, settings: swap }) => [
    ...(["start", "maturity", "dates"] as const)
      .filter((name) => [swap[name]].flat().some((when) => typeof when === "string"))
      .map((name) => `${key}.${name}`),
    ...(["dayCount", "paymentLag", "endOfMonth"] as const)
      .filter((name) => swap[name])
      .map((name) => `${key}.${name}`),
  ]);
  return [...[...given.keys()].filter((key) => given.get(key)), ...ofTrades].slice(0, 3);
}

export function dateMisfits(settings: Settings): Finding[] {
  const { asOf, simulation } = settings;
  if (asOf === undefined) {
    const keys = datedKeys(settings);
    const message = `is required, as today's date, by ${keys.join(", ")}`;
    return keys.length > 0 ? [{ key: "asOf", message }] : [];
  }
  const found = tradesOf(settings).flatMap(({ key, settings: { paymentsPerYear } }) => {
    if (paymentsPerYear === undefined || periodTenor(paymentsPerYear)) return [];
    const message = `must give periods of whole months or weeks, such as 1, 2, 4, 12 or 52 (got ${paymentsPerYear})`;
    return [{ key: `${key}.paymentsPerYear`, message }];
  });
  const { horizon } = simulation;
  const years =
    typeof horizon === "string" && (dayNumber(horizon) - dayNumber(asOf)) / DAYS_PER_YEAR;
  if (years === false || (years > 0 && years <= LIMITS.years)) return found;
  const message = `must be after asOf, ${asOf}, and within ${LIMITS.years} years of it (got ${horizon})`;
  return [...found, { key: "simulation.horizon", message }];
}
