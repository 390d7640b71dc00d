import { readFileSync } from "node:fs";
import { conventionsOf } from "../../src/calendar/conventions.js";
import { dayNumber, isoDate } from "../../src/calendar/dates.js";

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/dated/${name}.json`, "utf8"));

/** Made by generate.py beside it. */
export const QUANTLIB = fixture("quantlib");
/**
 * QuantLib on invented quotes and the published fixings, which are not ours to ship. `levelFixing` is
 * the one rate that compounds to the same as they do over the running period.
 */
export const DATED_REFERENCE = fixture("reference");

/** A fixing for each business day of the 1,000 days before `asOf`. */
export function inventedFixings(currency, asOf, rateOn = (day) => 0.03 + (day % 17) * 1e-4) {
  const { calendar } = conventionsOf(currency);
  const days = Array.from({ length: 1000 }, (_, back) => dayNumber(asOf) - 1 - back);
  return Object.fromEntries(
    days.filter((day) => calendar.isBusinessDay(day)).map((day) => [isoDate(day), rateOn(day)]),
  );
}

export const quotesOf = (currency) =>
  Object.entries(QUANTLIB.quotes[currency]).map(([tenor, rate]) => ({ tenor, rate: `${rate}%` }));

/** A scenario with no volatility, collateralised in its own currency. */
export function datedScenario(swap, currency = "USD", asOf = "2026-04-09") {
  const rate = (code) => ({
    currency: code,
    meanReversion: 0.1,
    volatility: 0,
    curve: quotesOf(code),
  });
  return {
    asOf,
    model: {
      domestic: { ...rate(currency), fixings: inventedFixings(currency, asOf) },
      foreign: rate(currency === "USD" ? "EUR" : "USD"),
      fx: { spot: 1.17, volatility: 0.07 },
      correlation: { domesticForeign: 0.3, domesticFx: -0.2, foreignFx: 0.4 },
    },
    swap,
    collateral: { currency },
  };
}

export const VOLATILE = {
  "model.domestic.volatility": 0.015,
  "model.foreign.volatility": 0.012,
  "model.factors": {
    fast: {
      moves: "domestic",
      meanReversion: 2,
      volatility: 0.01,
      correlation: { domestic: -0.5 },
    },
  },
};
