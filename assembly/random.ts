// Standard normals: xoshiro256+ (Blackman and Vigna) in each lane, through a ziggurat
// (Marsaglia and Tsang). Each normal is a function of exactly one word of its path's stream,
// so all lanes stay in step and a path never depends on its neighbours.
import {
  integerAt,
  liveBytes,
  NORMALS_PER_STEP,
  ROW_BYTES,
  ROWS_OFFSET,
  slotAt,
  TILE_PATHS,
  VECTOR_BYTES,
} from "./layout";
import { mul, splat, sub, unrolled } from "./vector";

const LAYERS = 1024;
/** The start of the tail and the area of a layer, for which the top layer closes exactly at 0. */
const TAIL_START: f64 = 4.038849846109504;
const LAYER_AREA: f64 = 0.001226324646353088;

/** The half-width of each layer, from the base up, and the density there. */
const WIDTHS = memory.data((LAYERS + 2) * 8, 16);
const HEIGHTS = memory.data((LAYERS + 2) * 8, 16);
/** The four state words of every path, one row each. */
export const GENERATOR_OFFSET = memory.data(4 * <i32>ROW_BYTES, 64);
/** The five words that each path drew last. */
export const WORDS_OFFSET = memory.data(NORMALS_PER_STEP * <i32>ROW_BYTES, 64);
/** Runs of 16 draws with some outside their layer's core: the run's offset, and a bit per draw. */
const DOUBT_BYTES: usize = 8;
const DOUBTS = memory.data((TILE_PATHS / 16) * <i32>DOUBT_BYTES, 8);

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;
/**
 * Bits 3 to 12 of a word choose the layer; they are its byte offset as they stand.
 * The generator's weak bits are 0 to 2.
 */
const LAYER_MASK: u32 = (LAYERS - 1) * 8;
/** Over the top 52 bits of a word, this exponent gives a uniform double in [2, 4). */
const TWO_TO_FOUR: u64 = 0x4000000000000000;
const ALL_BUT_SIGN: u64 = 0x7fffffffffffffff;

function buildLayers(): void {
  let width = TAIL_START;
  store<f64>(WIDTHS, LAYER_AREA / density(width));
  for (let layer: usize = 1; layer < <usize>LAYERS; layer++) {
    store<f64>(WIDTHS + layer * 8, width);
    store<f64>(HEIGHTS + layer * 8, density(width));
    width = Math.sqrt(-2 * Math.log(density(width) + LAYER_AREA / width));
  }
  store<f64>(HEIGHTS + LAYERS * 8, 1);
}
buildLayers();

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

