// Short names for arithmetic on two doubles.
//
// Loops over a row take a group of four vectors at a time, and test at their end: only then does
// V8 keep their constants in registers.
import { VECTOR_BYTES } from "./layout";

export const GROUP_BYTES: usize = 4 * VECTOR_BYTES;

/** Marks the bound of a loop that the build writes out in full (scripts/unroll.js). */
@inline
export function unrolled(count: usize): usize {
  return count;
}

/** Likewise, but statement by statement, which suits long chains that need few registers. */
@inline
export function interleaved(count: usize): usize {
  return count;
}

/** Vector k of the group at `address`. A constant k folds into the instruction's offset. */
@inline
export function get(address: usize, k: usize): v128 {
  if (k == 0) return v128.load(address, 0);
  if (k == 1) return v128.load(address, 16);
  return k == 2 ? v128.load(address, 32) : v128.load(address, 48);
}


@inline
export function put(address: usize, k: usize, value: v128): void {
  if (k == 0) v128.store(address, value, 0);
  else if (k == 1) v128.store(address, value, 16);
  else if (k == 2) v128.store(address, value, 32);
  else v128.store(address, value, 48);
}


@inline
export function putGroup(address: usize, a: v128, b: v128, c: v128, d: v128): void {
  put(address, 0, a);
  put(address, 1, b);
  put(address, 2, c);
  put(address, 3, d);
}


@inline
export function splat(value: f64): v128 {
  return f64x2.splat(value);
}


@inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}


@inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}


@inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c with two roundings: a fused operation would differ between machines. */
@inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}
