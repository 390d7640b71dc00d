// Vector exp and expm1. Over the whole range of doubles, exp is within 2 ulp and expm1 within 4.
import { add, mul, mulAdd, splat, sub } from "./vector";

/** The `degree` that asks for the full-range function in place of a short series. */
export const FULL_RANGE: i32 = 0;

// ln 2 in two parts, the first with trailing zeros so that its multiples are exact.
const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;
/** Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** xⁿ⁻¹/n! + xⁿ/(n + 1)! over xⁿ⁻¹, as far as the degree goes. */
@inline
function termPair(x: v128, degree: i32, n: i32, factorial: f64): v128 {
  const first = splat(1.0 / factorial);
  return degree > n ? mulAdd(x, splat(1.0 / (factorial * (n + 1))), first) : first;
}

/**
 * (eˣ − 1)/x from the Taylor series of eˣ up to x^degree, for a constant degree of at most 14.
 * Estrin's scheme, because Horner's is one long chain that leaves the processor waiting.
 */
@inline
function exprelSeries(x: v128, degree: i32): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  let low = termPair(x, degree, 1, 1.0);
  if (degree >= 3) low = mulAdd(x2, termPair(x, degree, 3, 6.0), low);
  if (degree < 5) return low;
  let middle = termPair(x, degree, 5, 120.0);
  if (degree >= 7) middle = mulAdd(x2, termPair(x, degree, 7, 5040.0), middle);
  if (degree >= 9) {
    let high = termPair(x, degree, 9, 362880.0);
    if (degree >= 11) high = mulAdd(x2, termPair(x, degree, 11, 39916800.0), high);
    if (degree >= 13) high = mulAdd(x4, termPair(x, degree, 13, 6227020800.0), high);
    middle = mulAdd(x4, high, middle);
  }
  return mulAdd(x4, middle, low);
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
  return mulAdd(mul(factor, x), exprelSeries(x, degree), factor);
}

/** (eˣ − 1)/x, and 1 at 0. */
@inline
export function exprel(x: v128, degree: i32): v128 {
  if (degree != FULL_RANGE) return exprelSeries(x, degree);
  return v128.bitselect(splat(1.0), f64x2.div(expMinus(x, 1), x), f64x2.eq(x, splat(0.0)));
}
