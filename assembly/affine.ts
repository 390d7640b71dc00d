// The exponent of a claim or of a contract's move. It has a pass of its own, because one loop that
// also took the exponential would be a chain too long for the processor to overlap.
import { integerAt, liveBytes, realAt, ROW_BYTES, rowAt } from "./layout";
import { add, get, GROUP_BYTES, mul, mulAdd, put, unrolled } from "./vector";

/** count, constant, and three (row, k), of which the first `count` are used. */
export const AFFINE_SLOTS: i32 = 8;
/** The row that receives constant + Σ k·row. */
export const EXPONENT = memory.data(<i32>ROW_BYTES, 64);


@inline
function affineOfCount(operands: usize, count: i32): void {
  const constant = realAt(operands, 1);
  const a = rowAt(operands, 2);
  const ka = realAt(operands, 3);
  const b = rowAt(operands, 4);
  const kb = realAt(operands, 5);
  const c = rowAt(operands, 6);
  const kc = realAt(operands, 7);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      let sum = mulAdd(ka, get(a + lane, k), constant);
      if (count == 2) sum = mulAdd(kb, get(b + lane, k), sum);
      if (count == 3) sum = add(sum, mulAdd(kb, get(b + lane, k), mul(kc, get(c + lane, k))));
      put(EXPONENT + lane, k, sum);
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

const AFFINE_BY_COUNT: StaticArray<(operands: usize) => void> = [
  (operands) => affineOfCount(operands, 1),
  (operands) => affineOfCount(operands, 1),
  (operands) => affineOfCount(operands, 2),
  (operands) => affineOfCount(operands, 3),
];


@inline
export function affine(operands: usize): void {
  unchecked(AFFINE_BY_COUNT[integerAt(operands, 0)])(operands);
}
