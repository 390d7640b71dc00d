// The one owner of the memory layout.
//
// The kernel works on a tile of 64 paths at a time. A row holds one quantity for the whole tile,
// and a vector holds it for two neighbouring paths:
//
//   row:    │ path 0 │ path 1 ║ path 2 │ path 3 ║  …  ║ path 62 │ path 63 │
//           └──── vector ─────┘
//
//   memory: │ static tables │ rows 0–4: the step's normals │ other rows │ tape │
//                           ROWS_OFFSET
//
// A tape is a list of operations, each an opcode and its operands in 8-byte slots.

export const TILE_PATHS: i32 = 64;
export const VECTOR_BYTES: usize = 16;
export const ROW_BYTES: usize = <usize>TILE_PATHS * 8;
export const SLOT_BYTES: usize = 8;
/** Static tables must end before this; the compiler refuses to build otherwise. */
export const ROWS_OFFSET: usize = 32768;
export const NORMALS_PER_STEP: i32 = 5;


@inline
export function slotAt(operands: usize, slot: i32): usize {
  return operands + <usize>slot * SLOT_BYTES;
}


@inline
export function integerAt(operands: usize, slot: i32): i32 {
  return load<i32>(slotAt(operands, slot));
}

/** The address of the row that an operand names. */
@inline
export function rowAt(operands: usize, slot: i32): usize {
  return load<usize>(slotAt(operands, slot));
}

/** A real operand, in both lanes. */
@inline
export function realAt(operands: usize, slot: i32): v128 {
  return v128.load64_splat(slotAt(operands, slot));
}
