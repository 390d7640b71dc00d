// Numbers as people read them, the same in the terminal and in the report.

export const MISSING = "–";

/** Intl would do this too, at a hundred times the cost. */
function grouped(digits: string): string {
  return digits.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** To so many significant digits, with an exponent only when very large or small. */
export function significant(value: number | null, digits = 3): string {
  if (value === null) return MISSING;
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace("e+", "e");
  const decimals = Math.max(
    0,
    digits - 1 - Math.floor(Math.log10(Number(size.toPrecision(digits)))),
  );
  return grouped(value.toFixed(decimals));
}

/** A number that someone chose, without the noise of arithmetic. */
export function plain(value: number): string {
  return grouped(String(Number(value.toPrecision(13))));
}

/** Keeps enough digits to tell 99.9998% from 100%. */
export function percent(share: number | null): string {
  if (share === null) return MISSING;
  const rest = Math.abs(1 - share);
  if (rest >= 0.01 || rest === 0) return `${significant(100 * share)}%`;
  return `${(100 * share).toFixed(Math.min(12, Math.ceil(-Math.log10(rest)) - 1))}%`;
}

/** value ± standard error, both to the error's second digit. */
export function withError(value: number | null, stdErr: number | null): string {
  if (value === null || !stdErr || stdErr < Math.abs(value) * 1e-9) return significant(value);
  const size = Math.max(Math.abs(value), stdErr);
  const exponent = size < 1e-3 || size >= 1e9 ? Math.floor(Math.log10(size)) : 0;
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(stdErr)) + exponent);
  const [a, b] = [value, stdErr].map((each) => grouped((each / 10 ** exponent).toFixed(decimals)));
  return exponent === 0 ? `${a} ± ${b}` : `(${a} ± ${b})e${exponent}`;
}
