/** Suffixes that a number may carry, and what each does to it. */
export type Units = Readonly<Record<string, (digits: string) => number>>;

/** Moves the decimal point in the text, so that 3.67% is the very same double as 0.0367. */
function timesPowerOfTen(power: number): (digits: string) => number {
  return (digits) => {
    const [mantissa, exponent = "0"] = digits.split("e");
    return Number(`${mantissa}e${Number(exponent) + power}`);
  };
}

function named(names: string, convert: (digits: string) => number): Units {
  return Object.fromEntries(names.split(" ").map((name) => [name, convert]));
}

export const NO_UNITS: Units = {};
export const PERCENT: Units = named("%", timesPowerOfTen(-2));
export const RATE_UNITS: Units = { ...PERCENT, ...named("bp bps", timesPowerOfTen(-4)) };
export const BASIS_POINTS: Units = named("bp bps", Number);
export const TIME_UNITS: Units = {
  ...named("y yr year years", Number),
  ...named("m mo month months", (digits) => Number(digits) / 12),
};
/** A week is five of the year's 252 days, as for `weekly`. */
export const HORIZON_UNITS: Units = {
  ...TIME_UNITS,
  ...named("w wk week weeks", (digits) => (5 * Number(digits)) / 252),
};
export const STEP_UNITS: Units = named("step steps", Number);
export const MULTIPLES: Units = {
  ...named("k", timesPowerOfTen(3)),
  ...named("m mm", timesPowerOfTen(6)),
  ...named("bn", timesPowerOfTen(9)),
};

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z%]*)$/;
const LONGEST = 400;
export const NOT_A_NUMBER = "must be a number";

/** The number that a value stands for, or else the rule that it breaks. */
export function readQuantity(value: unknown, units: Units): number | string {
  if (typeof value === "string" && value.length < LONGEST) {
    const text = value
      .trim()
      .toLowerCase()
      .replace(/^[\u2212\u2013]/, "-")
      .replace(/(?<=\d)(_(?=\d)|[\s'’](?=\d{3}(?!\d)))/g, "");
    if (/\d,\d/.test(text)) {
      return "must have no comma, which could be a decimal point or a thousands separator";
    }
    const [, digits, unit] = QUANTITY.exec(text) ?? [];
    if (digits && unit && !Object.hasOwn(units, unit)) {
      const known = Object.keys(units).join(", ");
      return known ? `must be a plain number or end in one of ${known}` : "must be a plain number";
    }
    if (digits) return readQuantity(unit ? units[unit]!(digits) : Number(digits), units);
  }
  if (typeof value !== "number") return NOT_A_NUMBER;
  // Adding 0 turns −0 into 0, which JSON would do later anyway.
  return Number.isFinite(value) ? value + 0 : "must be a finite number";
}
