import { describe, expect, it } from "vitest";
import { conventionsOf } from "../../src/calendar/conventions.js";
import { dayNumber, isoDate, isWeekend } from "../../src/calendar/dates.js";
import { immCycle } from "../../src/calendar/imm.js";
import { parseTenor } from "../../src/calendar/tenor.js";
import { PUBLISHED, readFile, skipWithoutPublishedFiles } from "../history/support.js";
import { QUANTLIB } from "../support/dated.js";

const daysFrom = (first, last) =>
  Array.from({ length: dayNumber(last) - dayNumber(first) + 1 }, (_, at) => dayNumber(first) + at);

describe.each([
  ["USD", "nyfed_sofr.csv"],
  ["EUR", "ecb_portal_estr.csv"],
])("the %s calendar", (currency, file) => {
  const { calendar } = conventionsOf(currency);

  it("has QuantLib's holidays up to 2060", () => {
    const closed = daysFrom("2018-01-01", "2060-12-31").filter(
      (day) => !isWeekend(day) && !calendar.isBusinessDay(day),
    );
    expect(closed.map(isoDate)).toEqual(QUANTLIB.holidays[currency]);
  });

  it("has exactly the days on which the rate was published", async (context) => {
    skipWithoutPublishedFiles(context);
    const dates = (await readFile(PUBLISHED, file)).observations.map(({ date }) => date);
    const open = daysFrom(dates[0], dates.at(-1)).filter((day) => calendar.isBusinessDay(day));
    expect(open.map(isoDate)).toEqual(dates);
  });
});

it("the IMM cycle rolls on the day that a contract ends", () => {
  const starts = (from, until) =>
    immCycle(dayNumber(from), dayNumber(until), 2).map(({ start }) => isoDate(start));
  expect(starts("2026-03-17", "2026-03-17")).toEqual(["2025-12-17", "2026-03-18"]);
  expect(starts("2026-03-18", "2026-03-18")).toEqual(["2026-03-18", "2026-06-17"]);
  expect(starts("2026-03-17", "2026-03-18")).toEqual(["2025-12-17", "2026-03-18", "2026-06-17"]);
});

it.each([
  ["1Y6M", { months: 18, days: 0 }],
  ["2w", { months: 0, days: 14 }],
  ["6M1Y", undefined],
  ["", undefined],
])("the tenor %j", (text, tenor) => expect(parseTenor(text)).toEqual(tenor));
