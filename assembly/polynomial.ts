// Many claims exp(c + kd·x + kf·y) in one polynomial. Horner's scheme, one pass for each power of x.
import { integerAt, liveBytes, realAt, rowAt, slotAt } from "./layout";
import { get, GROUP_BYTES, mulAdd, put, unrolled } from "./vector";

/** A longer line reads the rest of its coefficients inside the loop. */
const IN_REGISTERS = 6;

/** to = line(y), plus to·x if the pass `carries`. A `length` above IN_REGISTERS stands for any. */
@inline
function pass(operands: usize, line: usize, length: i32, carries: bool): void {
  const to = rowAt(operands, 0);
  const x = rowAt(operands, 1);
  const y = rowAt(operands, 2);
  const c1 = realAt(line, 1);
  const c2 = length > 1 ? realAt(line, 2) : c1;
  const c3 = length > 2 ? realAt(line, 3) : c1;
  const c4 = length > 3 ? realAt(line, 4) : c1;
  const c5 = length > 4 ? realAt(line, 5) : c1;
  const c6 = length > 5 ? realAt(line, 6) : c1;
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      const at = length > 1 ? get(y + lane, k) : c1;
      let sum = c1;
      if (length > 1) sum = mulAdd(sum, at, c2);
      if (length > 2) sum = mulAdd(sum, at, c3);
      if (length > 3) sum = mulAdd(sum, at, c4);
      if (length > 4) sum = mulAdd(sum, at, c5);
      if (length > 5) sum = mulAdd(sum, at, c6);
      for (let n = IN_REGISTERS + 1; length > IN_REGISTERS && n <= integerAt(line, 0); n++)
        sum = mulAdd(sum, at, realAt(line, n));
      put(to + lane, k, carries ? mulAdd(get(to + lane, k), get(x + lane, k), sum) : sum);
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

type Pass = (operands: usize, line: usize) => void;
const FIRST_BY_LENGTH: StaticArray<Pass> = [
  (operands, line) => pass(operands, line, 1, false),
  (operands, line) => pass(operands, line, 2, false),
  (operands, line) => pass(operands, line, 3, false),
  (operands, line) => pass(operands, line, 4, false),
  (operands, line) => pass(operands, line, 5, false),
  (operands, line) => pass(operands, line, 6, false),
  (operands, line) => pass(operands, line, 7, false),
];
const LATER_BY_LENGTH: StaticArray<Pass> = [
  (operands, line) => pass(operands, line, 1, true),
  (operands, line) => pass(operands, line, 2, true),
  (operands, line) => pass(operands, line, 3, true),
  (operands, line) => pass(operands, line, 4, true),
  (operands, line) => pass(operands, line, 5, true),
  (operands, line) => pass(operands, line, 6, true),
  (operands, line) => pass(operands, line, 7, true),
];

/**
 * polynomial(to, x, y, lines, each line: (length, coefficients…)): to = Σ line(y)·xⁿ, with lines and
 * coefficients from the highest power down.
 */
export function polynomial(operands: usize): usize {
  let line = slotAt(operands, 4);
  let passes = FIRST_BY_LENGTH;
  for (let left = integerAt(operands, 3); left > 0; left--) {
    const length = integerAt(line, 0);
    unchecked(passes[min(length - 1, IN_REGISTERS)])(operands, line);
    passes = LATER_BY_LENGTH;
    line = slotAt(line, 1 + length);
  }
  return line;
}
