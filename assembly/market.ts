// The exact step of the market. Rates are carried as deviations x from their mean path, so the step
// has no drift. With the rate's noise s = σ·ΔZ, and the part r of ∫x that s does not explain:
//
//   ∫x = duration·x + onNoise·s + r        x' = x + s − b·∫x
//
// The residuals are independent of all noises, so each shock needs few of the step's five normals.
import {
  integerAt,
  liveBytes,
  realAt,
  ROW_BYTES,
  ROWS_OFFSET,
  slotAt,
  VECTOR_BYTES,
} from "./layout";
import { draw, normal } from "./random";
import { add, mul, mulAdd, sub, unrolled } from "./vector";

/**
 * Each economy has six fixed rows: s, r, ∫x from time 0, the step's growth of log(discount),
 * and two that hold x in turn.
 */
const NOISE = ROWS_OFFSET;
const RESIDUAL = NOISE + ROW_BYTES;
const INTEGRAL = NOISE + 2 * ROW_BYTES;
const GROWTH = NOISE + 3 * ROW_BYTES;
const RATE = NOISE + 4 * ROW_BYTES;
const FOREIGN: usize = 6 * ROW_BYTES;


@inline
function advanceEconomies(operands: usize, hasForeign: bool): void {
  const next = <usize>integerAt(operands, 1) * ROW_BYTES;
  const earlier = ROW_BYTES - next;
  const foreignWeight = realAt(operands, 2);

  const driftD = realAt(operands, 3);
  const reversionD = realAt(operands, 4);
  const durationD = realAt(operands, 5);
  const onNoiseD = realAt(operands, 6);

  const driftF = realAt(operands, 7);
  const reversionF = realAt(operands, 8);
  const durationF = realAt(operands, 9);
  const onNoiseF = realAt(operands, 10);

  const noiseD0 = realAt(operands, 11);
  const residualD1 = realAt(operands, 12);
  const noiseF0 = realAt(operands, 13);
  const noiseF2 = realAt(operands, 14);
  const residualF1 = realAt(operands, 15);
  const residualF3 = realAt(operands, 16);
  const fx0 = realAt(operands, 17);
  const fx2 = realAt(operands, 18);
  const fx4 = realAt(operands, 19);

  let lane = liveBytes;
  do {
    for (let k: usize = 0; k < unrolled(2); k++) {
      lane -= VECTOR_BYTES;
      const x = v128.load(lane + earlier, RATE);
      const sofarD = v128.load(lane, INTEGRAL);
      const z0 = normal(lane, 0);
      const z1 = normal(lane, 1);
      const noiseD = mul(noiseD0, z0);
      const residualD = mul(residualD1, z1);
      const overStepD = add(mulAdd(durationD, x, residualD), mul(onNoiseD, noiseD));
      v128.store(lane, noiseD, NOISE);
      v128.store(lane, residualD, RESIDUAL);
      v128.store(lane, add(sofarD, overStepD), INTEGRAL);
      v128.store(lane + next, sub(add(x, noiseD), mul(reversionD, overStepD)), RATE);
      let growth = sub(driftD, overStepD);

      if (hasForeign) {
        const y = v128.load(lane + earlier, FOREIGN + RATE);
        const sofarF = v128.load(lane, FOREIGN + INTEGRAL);
        const z2 = normal(lane, 2);
        const noiseF = mulAdd(noiseF0, z0, mul(noiseF2, z2));
        v128.store(lane, noiseF, FOREIGN + NOISE);
        const residualF = mulAdd(residualF1, z1, mul(residualF3, normal(lane, 3)));
        v128.store(lane, residualF, FOREIGN + RESIDUAL);
        const overStepF = add(mulAdd(durationF, y, residualF), mul(onNoiseF, noiseF));
        v128.store(lane, add(sofarF, overStepF), FOREIGN + INTEGRAL);
        v128.store(lane + next, sub(add(y, noiseF), mul(reversionF, overStepF)), FOREIGN + RATE);
        const carry = sub(overStepD, overStepF);
        growth = mulAdd(foreignWeight, carry, growth);
        const fx = add(mulAdd(fx0, z0, driftF), mulAdd(fx2, z2, mul(fx4, normal(lane, 4))));
        v128.store(lane, add(add(fx, carry), growth), FOREIGN + GROWTH);
      }
      v128.store(lane, growth, GROWTH);
    }
  } while (lane);
}

const ADVANCE_BY_ECONOMIES: StaticArray<(operands: usize) => void> = [
  (operands) => advanceEconomies(operands, false),
  (operands) => advanceEconomies(operands, true),
];

/**
 * advance(hasForeign, which of its two rows takes x', the foreign rate's weight w in r^β,
 * for each economy (drift, b, duration, onNoise), the Cholesky factor's nine loadings).
 * The domestic growth is its drift − (1 − w)·∫x − w·∫y. The foreign one adds log(Q'/Q) to that,
 * which is its drift + ∫x − ∫y + σ̄·ΔZ3.
 */
export function advance(operands: usize): usize {
  draw();
  unchecked(ADVANCE_BY_ECONOMIES[integerAt(operands, 0)])(operands);
  return slotAt(operands, 20);
}
