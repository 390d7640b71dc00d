// Sums, products and quotients of rows. The result may overwrite an input.
import { integerAt, realAt, ROW_BYTES, rowAt, slotAt, VECTOR_BYTES } from "./layout";
import { GROUP_BYTES, mul, mulAdd, storeGroup } from "./vector";

/** combine(to, constant, count, count × (row, k)): to = constant + Σ k·row. */
export function combine(operands: usize): usize {
  const to = rowAt(operands, 0);
  const constant = realAt(operands, 1);
  const end = slotAt(operands, 3 + 2 * integerAt(operands, 2));
  let lane: usize = 0;
  do {
    let sum0 = constant;
    let sum1 = constant;
    let sum2 = constant;
    let sum3 = constant;
    for (let term = slotAt(operands, 3); term < end; term = slotAt(term, 2)) {
      const row = rowAt(term, 0) + lane;
      const k = realAt(term, 1);
      sum0 = mulAdd(k, v128.load(row, 0), sum0);
      sum1 = mulAdd(k, v128.load(row, 16), sum1);
      sum2 = mulAdd(k, v128.load(row, 32), sum2);
      sum3 = mulAdd(k, v128.load(row, 48), sum3);
    }
    storeGroup(to + lane, sum0, sum1, sum2, sum3);
  } while ((lane += GROUP_BYTES) < ROW_BYTES);
  return end;
}

/** dot(to, from, count, count × (a, b, k)): to = from + Σ k·a·b. */
export function dot(operands: usize): usize {
  const to = rowAt(operands, 0);
  const from = rowAt(operands, 1);
  const end = slotAt(operands, 3 + 3 * integerAt(operands, 2));
  let lane: usize = 0;
  do {
    let sum0 = v128.load(from + lane, 0);
    let sum1 = v128.load(from + lane, 16);
    let sum2 = v128.load(from + lane, 32);
    let sum3 = v128.load(from + lane, 48);
    for (let term = slotAt(operands, 3); term < end; term = slotAt(term, 3)) {
      const a = rowAt(term, 0) + lane;
      const b = rowAt(term, 1) + lane;
      const k = realAt(term, 2);
      sum0 = mulAdd(mul(k, v128.load(a, 0)), v128.load(b, 0), sum0);
      sum1 = mulAdd(mul(k, v128.load(a, 16)), v128.load(b, 16), sum1);
      sum2 = mulAdd(mul(k, v128.load(a, 32)), v128.load(b, 32), sum2);
      sum3 = mulAdd(mul(k, v128.load(a, 48)), v128.load(b, 48), sum3);
    }
    storeGroup(to + lane, sum0, sum1, sum2, sum3);
  } while ((lane += GROUP_BYTES) < ROW_BYTES);
  return end;
}

/** divide(to, numerator, denominator). */
export function divide(operands: usize): usize {
  const to = rowAt(operands, 0);
  const numerator = rowAt(operands, 1);
  const denominator = rowAt(operands, 2);
  let lane: usize = 0;
  do {
    v128.store(to + lane, f64x2.div(v128.load(numerator + lane), v128.load(denominator + lane)));
  } while ((lane += VECTOR_BYTES) < ROW_BYTES);
  return slotAt(operands, 3);
}
