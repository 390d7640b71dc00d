// Moving held positions to their targets, and counting what that takes.
import { integerAt, liveBytes, realAt, rowAt, slotAt, VECTOR_BYTES } from "./layout";
import { add, mul, splat, sub } from "./vector";

/** A change below this share of the position is rounding noise, and does not count as a trade. */
const NOISE: f64 = 1e-11;

/**
 * trade(whole, gap, bandUnit, band, volume, trades, largest, count, count × (held, target)):
 * on the paths where |gap| > band·bandUnit, each held position becomes its target, rounded if
 * `whole`. volume = Σ|change|; `trades` counts the changes; `largest` keeps the largest |position|.
 */
export function trade(operands: usize): usize {
  const whole = integerAt(operands, 0);
  const gap = rowAt(operands, 1);
  const bandUnit = rowAt(operands, 2);
  const band = realAt(operands, 3);
  const volumeRow = rowAt(operands, 4);
  const tradesRow = rowAt(operands, 5);
  const largestRow = rowAt(operands, 6);
  const end = slotAt(operands, 8 + 2 * integerAt(operands, 7));
  let lane: usize = 0;
  do {
    const idle = f64x2.le(f64x2.abs(v128.load(gap + lane)), mul(band, v128.load(bandUnit + lane)));
    let volume = splat(0.0);
    let trades = v128.load(tradesRow + lane);
    let largest = v128.load(largestRow + lane);
    for (let contract = slotAt(operands, 8); contract < end; contract = slotAt(contract, 2)) {
      const heldAt = rowAt(contract, 0) + lane;
      const held = v128.load(heldAt);
      const target = v128.load(rowAt(contract, 1) + lane);
      const position = v128.bitselect(held, whole ? f64x2.nearest(target) : target, idle);
      v128.store(heldAt, position);
      const change = f64x2.abs(sub(position, held));
      const size = f64x2.abs(position);
      volume = add(volume, change);
      trades = add(trades, v128.and(splat(1.0), f64x2.gt(change, mul(size, splat(NOISE)))));
      largest = f64x2.pmax(largest, size);
    }
    v128.store(volumeRow + lane, volume);
    v128.store(tradesRow + lane, trades);
    v128.store(largestRow + lane, largest);
  } while ((lane += VECTOR_BYTES) < liveBytes);
  return end;
}