/** The output function of SplitMix64 (Steele, Lea and Flood). */
@inline
function mix(counter: u64): u64 {
  let z = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** State word `word` of path p is output p of the SplitMix64 stream that starts from `key`. */
export function seedWord(word: i32, key: u64, firstPath: f64): void {
  const row = GENERATOR_OFFSET + <usize>word * ROW_BYTES;
  for (let lane = 0; <usize>lane * 8 < liveBytes; lane++) {
    store<u64>(row + <usize>lane * 8, mix(key + (<u64>firstPath + <u64>lane + 1) * GOLDEN_GAMMA));
  }
}

let spareCounter: u64 = 0;

function spareWord(): u64 {
  spareCounter += GOLDEN_GAMMA;
  return mix(spareCounter);
}

/** Uniform on (0, 1]. */
function spareUniform(): f64 {
  return <f64>(<i64>(spareWord() >> 11) + 1) / 9007199254740992.0;
}

/** The whole ziggurat for one word. Any further randomness comes from a stream that it seeds. */
function normalOf(firstWord: u64): f64 {
  spareCounter = firstWord;
  let word = firstWord;
  while (true) {
    const layer = (<usize>word) & LAYER_MASK;
    const x = (reinterpret<f64>((word >> 12) | TWO_TO_FOUR) - 3) * load<f64>(WIDTHS + layer);
    if (abs(x) < load<f64>(WIDTHS + layer, 8)) return x;
    if (layer == 0) return copysign(tailNormal(), x);
    const floor = load<f64>(HEIGHTS + layer);
    if (floor + spareUniform() * (load<f64>(HEIGHTS + layer, 8) - floor) < density(x)) return x;
    word = spareWord();
  }
}

function tailNormal(): f64 {
  while (true) {
    const excess = -Math.log(spareUniform()) / TAIL_START;
    if (-2 * Math.log(spareUniform()) > excess * excess) return TAIL_START + excess;
  }
}


@inline
function rotateLeft(x: v128, bits: i32): v128 {
  return v128.or(i64x2.shl(x, bits), i64x2.shr_u(x, 64 - bits));
}

/** The next five words of every path, into the rows of WORDS_OFFSET. */
function generate(): void {
  let lane: usize = 0;
  do {
    let s0 = v128.load(lane, GENERATOR_OFFSET);
    let s1 = v128.load(lane, GENERATOR_OFFSET + ROW_BYTES);
    let s2 = v128.load(lane, GENERATOR_OFFSET + 2 * ROW_BYTES);
    let s3 = v128.load(lane, GENERATOR_OFFSET + 3 * ROW_BYTES);
    for (let n: usize = 0; n < unrolled(5); n++) {
      v128.store(lane, i64x2.add(s0, s3), WORDS_OFFSET + n * ROW_BYTES);
      const shifted = i64x2.shl(s1, 17);
      s2 = v128.xor(s2, s0);
      s3 = v128.xor(s3, s1);
      s1 = v128.xor(s1, s2);
      s0 = v128.xor(s0, s3);
      s2 = v128.xor(s2, shifted);
      s3 = rotateLeft(s3, 45);
    }
    v128.store(lane, s0, GENERATOR_OFFSET);
    v128.store(lane, s1, GENERATOR_OFFSET + ROW_BYTES);
    v128.store(lane, s2, GENERATOR_OFFSET + 2 * ROW_BYTES);
    v128.store(lane, s3, GENERATOR_OFFSET + 3 * ROW_BYTES);
  } while ((lane += VECTOR_BYTES) < liveBytes);
}

/**
 * The ziggurat's quick case, which settles all but 0.4% of draws: turns a row of words into
 * normals, lists the rest in DOUBTS, and returns the end of that list.
 */
function shape(row: usize): usize {
  const end = row + liveBytes;
  let doubts = DOUBTS;
  let at = row;
  do {
    let outside = 0;
    for (let k: usize = 0; k < unrolled(8); k++) {
      // Each load brings a layer's width and that of the layer above, which bounds its core.
      const first = v128.load(load<u32>(at, WORDS_OFFSET + k * VECTOR_BYTES) & LAYER_MASK, WIDTHS);
      const second = v128.load(
        load<u32>(at, WORDS_OFFSET + k * VECTOR_BYTES + 8) & LAYER_MASK,
        WIDTHS,
      );
      const bits = i64x2.shr_u(v128.load(at, WORDS_OFFSET + k * VECTOR_BYTES), 12);
      const uniform = sub(v128.or(bits, i64x2.splat(TWO_TO_FOUR)), splat(3.0));
      const normal = mul(uniform, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(at, normal, ROWS_OFFSET + k * VECTOR_BYTES);
      const size = v128.and(normal, i64x2.splat(ALL_BUT_SIGN));
      outside |=
        i64x2.bitmask(f64x2.ge(size, v128.shuffle<f64>(first, second, 1, 3))) << (2 * <i32>k);
    }
    // Noted without a branch, which the processor could not predict.
    store<usize>(doubts, at);
    store<i32>(doubts, outside, 4);
    doubts += select<usize>(DOUBT_BYTES, 0, outside);
  } while ((at += 8 * VECTOR_BYTES) < end);
  return doubts;
}

function settleDoubts(end: usize): void {
  for (let doubt = DOUBTS; doubt < end; doubt += DOUBT_BYTES) {
    let outside = load<i32>(doubt, 4);
    do {
      const at = load<usize>(doubt) + <usize>ctz(outside) * 8;
      store<f64>(at, normalOf(load<u64>(at, WORDS_OFFSET)), ROWS_OFFSET);
    } while ((outside &= outside - 1));
  }
}

/**
 * draw(wanted): takes five words from every path, and turns the first `wanted` of them into
 * normals in rows 0, 1, …
 */
export function draw(operands: usize): usize {
  generate();
  for (let n = 0; n < integerAt(operands, 0); n++) settleDoubts(shape(<usize>n * ROW_BYTES));
  return slotAt(operands, 1);
}
