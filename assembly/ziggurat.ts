// The table of a ziggurat whose layers lie wholly under the normal density (McFarland, 2016), and
// draws from the little that they leave over. A draw in a layer is its width times a uniform, with
// nothing to test.
//
//   density │▄▖           ▄ the remainder: a sliver beside each layer, the cap, and the tail
//           ├──┐▙
//           ├──┴──┐▙▖     Each layer holds 1/SLOTS of the area. The slots that get no layer
//           └─────┴───▄▄  stand for the remainder.
import { GOLDEN_GAMMA, mix } from "./mix";

export const SLOTS: i32 = 2048;
/** Of the half density exp(−x²/2), x ≥ 0. */
const LAYER_AREA: f64 = Math.sqrt(Math.PI / 2) / SLOTS;

/** Each layer's outer corner on the density, from the base up, and then the peak. */
const WIDTHS = memory.data(SLOTS * 8, 16);
const HEIGHTS = memory.data(SLOTS * 8, 16);
/** The area of the envelopes of the remainder's pieces, up to and including each: 0 is the tail. */
const ENVELOPES = memory.data(SLOTS * 8, 16);
/** For each 1/SLOTS of that area, the first piece that reaches into it. */
const GUIDE = memory.data(SLOTS * 2, 16);


@inline
function entry(table: usize, index: i32): f64 {
  return load<f64>(table + <usize>index * 8);
}

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

/** The widest x with x·(density(x) − floor) = LAYER_AREA, from above; NaN if no layer fits. */
function widthOn(floor: f64, below: f64): f64 {
  let x = below;
  while (true) {
    const next = Math.sqrt(-2 * Math.log(floor + LAYER_AREA / x));
    if (!(next < x)) return next;
    x = next;
  }
}

/** Heights add up the layers' own, so that a width's rounding is not passed on to those above. */
function buildLayers(): i32 {
  let layers = 0;
  let height: f64 = 0;
  for (let width = widthOn(height, 5); width > 0; width = widthOn(height, width)) {
    height += LAYER_AREA / width;
    store<f64>(WIDTHS + <usize>layers * 8, width);
    store<f64>(HEIGHTS + <usize>layers * 8, height);
    layers++;
  }
  store<f64>(HEIGHTS + <usize>layers * 8, 1);
  return layers;
}

export const LAYERS = buildLayers();

export function layerWidth(layer: i32): f64 {
  return entry(WIDTHS, layer);
}

/** How far the density can stray from a sliver's diagonal, in sliver heights: max|f″|·w²/8h. */
@inline
function bulge(piece: i32): f64 {
  const outer = entry(WIDTHS, piece - 1);
  const width = outer - entry(WIDTHS, piece);
  const top = entry(HEIGHTS, piece);
  return (max(outer * outer, 1) * top * width * width) / (8 * (top - entry(HEIGHTS, piece - 1)));
}

/** The tail lies under an exponential, and a sliver in a triangle of side 1 + bulge. */
function buildEnvelopes(): f64 {
  let area = entry(HEIGHTS, 0) / entry(WIDTHS, 0);
  store<f64>(ENVELOPES, area);
  for (let piece = 1; piece <= LAYERS; piece++) {
    const side = 1 + bulge(piece);
    const width = entry(WIDTHS, piece - 1) - entry(WIDTHS, piece);
    area += (side * side * width * (entry(HEIGHTS, piece) - entry(HEIGHTS, piece - 1))) / 2;
    store<f64>(ENVELOPES + <usize>piece * 8, area);
  }
  for (let slot = 0, piece = 0; slot < SLOTS; slot++) {
    while (entry(ENVELOPES, piece) < (area * slot) / SLOTS) piece++;
    store<u16>(GUIDE + <usize>slot * 2, piece);
  }
  return area;
}

const ENVELOPE_AREA = buildEnvelopes();

/** Uniform on (0, 1), from a word's top 52 bits. */
@inline
function uniformOf(word: u64): f64 {
  return (<f64>(<i64>(word >> 12)) + 0.5) / 4503599627370496.0;
}

/** A draw from the remainder, by rejection, on the SplitMix64 stream that starts from `seed`. */
export function remainder(seed: u64): f64 {
  while (true) {
    const first = mix((seed += GOLDEN_GAMMA));
    const u = uniformOf(mix((seed += GOLDEN_GAMMA)));
    const v = uniformOf(mix((seed += GOLDEN_GAMMA)));
    const share = uniformOf(first);
    let piece = <i32>load<u16>(GUIDE + <usize>(share * SLOTS) * 2);
    while (entry(ENVELOPES, piece) < share * ENVELOPE_AREA) piece++;
    const inner = entry(WIDTHS, piece);
    const sign = reinterpret<f64>(first << 63);
    if (piece == 0) {
      const excess = -Math.log(u) / inner;
      if (v < density(excess)) return copysign(inner + excess, sign);
      continue;
    }
    const slack = bulge(piece);
    const across = (1 + slack) * min(u, v);
    const up = (1 + slack) * (1 - max(u, v));
    const x = inner + across * (entry(WIDTHS, piece - 1) - inner);
    const floor = entry(HEIGHTS, piece - 1);
    if (across + up < 1 - slack || floor + up * (entry(HEIGHTS, piece) - floor) < density(x)) {
      return copysign(x, sign);
    }
  }
}
