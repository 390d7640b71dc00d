// Five standard normals at a time, from four words of a path's own SFC64 generator (Doty-Humphrey).
// A path has two generators: one for the paper's five normals a step, and one for further factors.
// A normal takes a 32-bit field for its uniform, made odd so that the law is symmetric, and a 16-bit
// field for its slot in the ziggurat. All lanes stay in step, so a path never depends on its neighbours.
//
//   word 0      word 1      word 2            word 3
//   │ u0 │ u1 │ │ u2 │ u3 │ │ u4 │ slot4, – │ │ slot0, slot1, slot2, slot3 │   (low bits first)
//
// Words 0 to 2 are stored with the two paths' fields side by side, ready for conversion.
import { liveBytes, NORMALS_PER_STEP, ROW_BYTES, TILE_PATHS, VECTOR_BYTES } from "./layout";
import { GOLDEN_GAMMA, mix } from "./mix";
import { mul, splat, unrolled } from "./vector";
import { LAYERS, layerWidth, remainder, SLOTS } from "./ziggurat";

/** The three state words of every path's first generator, one row each, and then its second's. */
export const GENERATOR_OFFSET = memory.data(6 * <i32>ROW_BYTES, 64);
const FURTHER: usize = 3 * ROW_BYTES;
/** The fields of the four words that each path drew last, one row for each word. */
const WORDS = memory.data(4 * <i32>ROW_BYTES, 64);
const LAST_SLOTS = WORDS + 2 * ROW_BYTES + 8;
const FIRST_SLOTS = WORDS + 3 * ROW_BYTES;
/** By slot, what its uniform is multiplied by. The step's draws from the remainder follow. */
const SCALES = memory.data((SLOTS + NORMALS_PER_STEP * TILE_PATHS) * 8, 64);
/** The vectors in which some slot has no layer. */
const DOUBTS = memory.data((TILE_PATHS / 2 + 1) * sizeof<usize>(), 16);
/** Bits 3 to 13 of a field choose the slot; they are its byte offset as they stand. */
const SLOT_MASK = <i16>((SLOTS - 1) * 8);

/** SFC64's counters, which are the same for all paths. */
let firstCounter: u64 = 1;
let furtherCounter: u64 = 1;

for (let layer = 0; layer < LAYERS; layer++) {
  store<f64>(<usize>layer * 8, layerWidth(layer) / 2147483648.0, SCALES);
}

/** State word `word` of path p is output p of the SplitMix64 stream that starts from `key`. */
export function seedWord(word: i32, key: u64, firstPath: f64): void {
  const row = GENERATOR_OFFSET + <usize>word * ROW_BYTES;
  for (let lane = 0; <usize>lane * 8 < liveBytes; lane++) {
    store<u64>(row + <usize>lane * 8, mix(key + (<u64>firstPath + <u64>lane + 1) * GOLDEN_GAMMA));
  }
  firstCounter = furtherCounter = 1;
}

/** The bits that the fields of a word keep or set. Node 24 would build literals anew at every use. */
const MASKS = memory.data(4 * <i32>VECTOR_BYTES, 16);
v128.store(MASKS, i32x4.splat(1));
v128.store(MASKS, i32x4(-1, -1, SLOT_MASK, SLOT_MASK), 16);
v128.store(MASKS, i32x4(1, 1, 0, 0), 32);
v128.store(MASKS, i16x8.splat(SLOT_MASK), 48);


@inline
function rotateLeft24(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(5, 6, 7, 0, 1, 2, 3, 4, 13, 14, 15, 8, 9, 10, 11, 12));
}

/** A slot above this, in any of a vector's 16-bit fields, has no layer. */
@inline
function lastLayerSlot(): v128 {
  return i16x8.splat(<i16>(8 * (LAYERS - 1)));
}

