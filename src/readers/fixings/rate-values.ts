import { type RateUnit, unitInTitle } from "../tables/rate-column.js";
import type { Reading } from "../tables/reading.js";
import { quoted } from "../../base/text.js";
import type { Candidate } from "./candidates.js";
import { otherThanRate } from "./choose-series.js";
import type { FixingsOptions } from "./fixings.js";
import type { Entry } from "./read-entries.js";

const PER_UNIT = { decimal: 1, percent: 100, "basis-points": 10_000 } as const;
/** No major overnight rate has been above 25% or below −10%, so such numbers are not decimals. */
const DECIMAL_RANGE = { lowest: -0.1, highest: 0.25 };

/** An overnight rate's values in decimals, and the unit that the file wrote them in. */
export function readRates(
  series: Candidate,
  entries: readonly Entry[],
  options: FixingsOptions,
  reading: Reading,
): { unit: RateUnit; values: number[] } {
  // A workbook stores the cell that shows 5.31% as the decimal 0.0531, so either unit describes it.
  const isFormatted = series.table.sheet !== "" && entries.every(({ text }) => text.endsWith("%"));
  const given = isFormatted && options.unit === "decimal" ? "percent" : options.unit;
  const stated = unitInCells(entries, given, reading) ?? unitInTitles(series);
  const other =
    otherThanRate(series) ??
    (!stated && movesLikeIndex(entries) ? "a compounded index, to judge by its values" : undefined);
  if (other) {
    const finding = `${quoted(series.name)} is ${other}, not an overnight rate`;
    const insist = reading.hasFlags ? `, or pass ${reading.flag("unit")} if this is one` : "";
    if (!given) throw reading.error(`${finding}. Download the rate itself${insist}`);
    reading.warn(finding);
  }

  const unit = given ?? stated ?? unitFromValues(series, entries, options, reading);
  const values = entries.map(({ value, text, line }) => {
    // Fourteen digits drop the noise of the division, and that in FRED's −0.54899999999999993.
    const rate = unit === "decimal" ? value : Number((value / PER_UNIT[unit]).toPrecision(14));
    if (Math.abs(rate) < 1) return rate;
    const finding = `${quoted(text)} in ${unit} is a rate of 100% or more`;
    throw reading.error(
      `${finding}; correct it, or ${reading.remedy("unit", "with another unit")}`,
      line,
    );
  });
  return { unit: options.unit ?? unit, values };
}

function unitInCells(
  entries: readonly Entry[],
  unit: RateUnit | undefined,
  reading: Reading,
): RateUnit | undefined {
  const signed = entries.find(({ text }) => text.endsWith("%"));
  if (!signed) return undefined;
  const flag = reading.flag("unit");
  if (unit && unit !== "percent") {
    throw reading.error(`${quoted(signed.text)} contradicts ${flag} ${unit}`, signed.line);
  }
  const bare = entries.find(({ text, value }) => !text.endsWith("%") && value !== 0);
  if (!bare || unit) return "percent";
  const finding = `${quoted(bare.text)} lacks the percent sign of line ${signed.line}`;
  const remedy = reading.hasFlags ? `pass ${flag} percent if both are in percent` : "add it";
  throw reading.error(`${finding}; ${remedy}`, bare.line);
}

function unitInTitles({ labels, identity }: Candidate): RateUnit | undefined {
  const byCode = identity.is === "benchmark" && identity.byCode;
  return unitInTitle(labels.join(" | ")) ?? (byCode ? "percent" : undefined);
}

function unitFromValues(
  { identity, name }: Candidate,
  entries: readonly Entry[],
  { kind }: FixingsOptions,
  reading: Reading,
): RateUnit {
  const flag = reading.flag("unit");
  if (identity.is === "benchmark") {
    // SOFR is published to 0.01%. As decimals, such values would all be whole percentages.
    const twoPlaces = entries.every(({ value }) => Number(value.toFixed(2)) === value);
    if (twoPlaces || !fitDecimals(entries)) return "percent";
  } else if (!fitDecimals(entries)) {
    const remedy = kind ? flag : `${flag}, or --kind fx for an exchange rate,`;
    const advice = reading.hasFlags
      ? `${remedy} changes that`
      : `to be sure, ${reading.remedy("unit", "")}`;
    reading.warn(`${quoted(name)} has no unit and was read as a rate in percent; ${advice}`);
    return "percent";
  }
  const { text, value, line } = entries.find((entry) => entry.value !== 0) ?? entries[0]!;
  const asDecimal = Number((100 * value).toPrecision(12));
  throw reading.error(
    `the unit is ambiguous: ${quoted(text)} could be ${value}% or ${asDecimal}%; ` +
      reading.remedy("unit", "percent or decimal"),
    line,
  );
}

function fitDecimals(entries: readonly Entry[]): boolean {
  return entries.every(
    ({ value }) => value > DECIMAL_RANGE.lowest && value < DECIMAL_RANGE.highest,
  );
}

/** An index stands near 100 or above, or else creeps up from 1 by a day's interest at a time. */
function movesLikeIndex(entries: readonly Entry[]): boolean {
  if (entries.every(({ value }) => value > 90)) return true;
  const creeps = entries.slice(1).every(({ value, day }, index) => {
    const before = entries[index]!;
    const dailyGrowth = (value / before.value - 1) / (day - before.day);
    return before.value >= 1 && dailyGrowth > 0 && dailyGrowth < DECIMAL_RANGE.highest / 360;
  });
  return creeps && entries.length > 2 && entries.some(({ text }) => /[.,]\d{5}/.test(text));
}
