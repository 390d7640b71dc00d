// The one owner of the memory layout.
//
// The kernel works on a tile of up to 1,024 paths at a time. A row holds one quantity for the whole
// tile, and a vector holds it for two neighbouring paths:
//
//   row:    │ path 0 │ path 1 ║ path 2 │ path 3 ║  …  ║ path 1022 │ path 1023 │ padding │
//           └──── vector ─────┘
//
//   memory: │ static tables │ rows 0–11: the market's step │ other rows │ tape │
//                           ROWS_OFFSET
//
// A tape is a list of operations, each an opcode and its operands in 8-byte slots.

export const TILE_PATHS: i32 = 1024;
export const VECTOR_BYTES: usize = 16;
/** The padding keeps rows from lying a multiple of 4 KiB apart, where they would share cache sets. */
export const ROW_BYTES: usize = <usize>TILE_PATHS * 8 + 320;
export const SLOT_BYTES: usize = 8;
/** Static tables must end before this; the compiler refuses to build otherwise. */
export const ROWS_OFFSET: usize = 262144;
export const NORMALS_PER_STEP: i32 = 5;

/** Operations work on this much of each row. */
export let liveBytes: usize = 0;

/** Rounds up to 16 paths, the most that any loop takes at a time. */
export function setLivePaths(paths: i32): void {
  liveBytes = <usize>((paths + 15) & ~15) * 8;
}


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
  return ROWS_OFFSET + <usize>integerAt(operands, slot) * ROW_BYTES;
}

/** A real operand, in both lanes. */
@inline
export function realAt(operands: usize, slot: i32): v128 {
  return v128.load64_splat(slotAt(operands, slot));
}
