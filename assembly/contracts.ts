// The discounted gains of futures contracts: one by one, or all the far ones in one series.
import { FULL_RANGE, inverseFactorial, timesExpm1 } from "./exp";
import { integerAt, liveBytes, realAt, ROW_BYTES, rowAt, slotAt, VECTOR_BYTES } from "./layout";
import {
  add,
  get,
  GROUP_BYTES,
  mul,
  mulAdd,
  put,
  splat,
  sub,
  unrolled,
  interleaved,
} from "./vector";


@inline
function settleOfDegree(operands: usize, degree: i32): void {
  const gain = rowAt(operands, 1);
  const earlierGain = rowAt(operands, 2);
  const quote = rowAt(operands, 3);
  const discount = rowAt(operands, 4);
  const first = rowAt(operands, 5);
  const second = rowAt(operands, 7);
  const onFirst = realAt(operands, 6);
  const onSecond = realAt(operands, 8);
  const drift = realAt(operands, 9);
  const c1 = inverseFactorial(1);
  const c2 = inverseFactorial(2);
  const c3 = inverseFactorial(3);
  const c4 = inverseFactorial(4);
  const c5 = inverseFactorial(5);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < interleaved(4); k++) {
      const rest = mulAdd(onSecond, get(second + lane, k), drift);
      const u = mulAdd(onFirst, get(first + lane, k), rest);
      const before = get(quote + lane, k);
      const move = timesExpm1(before, u, degree, c1, c2, c3, c4, c5);
      put(quote + lane, k, add(before, move));
      put(gain + lane, k, mulAdd(move, get(discount + lane, k), get(earlierGain + lane, k)));
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

const SETTLE_BY_DEGREE: StaticArray<(operands: usize) => void> = [
  (operands) => settleOfDegree(operands, FULL_RANGE),
  (operands) => settleOfDegree(operands, 1),
  (operands) => settleOfDegree(operands, 2),
  (operands) => settleOfDegree(operands, 3),
  (operands) => settleOfDegree(operands, 4),
  (operands) => settleOfDegree(operands, 5),
  (operands) => settleOfDegree(operands, 6),
  (operands) => settleOfDegree(operands, 7),
  (operands) => settleOfDegree(operands, 8),
  (operands) => settleOfDegree(operands, 13),
  (operands) => settleOfDegree(operands, 13),
  (operands) => settleOfDegree(operands, 13),
  (operands) => settleOfDegree(operands, 13),
  (operands) => settleOfDegree(operands, 13),
];

/**
 * settle(degree, gain, earlierGain, quote, discount, 2 × (shock, k), drift): the logarithm of the
 * quote moves by Σ k·shock + drift, and gain = earlierGain + discount·Δquote.
 */
export function settle(operands: usize): usize {
  unchecked(SETTLE_BY_DEGREE[integerAt(operands, 0)])(operands);
  return slotAt(operands, 10);
}

/** Mode n + 2, from the two before it. */
@inline
function nextMode(x: v128, mode: v128, lower: v128, n: usize, variance: v128): v128 {
  return sub(mul(x, mode), mul(mul(splat(<f64>(n + 1)), variance), lower));
}

/** A constant order has its loop written out; ANY_ORDER reads the order from the operands. */
@inline
function modesOfOrder(operands: usize, order: usize): void {
  const count = order == ANY_ORDER ? <usize>integerAt(operands, 0) : order;
  const to = rowAt(operands, 1);
  const from = rowAt(operands, 2);
  const plus = rowAt(operands, 3);
  const minus = rowAt(operands, 4);
  const rate = rowAt(operands, 5);
  const scale = realAt(operands, 6);
  const shift = realAt(operands, 7);
  const variance = realAt(operands, 8);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      const x = mulAdd(scale, get(rate + lane, k), shift);
      const square = mul(x, x);
      let lower = sub(get(plus + lane, k), get(minus + lane, k));
      let mode = mul(x, lower);
      for (let n: usize = 0; n < unrolled(6); n++) {
        if (n < count) {
          const offset = n * ROW_BYTES + k * VECTOR_BYTES;
          v128.store(to + lane, add(v128.load(from + lane, offset), mode), offset);
          // H₂ = x² − variance and H₃ = (x² − 3·variance)·H₁ need not wait for the mode before.
          const higher =
            n < 2
              ? mul(sub(square, mul(splat(<f64>(2 * n + 1)), variance)), lower)
              : nextMode(x, mode, lower, n, variance);
          lower = mode;
          mode = higher;
        }
      }
      for (let n: usize = 6; order == ANY_ORDER && n < count; n++) {
        const at = lane + n * ROW_BYTES;
        put(to + at, k, add(get(from + at, k), mode));
        const higher = nextMode(x, mode, lower, n, variance);
        lower = mode;
        mode = higher;
      }
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

const ANY_ORDER: usize = 0;
const MODES_BY_ORDER: StaticArray<(operands: usize) => void> = [
  (operands) => modesOfOrder(operands, ANY_ORDER),
  (operands) => modesOfOrder(operands, 1),
  (operands) => modesOfOrder(operands, 2),
  (operands) => modesOfOrder(operands, 3),
  (operands) => modesOfOrder(operands, 4),
  (operands) => modesOfOrder(operands, 5),
  (operands) => modesOfOrder(operands, 6),
];

/**
 * modes(order, to, from, plus, minus, rate, scale, shift, variance): for n = 1 … order, in
 * consecutive rows, toₙ = fromₙ + (plus − minus)·Hₙ(x), where x = scale·rate + shift and
 * Hₙ₊₁ = x·Hₙ − n·variance·Hₙ₋₁ are the Hermite polynomials: exp(k·x − k²·variance/2) = Σ kⁿ·Hₙ/n!.
 */
export function modes(operands: usize): usize {
  const order = integerAt(operands, 0);
  unchecked(MODES_BY_ORDER[order <= 6 ? order : 0])(operands);
  return slotAt(operands, 9);
}
