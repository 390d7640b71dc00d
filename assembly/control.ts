// One interval of the control variate for a squared error (src/compiler/controls/controls.ts).
import { liveBytes, rowAt, slotAt } from "./layout";
import { add, get, GROUP_BYTES, mul, mulAdd, put, sub, unrolled } from "./vector";

/** control(C, M, ΔM, W, W'): C += 2·W·M·ΔM + M²·(W' − W), and then M += ΔM. */
export function control(operands: usize): usize {
  const total = rowAt(operands, 0);
  const martingale = rowAt(operands, 1);
  const move = rowAt(operands, 2);
  const earlierWeight = rowAt(operands, 3);
  const weight = rowAt(operands, 4);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      const m = get(martingale + lane, k);
      const dm = get(move + lane, k);
      const w = get(earlierWeight + lane, k);
      const slope = mulAdd(add(w, w), dm, mul(m, sub(get(weight + lane, k), w)));
      put(total + lane, k, mulAdd(m, slope, get(total + lane, k)));
      put(martingale + lane, k, add(m, dm));
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
  return slotAt(operands, 5);
}
