// What a column, or a row, of a history says that it quotes.
import { quoted } from "../../base/text.js";
import { type NamedContract, namedContract } from "../quotes/contract-names.js";
import { isNumber } from "../tables/number-column.js";
import type { Reading } from "../tables/reading.js";
import type { Cell } from "../tables/sheet.js";

export type Label = { readonly tenor: string } | { readonly contract: NamedContract };

const TENOR_IN_TITLE =
  /(?<![\d.,])(\d+(?:[.,]\d+)?)[ _-]?(w(?:ee)?k?|m(?:o|th|onth)?|y(?:r|ear)?)s?(?![a-z])/gi;
/** Other rates than par swap rates, and other columns than rates. */
const NOT_A_QUOTE =
  /\b(bid|ask|offer|zero|forward|fwd|discount|ch(an)?ge?|volume|open|high|low)\b/i;
const PER_YEAR = { Y: 1, M: 12, W: 52 } as const;
type Unit = keyof typeof PER_YEAR;

/** A tenor or a contract, alone or within a title such as "SOFR OIS 18M (%)". */
export function labelOf(text: string): Label | undefined {
  if (NOT_A_QUOTE.test(text.replaceAll("_", " "))) return undefined;
  const contract = namedContract(text);
  if (contract) return { contract };
  const parts = [...text.matchAll(TENOR_IN_TITLE)].map(([, count, unit]) => ({
    count: numberIn(count!),
    unit: unit![0]!.toUpperCase() as Unit,
  }));
  const [first, second] = parts;
  // 1Y6M is one tenor, but 1Y1Y is a forward rate.
  const isOne = parts.length === 1 || (parts.length === 2 && first!.unit + second!.unit === "YM");
  if (!isOne) return undefined;
  return tenorOfYears(
    parts.reduce((sum, { count, unit }) => sum + count / PER_YEAR[unit], 0),
    first!.unit,
  );
}

/**
 * The labels of some cells. Bare numbers are years if one has a fraction, as 0.25 has, and otherwise
 * in the unit that the `context` names.
 */
export function labelsOf(
  cells: readonly Cell[],
  context: string,
  reading: Reading,
): (Label | undefined)[] {
  const bare = cells.filter(({ text }) => isNumber(text));
  const hasFraction = bare.some(({ text }) => !Number.isInteger(numberIn(text)));
  const unit = /\bmonths?\b/i.test(context)
    ? "M"
    : hasFraction || /\b(years?|yrs?)\b/i.test(context)
      ? "Y"
      : undefined;
  if (bare[0] && !unit) {
    const { text, line } = bare.at(-1)!;
    throw reading.error(
      `the tenor ${quoted(text)} could be in years or in months; write ${text}Y or ${text}M`,
      line,
    );
  }
  const known = new Map<string, Label | undefined>();
  return cells.map(({ text }) => {
    if (!known.has(text))
      known.set(
        text,
        isNumber(text) ? tenorOfYears(numberIn(text) / PER_YEAR[unit!], unit!) : labelOf(text),
      );
    return known.get(text);
  });
}

function numberIn(text: string): number {
  return Number(text.replace(",", "."));
}

/** In whole years, months or weeks, to within the rounding of 0.08 for a month. */
function tenorOfYears(years: number, written: Unit): Label | undefined {
  const countIn = (unit: Unit): number => Math.round(years * PER_YEAR[unit]);
  const fits = (unit: Unit): boolean =>
    countIn(unit) > 0 && Math.abs(countIn(unit) / PER_YEAR[unit] - years) < 0.004;
  const unit = (written === "W" ? (["W"] as const) : (["Y", "M", "W"] as const)).find(fits);
  return unit && years <= 100 ? { tenor: `${countIn(unit)}${unit}` } : undefined;
}
