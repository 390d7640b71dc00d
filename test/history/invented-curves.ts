// Histories of quotes that come from a known model.
import { conventionsOf, spotDay } from "../../src/calendar/conventions.js";
import { dayNumber } from "../../src/calendar/dates.js";
import { periodsBetween, rollDates } from "../../src/calendar/schedule.js";
import { addTenor, parseTenor } from "../../src/calendar/tenor.js";

const CONVENTIONS = { USD: conventionsOf("USD"), EUR: conventionsOf("EUR") };

/** The par OIS rates on a date, given the discount factor for so many years ahead. */
export function parQuotes(currency, date, tenors, discount) {
  const conventions = CONVENTIONS[currency];
  const today = dayNumber(date);
  const spot = spotDay(today, conventions);
  const at = (day) => discount((day - today) / 365);
  return tenors.map((tenor) => {
    const dates = rollDates(spot, addTenor(spot, parseTenor(tenor)), parseTenor("1Y"));
    let [floating, annuity] = [0, 0];
    for (const { start, end, payment } of periodsBetween(
      dates,
      conventions.calendar,
      conventions.paymentLag,
    )) {
      floating += (at(start) / at(end) - 1) * at(payment);
      annuity += ((end - start) / 360) * at(payment);
    }
    return { tenor, rate: floating / annuity };
  });
}

/** The three series of fixings, from the value of each on the date with some index. */
export function seriesOn(dates, { domestic, foreign, fx }) {
  const observed = (valueAt) => dates.map((date, at) => ({ date, value: valueAt(at) }));
  const rate = { kind: "rate", dayCount: "ACT/360" };
  return {
    domestic: { ...rate, series: "USD rate", currency: "USD", observations: observed(domestic) },
    foreign: { ...rate, series: "EUR rate", currency: "EUR", observations: observed(foreign) },
    fx: {
      kind: "fx",
      series: "EURUSD",
      pair: { base: "EUR", quote: "USD" },
      observations: observed(fx),
    },
  };
}