/** Takes four words from every path, and returns the end of the list of DOUBTS. */
function generate(generator: usize, counter: u64): usize {
  const count0 = i64x2.splat(counter);
  const count1 = i64x2.splat(counter + 1);
  const count2 = i64x2.splat(counter + 2);
  const count3 = i64x2.splat(counter + 3);
  const lastLayer = lastLayerSlot();
  const odd = v128.load(MASKS);
  const lastKept = v128.load(MASKS, 16);
  const lastOdd = v128.load(MASKS, 32);
  const slots = v128.load(MASKS, 48);
  let doubts = DOUBTS;
  let lane: usize = 0;
  do {
    const state = generator + lane;
    let a = v128.load(state, GENERATOR_OFFSET);
    let b = v128.load(state, GENERATOR_OFFSET + ROW_BYTES);
    let c = v128.load(state, GENERATOR_OFFSET + 2 * ROW_BYTES);
    let highestSlots = a;
    for (let n: usize = 0; n < unrolled(4); n++) {
      const count = n == 0 ? count0 : n == 1 ? count1 : n == 2 ? count2 : count3;
      const word = i64x2.add(i64x2.add(a, count), b);
      a = v128.xor(b, i64x2.shr_u(b, 11));
      b = i64x2.add(c, i64x2.shl(c, 3));
      c = i64x2.add(rotateLeft24(c), word);
      const paired = v128.shuffle<u32>(word, word, 0, 2, 1, 3);
      let fields = n == 3 ? v128.and(word, slots) : v128.or(paired, odd);
      if (n == 2) fields = v128.or(v128.and(paired, lastKept), lastOdd);
      v128.store(lane, fields, WORDS + n * ROW_BYTES);
      if (n == 2) highestSlots = v128.shuffle<u64>(fields, fields, 1, 1);
      if (n == 3) highestSlots = i16x8.max_s(highestSlots, fields);
    }
    v128.store(state, a, GENERATOR_OFFSET);
    v128.store(state, b, GENERATOR_OFFSET + ROW_BYTES);
    v128.store(state, c, GENERATOR_OFFSET + 2 * ROW_BYTES);
    // Noted without a branch, which the processor could not predict.
    store<usize>(doubts, lane);
    doubts += select<usize>(sizeof<usize>(), 0, i8x16.bitmask(i16x8.gt_s(highestSlots, lastLayer)));
  } while ((lane += VECTOR_BYTES) < liveBytes);
  return doubts;
}

/**
 * Gives each slot without a layer a draw from the remainder, as a scale of its own with the uniform 1.
 * The draw for normal n is seeded by the path's first state word plus n·2⁵⁶.
 */
function settleDoubts(generator: usize, end: usize): void {
  const lastLayer = lastLayerSlot();
  let spare = <usize>SLOTS * 8;
  for (let doubt = DOUBTS; doubt < end; doubt += sizeof<usize>()) {
    const lane = load<usize>(doubt);
    // Fields 0 to 7 are those of word 3, and 8 and 10 the two paths' slot4.
    let fields =
      i16x8.bitmask(i16x8.gt_s(v128.load(lane, FIRST_SLOTS), lastLayer)) |
      (i16x8.bitmask(i16x8.gt_s(v128.load64_zero(lane, LAST_SLOTS), lastLayer)) << 8);
    do {
      const field = <usize>ctz(fields);
      const isLast = field >= 8;
      const n = select<usize>(4, field & 3, isLast);
      const path = select<usize>((field >> 1) & 1, field >> 2, isLast);
      const seed = load<u64>(generator + lane + 8 * path, GENERATOR_OFFSET) + ((<u64>n) << 56);
      store<f64>(spare, remainder(seed), SCALES);
      store<u16>(lane + select<usize>(LAST_SLOTS, FIRST_SLOTS, isLast) + 2 * (field & 7), spare);
      store<i32>(lane + (n >> 1) * ROW_BYTES + (n & 1) * 8 + 4 * path, 1, WORDS);
      spare += 8;
    } while ((fields &= fields - 1));
  }
}

/** Draws the next step's normals. */
@inline
export function draw(): void {
  settleDoubts(0, generate(0, firstCounter));
  firstCounter += 4;
}

/** Draws five more, from the second generator. */
export function drawFurther(): void {
  settleDoubts(FURTHER, generate(FURTHER, furtherCounter));
  furtherCounter += 4;
}

/** The last draw's normal number `which`, for the vector at `lane`. */
@inline
export function normal(lane: usize, which: usize): v128 {
  let result = splat(0.0);
  // The loop only makes `which` a constant, which an instruction's offset must be.
  for (let n: usize = 0; n < unrolled(5); n++) {
    if (n == which) {
      const slots = n == 4 ? LAST_SLOTS : FIRST_SLOTS + 2 * n;
      const first = v128.load64_zero(load<u16>(lane, slots), SCALES);
      const scales = v128.load64_lane(load<u16>(lane, slots + (n == 4 ? 4 : 8)), first, 1, SCALES);
      const uniforms = v128.load64_zero(lane, WORDS + (n >> 1) * ROW_BYTES + (n & 1) * 8);
      result = mul(f64x2.convert_low_i32x4_s(uniforms), scales);
    }
  }
  return result;
}
