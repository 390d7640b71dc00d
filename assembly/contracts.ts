// The discounted gains of futures contracts: one by one, or all the far ones in one series.
import { exprel, FULL_RANGE } from "./exp";
import { integerAt, realAt, ROW_BYTES, rowAt, slotAt, VECTOR_BYTES } from "./layout";
import { add, mul, mulAdd, sub } from "./vector";


@inline
function settleOfDegree(operands: usize, degree: i32): void {
  const gain = rowAt(operands, 1);
  const earlierGain = rowAt(operands, 2);
  const quote = rowAt(operands, 3);
  const discount = rowAt(operands, 4);
  const unit = realAt(operands, 5);
  const drift = realAt(operands, 6);
  const a = rowAt(operands, 7);
  const b = rowAt(operands, 9);
  const c = rowAt(operands, 11);
  const ka = realAt(operands, 8);
  const kb = realAt(operands, 10);
  const kc = realAt(operands, 12);
  let lane: usize = 0;
  do {
    const u = add(
      mulAdd(ka, v128.load(a + lane), mul(kb, v128.load(b + lane))),
      mulAdd(kc, v128.load(c + lane), drift),
    );
    const before = v128.load(quote + lane);
    const move = mul(mul(before, u), exprel(mul(unit, u), degree));
    v128.store(quote + lane, mulAdd(unit, move, before));
    v128.store(
      gain + lane,
      mulAdd(move, v128.load(discount + lane), v128.load(earlierGain + lane)),
    );
  } while ((lane += VECTOR_BYTES) < ROW_BYTES);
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
 * settle(degree, gain, earlierGain, quote, discount, unit, drift, 3 × (row, k)): the logarithm of
 * the quote moves by unit·u, u = drift + Σ k·row, and gain = earlierGain + discount·Δquote / unit.
 * `unit` is the contract's rate sensitivity. It may underflow to 0 and the gain is still right.
 */
export function settle(operands: usize): usize {
  unchecked(SETTLE_BY_DEGREE[integerAt(operands, 0)])(operands);
  return slotAt(operands, 13);
}

/**
 * modes(order, to, from, plus, minus, rate, scale, shift, variance): for n = 1 … order, in
 * consecutive rows, toₙ = fromₙ + (plus − minus)·Hₙ(x), where x = scale·rate + shift and
 * Hₙ₊₁ = x·Hₙ − n·variance·Hₙ₋₁ are the Hermite polynomials: exp(k·x − k²·variance/2) = Σ kⁿ·Hₙ/n!.
 */
export function modes(operands: usize): usize {
  const orderBytes = <usize>integerAt(operands, 0) * ROW_BYTES;
  const firstTo = rowAt(operands, 1);
  const firstFrom = rowAt(operands, 2);
  const plus = rowAt(operands, 3);
  const minus = rowAt(operands, 4);
  const rate = rowAt(operands, 5);
  const scale = realAt(operands, 6);
  const shift = realAt(operands, 7);
  const variance = realAt(operands, 8);
  let lane: usize = 0;
  do {
    const x0 = mulAdd(scale, v128.load(rate + lane), shift);
    const x1 = mulAdd(scale, v128.load(rate + lane, 16), shift);
    let lower0 = sub(v128.load(plus + lane), v128.load(minus + lane));
    let lower1 = sub(v128.load(plus + lane, 16), v128.load(minus + lane, 16));
    let mode0 = mul(x0, lower0);
    let mode1 = mul(x1, lower1);
    let nVariance = variance;
    for (let at = lane; ; nVariance = add(nVariance, variance)) {
      v128.store(firstTo + at, add(v128.load(firstFrom + at), mode0));
      v128.store(firstTo + at, add(v128.load(firstFrom + at, 16), mode1), 16);
      at += ROW_BYTES;
      if (at >= orderBytes) break;
      const higher0 = sub(mul(x0, mode0), mul(nVariance, lower0));
      const higher1 = sub(mul(x1, mode1), mul(nVariance, lower1));
      lower0 = mode0;
      lower1 = mode1;
      mode0 = higher0;
      mode1 = higher1;
    }
  } while ((lane += 2 * VECTOR_BYTES) < ROW_BYTES);
  return slotAt(operands, 9);
}
