// The kernel plays a tape of operations on rows of paths. src/compiler/ writes the tape.
import { combine, dot, maximum, multiply, quotient } from "./algebra";
import { exponential } from "./exponential";
import { polynomial } from "./polynomial";
import { modes, settle } from "./contracts";
import { control } from "./control";
import { integerAt, slotAt } from "./layout";
import { advance, normals } from "./market";
import { trade } from "./trading";

export { ROW_BYTES, ROWS_OFFSET, setLivePaths, SLOT_BYTES, TILE_PATHS } from "./layout";
export { GENERATOR_OFFSET, seedWord } from "./random";
export { remainder } from "./ziggurat";

/**
 * By opcode. Each takes the address of its operands and returns that of the next operation.
 * Calls through a table stay separate functions, which V8 optimises as soon as they are hot.
 */
const OPERATIONS: StaticArray<(operands: usize) => usize> = [
  advance,
  normals,
  exponential,
  polynomial,
  settle,
  modes,
  combine,
  dot,
  multiply,
  quotient,
  maximum,
  trade,
  control,
];

export function play(from: usize, to: usize): void {
  for (let at = from; at < to;) at = unchecked(OPERATIONS[integerAt(at, 0)])(slotAt(at, 1));
}
