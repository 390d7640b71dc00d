// The two ways to value claims exp(c + kd·x + kf·y + accrued): one by one, or many in one polynomial.
import { affine, AFFINE_SLOTS, EXPONENT } from "./affine";
import { FULL_RANGE, timesExp } from "./exp";
import { integerAt, liveBytes, realAt, rowAt, SLOT_BYTES, slotAt } from "./layout";
import { add, get, GROUP_BYTES, mul, mulAdd, put, putGroup, splat, unrolled } from "./vector";


@inline
function exponentialOfDegree(operands: usize, degree: i32): void {
  const to = rowAt(operands, 1);
  const factor = rowAt(operands, 2);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      put(to + lane, k, timesExp(get(factor + lane, k), get(EXPONENT + lane, k), degree));
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

/** Each degree is compiled on its own; the rare ones borrow a longer series. */
const EXPONENTIAL_BY_DEGREE: StaticArray<(operands: usize) => void> = [
  (operands) => exponentialOfDegree(operands, FULL_RANGE),
  (operands) => exponentialOfDegree(operands, 3),
  (operands) => exponentialOfDegree(operands, 3),
  (operands) => exponentialOfDegree(operands, 3),
  (operands) => exponentialOfDegree(operands, 4),
  (operands) => exponentialOfDegree(operands, 5),
  (operands) => exponentialOfDegree(operands, 6),
  (operands) => exponentialOfDegree(operands, 7),
  (operands) => exponentialOfDegree(operands, 8),
  (operands) => exponentialOfDegree(operands, 10),
  (operands) => exponentialOfDegree(operands, 10),
  (operands) => exponentialOfDegree(operands, 13),
  (operands) => exponentialOfDegree(operands, 13),
  (operands) => exponentialOfDegree(operands, 13),
];

/** exponential(degree, to, factor, affine): to = factor·exp(affine). */
export function exponential(operands: usize): usize {
  affine(slotAt(operands, 3));
  unchecked(EXPONENTIAL_BY_DEGREE[integerAt(operands, 0)])(operands);
  return slotAt(operands, 3 + AFFINE_SLOTS);
}

/**
 * polynomial(to, from, factor, x, y, lines, each line: (length, coefficients…)):
 * to = from + factor·Σ line(y)·xⁿ, with lines and coefficients from the highest power down.
 */
export function polynomial(operands: usize): usize {
  const to = rowAt(operands, 0);
  const from = rowAt(operands, 1);
  const factor = rowAt(operands, 2);
  const x = rowAt(operands, 3);
  const y = rowAt(operands, 4);
  let cursor: usize;
  let lane: usize = 0;
  do {
    const y0 = get(y + lane, 0);
    const y1 = get(y + lane, 1);
    const y2 = get(y + lane, 2);
    const y3 = get(y + lane, 3);
    let sum0 = splat(0.0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let lines = integerAt(operands, 5);
    cursor = slotAt(operands, 6);
    while (true) {
      const end = slotAt(cursor, 1 + integerAt(cursor, 0));
      let line0 = realAt(cursor, 1);
      let line1 = line0;
      let line2 = line0;
      let line3 = line0;
      for (cursor = slotAt(cursor, 2); cursor < end; cursor += SLOT_BYTES) {
        const coefficient = realAt(cursor, 0);
        line0 = mulAdd(line0, y0, coefficient);
        line1 = mulAdd(line1, y1, coefficient);
        line2 = mulAdd(line2, y2, coefficient);
        line3 = mulAdd(line3, y3, coefficient);
      }
      sum0 = add(sum0, line0);
      sum1 = add(sum1, line1);
      sum2 = add(sum2, line2);
      sum3 = add(sum3, line3);
      if (--lines == 0) break;
      sum0 = mul(sum0, get(x + lane, 0));
      sum1 = mul(sum1, get(x + lane, 1));
      sum2 = mul(sum2, get(x + lane, 2));
      sum3 = mul(sum3, get(x + lane, 3));
    }
    putGroup(
      to + lane,
      mulAdd(sum0, get(factor + lane, 0), get(from + lane, 0)),
      mulAdd(sum1, get(factor + lane, 1), get(from + lane, 1)),
      mulAdd(sum2, get(factor + lane, 2), get(from + lane, 2)),
      mulAdd(sum3, get(factor + lane, 3), get(from + lane, 3)),
    );
  } while ((lane += GROUP_BYTES) < liveBytes);
  return cursor;
}
