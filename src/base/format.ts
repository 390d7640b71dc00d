// Numbers as people read them, the same in the terminal and in the report.

export const MISSING = "–";

/** Outside this range a row of zeros is harder to read than an exponent. */
const WRITTEN_OUT = { from: 1e-9, to: 1e15 };
/** A share below this is given in parts per million. */
const SMALL_SHARE = 1e-4;

/** Intl would do this too, at a hundred times the cost. */
function grouped(digits: string): string {
  return digits.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

function fixed(value: number, decimals: number): string {
  return grouped(value.toFixed(Math.max(0, decimals)).replace(/^-(?=[0.]*$)/, ""));
}

function isWrittenOut(size: number): boolean {
  return size >= WRITTEN_OUT.from && size < WRITTEN_OUT.to;
}

/** To so many significant digits, and to the unit at least. */
export function significant(value: number | null, digits = 3): string {
  if (value === null) return MISSING;
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (!isWrittenOut(size)) return value.toExponential(digits - 1).replace("e+", "e");
  return fixed(value, digits - 1 - Math.floor(Math.log10(Number(size.toPrecision(digits)))));
}

/** A number that someone chose, without the noise of arithmetic. */
export function plain(value: number): string {
  return grouped(String(Number(value.toPrecision(13))));
}

/** "1 path", "20,000 paths". */
export function counted(count: number, noun: string): string {
  return `${plain(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** An estimated amount, to three digits: "USD 165,000", "USD 31.2m". */
export function money(amount: number, currency: string): string {
  const rounded = Number(amount.toPrecision(3));
  const size = Math.abs(rounded);
  const [unit, suffix] = size >= 1e9 ? [1e9, "bn"] : size >= 1e6 ? [1e6, "m"] : [1, ""];
  return `${currency} ${significant(rounded / unit)}${suffix}`;
}

/** Keeps enough digits to tell 99.9998% from 100%. */
export function percent(share: number | null): string {
  if (share === null) return MISSING;
  const rest = Math.abs(1 - share);
  if (rest >= 0.01 || rest === 0) return `${significant(100 * share)}%`;
  return `${(100 * share).toFixed(Math.min(12, Math.ceil(-Math.log10(rest)) - 1))}%`;
}

/** value ± standard error, both to the error's first digit, or to its second if the first is 1. */
export function withError(value: number | null, stdErr: number | null | undefined): string {
  if (value === null || !stdErr || stdErr < Math.abs(value) * 1e-9) return significant(value);
  if (!isWrittenOut(Math.max(Math.abs(value), stdErr)))
    return `${significant(value)} ± ${significant(stdErr, 1)}`;
  const decimals = -Math.floor(Math.log10(stdErr / 2));
  return `${fixed(value, decimals)} ± ${fixed(stdErr, decimals)}`;
}

/** The unit in which shares up to this one read best. */
export function shareUnit(largest: number): readonly [scale: number, suffix: "%" | " ppm"] {
  return largest !== 0 && Math.abs(largest) < SMALL_SHARE ? [1e6, " ppm"] : [100, "%"];
}

/** A share that may be tiny, with its standard error if it has one: "21.4 ± 0.3%", "1.78 ppm". */
export function portion(share: number | null, stdErr?: number | null): string {
  if (share === null) return MISSING;
  const [scale, unit] = shareUnit(share);
  return withError(scale * share, stdErr && scale * stdErr) + unit;
}

/** A year, a month, and the week and the day of a year of 252 trading days. */
const TIME_UNITS = [
  ["Y", 1],
  ["M", 12],
  ["W", 252 / 5],
  ["D", 252],
] as const;

/** Years in the largest unit that counts them whole: "5Y", "18M", "1W". */
export function duration(years: number): string {
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-9;
  const [unit, perYear] =
    TIME_UNITS.find(([, perYear]) => isWhole(years * perYear)) ?? TIME_UNITS[0];
  return `${Number((years * perYear).toPrecision(4))}${unit}`;
}
