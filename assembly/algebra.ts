// Sums, products and quotients of rows. The result may overwrite an input.
import { integerAt, liveBytes, realAt, rowAt, slotAt } from "./layout";
import { get, GROUP_BYTES, mul, mulAdd, put, putGroup, unrolled } from "./vector";

/** constant + Σ k·row for the terms from slot 3 on, times factor / divisor if it is a `quotient`. */
@inline
function sumOfRows(operands: usize, isQuotient: bool): usize {
  const to = rowAt(operands, 0);
  const constant = realAt(operands, 1);
  const end = slotAt(operands, 3 + 2 * integerAt(operands, 2));
  const factor = isQuotient ? rowAt(end, 0) : 0;
  const divisor = isQuotient ? rowAt(end, 1) : 0;
  let lane: usize = 0;
  do {
    let sum0 = constant;
    let sum1 = constant;
    let sum2 = constant;
    let sum3 = constant;
    for (let term = slotAt(operands, 3); term < end; term = slotAt(term, 2)) {
      const row = rowAt(term, 0) + lane;
      const k = realAt(term, 1);
      sum0 = mulAdd(k, get(row, 0), sum0);
      sum1 = mulAdd(k, get(row, 1), sum1);
      sum2 = mulAdd(k, get(row, 2), sum2);
      sum3 = mulAdd(k, get(row, 3), sum3);
    }
    if (isQuotient) {
      sum0 = f64x2.div(mul(sum0, get(factor + lane, 0)), get(divisor + lane, 0));
      sum1 = f64x2.div(mul(sum1, get(factor + lane, 1)), get(divisor + lane, 1));
      sum2 = f64x2.div(mul(sum2, get(factor + lane, 2)), get(divisor + lane, 2));
      sum3 = f64x2.div(mul(sum3, get(factor + lane, 3)), get(divisor + lane, 3));
    }
    putGroup(to + lane, sum0, sum1, sum2, sum3);
  } while ((lane += GROUP_BYTES) < liveBytes);
  return isQuotient ? slotAt(end, 2) : end;
}

/** combine(to, constant, count, count × (row, k)): to = constant + Σ k·row. */
export function combine(operands: usize): usize {
  return sumOfRows(operands, false);
}

/** quotient(the operands of combine, factor, divisor): to = (constant + Σ k·row)·factor / divisor. */
export function quotient(operands: usize): usize {
  return sumOfRows(operands, true);
}

/** dot(to, from, count, count × (a, b, k)): to = from + Σ k·a·b. */
export function dot(operands: usize): usize {
  const to = rowAt(operands, 0);
  const from = rowAt(operands, 1);
  const end = slotAt(operands, 3 + 3 * integerAt(operands, 2));
  let lane: usize = 0;
  do {
    let sum0 = get(from + lane, 0);
    let sum1 = get(from + lane, 1);
    let sum2 = get(from + lane, 2);
    let sum3 = get(from + lane, 3);
    for (let term = slotAt(operands, 3); term < end; term = slotAt(term, 3)) {
      const a = rowAt(term, 0) + lane;
      const b = rowAt(term, 1) + lane;
      const k = realAt(term, 2);
      sum0 = mulAdd(mul(k, get(a, 0)), get(b, 0), sum0);
      sum1 = mulAdd(mul(k, get(a, 1)), get(b, 1), sum1);
      sum2 = mulAdd(mul(k, get(a, 2)), get(b, 2), sum2);
      sum3 = mulAdd(mul(k, get(a, 3)), get(b, 3), sum3);
    }
    putGroup(to + lane, sum0, sum1, sum2, sum3);
  } while ((lane += GROUP_BYTES) < liveBytes);
  return end;
}


@inline
function pairwise(operands: usize, takesLarger: bool): usize {
  const to = rowAt(operands, 0);
  const left = rowAt(operands, 1);
  const right = rowAt(operands, 2);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      const a = get(left + lane, k);
      const b = get(right + lane, k);
      put(to + lane, k, takesLarger ? f64x2.pmax(a, b) : mul(a, b));
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
  return slotAt(operands, 3);
}

/** multiply(to, a, b). */
export function multiply(operands: usize): usize {
  return pairwise(operands, false);
}

/** maximum(to, a, b). */
export function maximum(operands: usize): usize {
  return pairwise(operands, true);
}
