// The exponential of a row: a discount factor's step, or one claim exp(c + kd·x + kf·y + accrued).
import { FULL_RANGE, inverseFactorial, timesExp } from "./exp";
import { integerAt, liveBytes, rowAt, slotAt } from "./layout";
import { get, GROUP_BYTES, interleaved, put } from "./vector";


@inline
function exponentialOfDegree(operands: usize, degree: i32): void {
  const to = rowAt(operands, 1);
  const factor = rowAt(operands, 2);
  const exponent = rowAt(operands, 3);
  const c1 = inverseFactorial(1);
  const c2 = inverseFactorial(2);
  const c3 = inverseFactorial(3);
  const c4 = inverseFactorial(4);
  const c5 = inverseFactorial(5);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < interleaved(4); k++) {
      const x = get(exponent + lane, k);
      const before = get(factor + lane, k);
      put(to + lane, k, timesExp(before, x, degree, c1, c2, c3, c4, c5));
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

/** exponential(degree, to, factor, exponent): to = factor·exp(exponent). */
export function exponential(operands: usize): usize {
  unchecked(EXPONENTIAL_BY_DEGREE[integerAt(operands, 0)])(operands);
  return slotAt(operands, 4);
}
