// Short names for arithmetic on two doubles.
import { VECTOR_BYTES } from "./layout";

/** Loops with a long dependency chain take four vectors at once, to keep the processor busy. */
export const GROUP_BYTES: usize = 4 * VECTOR_BYTES;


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


@inline
export function storeGroup(address: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(address, a, 0);
  v128.store(address, b, 16);
  v128.store(address, c, 32);
  v128.store(address, d, 48);
}
