// Vector exp and expm1. Over the whole range of doubles, exp is within 2 ulp and expm1 within 4.
import { VECTOR_BYTES } from "./layout";
import { add, mul, mulAdd, splat, sub, unrolled } from "./vector";

/** The `degree` that asks for the full-range function in place of a short series. */
export const FULL_RANGE: i32 = 0;

// ln 2 in two parts, the first with trailing zeros so that its multiples are exact.
const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;
/** Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

const INVERSE_FACTORIALS = memory.data(14 * <i32>VECTOR_BYTES, 16);
for (let n: usize = 1, factorial = 1.0; n <= 13; factorial *= <f64>++n) {
  v128.store(INVERSE_FACTORIALS + n * VECTOR_BYTES, splat(1.0 / factorial));
}

/**
 * 1/n!, from memory: Node 24 would build a literal anew, in three instructions, at every use. A loop
 * reads the first five beforehand and passes them as c1 … c5, which keeps them in registers.
 */
@inline
export function inverseFactorial(n: i32): v128 {
  return v128.load(INVERSE_FACTORIALS + <usize>n * VECTOR_BYTES);
}

/** sum·x + c, or just c for the series' last term; the sum stays as it is for terms beyond. */
@inline
function withTerm(sum: v128, x: v128, degree: i32, n: i32, c: v128): v128 {
  if (degree < n) return sum;
  return degree == n ? c : mulAdd(sum, x, c);
}

/**
 * (eˣ − 1)/x from the Taylor series of eˣ up to x^degree, for a constant degree of at most 13.
 * Horner's scheme, in two halves if it is so long that one chain would leave the processor waiting.
 */
@inline
function exprelSeries(
  x: v128,
  degree: i32,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
): v128 {
  let high = x;
  for (let k = 0; k < unrolled(7); k++) {
    if (degree >= 13 - k) high = withTerm(high, x, degree, 13 - k, inverseFactorial(13 - k));
  }
  const isSplit = degree > 8;
  let low = x;
  if (degree >= 6) low = withTerm(high, x, isSplit ? 6 : degree, 6, inverseFactorial(6));
  low = withTerm(low, x, degree, 5, c5);
  low = withTerm(low, x, degree, 4, c4);
  low = withTerm(low, x, degree, 3, c3);
  low = withTerm(low, x, degree, 2, c2);
  low = withTerm(low, x, degree, 1, c1);
  if (!isSplit) return low;
  const cube = mul(mul(x, x), x);
  return mulAdd(mul(cube, cube), high, low);
}


@inline
function powerOfTwo(exponent: v128): v128 {
  return i64x2.shl(add(exponent, splat(ROUNDER + 1023.0)), 52);
}

/** eˣ − offset, from x = k·ln 2 + r with |r| ≤ ln 2 / 2. */
@inline
function expMinus(
  argument: v128,
  offset: f64,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
): v128 {
  // The clamps only keep k in range: eˣ is already 0 or ∞ there. NaN passes through.
  const x = f64x2.pmin(f64x2.pmax(argument, splat(-746.0)), splat(710.0));
  const k = f64x2.nearest(mul(x, splat(Math.LOG2E)));
  const r = sub(sub(x, mul(k, splat(LN2_HIGH))), mul(k, splat(LN2_LOW)));
  const fraction = mul(r, exprelSeries(r, 13, c1, c2, c3, c4, c5));
  // 2ᵏ as two factors, since it may be out of range where eˣ is not.
  const half = f64x2.trunc(mul(k, splat(0.5)));
  const inner = powerOfTwo(sub(k, half));
  const whole = offset == 0 ? inner : sub(inner, powerOfTwo(f64x2.neg(half)));
  return mul(mulAdd(inner, fraction, whole), powerOfTwo(half));
}

/** factor·eˣ. */
@inline
export function timesExp(
  factor: v128,
  x: v128,
  degree: i32,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
): v128 {
  if (degree == FULL_RANGE) return mul(factor, expMinus(x, 0, c1, c2, c3, c4, c5));
  return mulAdd(mul(exprelSeries(x, degree, c1, c2, c3, c4, c5), x), factor, factor);
}

/** factor·(eˣ − 1). */
@inline
export function timesExpm1(
  factor: v128,
  x: v128,
  degree: i32,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
): v128 {
  if (degree == FULL_RANGE) return mul(factor, expMinus(x, 1, c1, c2, c3, c4, c5));
  return mul(mul(exprelSeries(x, degree, c1, c2, c3, c4, c5), x), factor);
}
