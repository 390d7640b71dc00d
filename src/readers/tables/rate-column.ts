import { inWords, quoted } from "../../base/text.js";
import { readNumbers, shifted, withMinus } from "./number-column.js";
import type { Reading } from "./reading.js";
import type { Cell } from "./sheet.js";

export const RATE_UNITS = ["percent", "decimal", "basis-points"] as const;
export type RateUnit = (typeof RATE_UNITS)[number];

const PLACES = { decimal: 0, percent: -2, "basis-points": -4 } as const;
const BASIS_POINTS = / ?bps?$/i;

/** The sizes at which a number without a unit can only be in each unit: from, and below. */
export type UnitSizes = Partial<Record<RateUnit, readonly [number, number]>>;

/** Swap rates of 10% are as rare as those of 0.1%, so between 0.1 and 0.25 nothing can be told. */
export const SWAP_RATE_SIZES: UnitSizes = { decimal: [0, 0.1], percent: [0.25, 25] };
/** A spread of 0.1 or of 1.5 may be in percent or in basis points. */
export const SPREAD_SIZES: UnitSizes = { decimal: [0, 0.01], "basis-points": [5, 1000] };

export function unitInTitle(title: string): RateUnit | undefined {
  const text = inWords(title);
  if (/\bbps?\b|basis points/.test(text)) return "basis-points";
  if (/%|\bper ?cent(age|rate)?\b|\bpct\b|prozent/.test(text)) return "percent";
  return /\bdecimal\b/.test(text) ? "decimal" : undefined;
}

function unitInCell(cell: Cell): RateUnit | undefined {
  const text = withMinus(cell.text);
  if (text.endsWith("%")) return "percent";
  return BASIS_POINTS.test(text) ? "basis-points" : undefined;
}

/** A column of rates in decimals. Each takes its unit from its cell, its title, or else its size. */
export function readRateColumn(
  cells: readonly Cell[],
  sizes: UnitSizes,
  reading: Reading,
  stated?: RateUnit,
): number[] {
  const digits = cells.map((cell) => ({
    ...cell,
    text: withMinus(cell.text).replace(BASIS_POINTS, ""),
  }));
  const values = readNumbers(digits, reading);
  const bare = cells
    .map((cell, index) => ({ cell, size: Math.abs(values[index]!) }))
    .filter(({ cell, size }) => size > 0 && !unitInCell(cell));
  const usual = unitInTitle(cells[0]?.title ?? "") ?? stated ?? unitFromSizes(bare, sizes, reading);
  return values.map((value, index) => {
    const cell = cells[index]!;
    const unit = unitInCell(cell) ?? usual;
    if (!unit || Number.isNaN(value)) return value && NaN;
    const rate = shifted(value, PLACES[unit]);
    if (Math.abs(rate) < 1) return rate;
    return reading.reject(cell, `${quoted(cell.text)} in ${unit} is a rate of 100% or more`) ?? NaN;
  });
}

/** The unit of the largest number, if it is clear and no other number looks like a decimal. */
function unitFromSizes(
  bare: readonly { cell: Cell; size: number }[],
  sizes: UnitSizes,
  reading: Reading,
): RateUnit | undefined {
  if (bare.length === 0) return undefined;
  const unitOf = (size: number): RateUnit | undefined =>
    RATE_UNITS.find((unit) => sizes[unit] && size >= sizes[unit][0] && size < sizes[unit][1]);
  const largest = bare.reduce((most, each) => (each.size > most.size ? each : most));
  const unit = unitOf(largest.size);
  const remedy = reading.remedy("unit", RATE_UNITS.join(" or "));
  const { text, line, title = "" } = largest.cell;
  if (!unit)
    return reading.reject(largest.cell, `the unit of ${quoted(text)} is unclear; ${remedy}`);

  for (const { cell } of bare.filter(({ size }) => (unitOf(size) ?? unit) !== unit)) {
    const finding = `${quoted(cell.text)} looks like a decimal, but ${text} on line ${line} does not`;
    reading.reject(cell, `${finding}; write both in one unit, and ${remedy}`);
  }
  // Under a scenario's own key, a decimal is what that key takes.
  if (unit !== "percent" && !(unit === "decimal" && /^(fixedRate|spread)$/.test(title))) {
    const percent = shifted(largest.size, PLACES[unit] + 2);
    const finding = `${quoted(title)} has no unit, and a size of ${largest.size} was read as ${percent}%`;
    reading.warn(`${finding}; to be sure, ${remedy}`, line);
  }
  return unit;
}
