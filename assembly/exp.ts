// Vector exp and expm1. Over the whole range of doubles, exp is within 2 ulp and expm1 within 4.
import { add, mul, mulAdd, splat, sub } from "./vector";

/** The `degree` that asks for the full-range function in place of a short series. */
export const FULL_RANGE: i32 = 0;

// ln 2 in two parts, the first with trailing zeros so that its multiples are exact.
const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;
/** Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** sum·x + 1/n!, or just 1/n! for the series' last term; the sum stays as it is for terms beyond. */
@inline
function withTerm(sum: v128, x: v128, degree: i32, n: i32, factorial: f64): v128 {
  if (degree < n) return sum;
  return degree == n ? splat(1.0 / factorial) : mulAdd(sum, x, splat(1.0 / factorial));
}

/** The terms from x/1! to x⁶/6!, over x, on top of `sum`·x⁶. */
@inline
function lowTerms(sum: v128, x: v128, degree: i32): v128 {
  let low = withTerm(sum, x, degree, 6, 720.0);
  low = withTerm(low, x, degree, 5, 120.0);
  low = withTerm(low, x, degree, 4, 24.0);
  low = withTerm(low, x, degree, 3, 6.0);
  low = withTerm(low, x, degree, 2, 2.0);
  return withTerm(low, x, degree, 1, 1.0);
}

/**
 * (eˣ − 1)/x from the Taylor series of eˣ up to x^degree, for a constant degree of at most 13.
 * Horner's scheme, in two halves if it is so long that one chain would leave the processor waiting.
 */
@inline
function exprelSeries(x: v128, degree: i32): v128 {
  let high = withTerm(x, x, degree, 13, 6227020800.0);
  high = withTerm(high, x, degree, 12, 479001600.0);
  high = withTerm(high, x, degree, 11, 39916800.0);
  high = withTerm(high, x, degree, 10, 3628800.0);
  high = withTerm(high, x, degree, 9, 362880.0);
  high = withTerm(high, x, degree, 8, 40320.0);
  high = withTerm(high, x, degree, 7, 5040.0);
  if (degree <= 8) return lowTerms(high, x, degree);
  const cube = mul(mul(x, x), x);
  return mulAdd(mul(cube, cube), high, lowTerms(x, x, 6));
}


@inline
function powerOfTwo(exponent: v128): v128 {
  return i64x2.shl(add(exponent, splat(ROUNDER + 1023.0)), 52);
}

/** eˣ − offset, from x = k·ln 2 + r with |r| ≤ ln 2 / 2. */
@inline
function expMinus(argument: v128, offset: f64): v128 {
  // The clamps only keep k in range: eˣ is already 0 or ∞ there. NaN passes through.
  const x = f64x2.pmin(f64x2.pmax(argument, splat(-746.0)), splat(710.0));
  const k = f64x2.nearest(mul(x, splat(Math.LOG2E)));
  const r = sub(sub(x, mul(k, splat(LN2_HIGH))), mul(k, splat(LN2_LOW)));
  const fraction = mul(r, exprelSeries(r, 13));
  // 2ᵏ as two factors, since it may be out of range where eˣ is not.
  const half = f64x2.trunc(mul(k, splat(0.5)));
  const inner = powerOfTwo(sub(k, half));
  const whole = offset == 0 ? inner : sub(inner, powerOfTwo(f64x2.neg(half)));
  return mul(mulAdd(inner, fraction, whole), powerOfTwo(half));
}

/** factor·eˣ. */
@inline
export function timesExp(factor: v128, x: v128, degree: i32): v128 {
  if (degree == FULL_RANGE) return mul(factor, expMinus(x, 0));
  return mulAdd(mul(exprelSeries(x, degree), x), factor, factor);
}

/** factor·(eˣ − 1). */
@inline
export function timesExpm1(factor: v128, x: v128, degree: i32): v128 {
  if (degree == FULL_RANGE) return mul(factor, expMinus(x, 1));
  return mul(mul(exprelSeries(x, degree), x), factor);
}
