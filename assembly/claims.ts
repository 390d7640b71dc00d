// The two ways to value claims exp(c + kd·x + kf·y + accrued): one by one, or many in one polynomial.
import { FULL_RANGE, timesExp } from "./exp";
import { integerAt, realAt, ROW_BYTES, rowAt, SLOT_BYTES, slotAt, VECTOR_BYTES } from "./layout";
import { add, GROUP_BYTES, mul, mulAdd, splat, storeGroup } from "./vector";


@inline
function exponentialOfDegree(operands: usize, degree: i32): void {
  const to = rowAt(operands, 1);
  const factor = rowAt(operands, 2);
  const constant = realAt(operands, 3);
  const a = rowAt(operands, 4);
  const b = rowAt(operands, 6);
  const c = rowAt(operands, 8);
  const ka = realAt(operands, 5);
  const kb = realAt(operands, 7);
  const kc = realAt(operands, 9);
  let lane: usize = 0;
  do {
    const exponent = add(
      mulAdd(ka, v128.load(a + lane), mul(kb, v128.load(b + lane))),
      mulAdd(kc, v128.load(c + lane), constant),
    );
    v128.store(to + lane, timesExp(v128.load(factor + lane), exponent, degree));
  } while ((lane += VECTOR_BYTES) < ROW_BYTES);
}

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

/** exponential(degree, to, factor, constant, 3 × (row, k)): to = factor·exp(constant + Σ k·row). */
export function exponential(operands: usize): usize {
  unchecked(EXPONENTIAL_BY_DEGREE[integerAt(operands, 0)])(operands);
  return slotAt(operands, 10);
}

/**
 * polynomial(to, from, factor, x, y, lines, each line: (length, coefficients…)):
 * to = from + factor·Σ line(y)·xⁿ, with lines and coefficients from the highest power down.
 */
export function polynomial(operands: usize): usize {
  let cursor = operands;
  let lane: usize = 0;
  do {
    const x = rowAt(operands, 3) + lane;
    const y = rowAt(operands, 4) + lane;
    const y0 = v128.load(y, 0);
    const y1 = v128.load(y, 16);
    const y2 = v128.load(y, 32);
    const y3 = v128.load(y, 48);
    let sum0 = splat(0.0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    cursor = slotAt(operands, 6);
    for (let lines = integerAt(operands, 5); lines > 0; lines--) {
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
      sum0 = mulAdd(sum0, v128.load(x, 0), line0);
      sum1 = mulAdd(sum1, v128.load(x, 16), line1);
      sum2 = mulAdd(sum2, v128.load(x, 32), line2);
      sum3 = mulAdd(sum3, v128.load(x, 48), line3);
    }
    const from = rowAt(operands, 1) + lane;
    const factor = rowAt(operands, 2) + lane;
    storeGroup(
      rowAt(operands, 0) + lane,
      mulAdd(sum0, v128.load(factor, 0), v128.load(from, 0)),
      mulAdd(sum1, v128.load(factor, 16), v128.load(from, 16)),
      mulAdd(sum2, v128.load(factor, 32), v128.load(from, 32)),
      mulAdd(sum3, v128.load(factor, 48), v128.load(from, 48)),
    );
  } while ((lane += GROUP_BYTES) < ROW_BYTES);
  return cursor;
}
