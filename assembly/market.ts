// The exact step of the market. Factors are deviations x from a mean path, so the step has no drift.
// With a factor's noise s = σ·ΔZ, and the part r of ∫x that s does not explain, its two shocks are
//
//   η = onNoise·s + r,  in ∫x = duration·x + η        ξ = s − b·η,  in x' = decay·x + ξ
//
// `normals` and `combine` can take any model's step. `advance` takes the paper's in one pass.
import {
  integerAt,
  liveBytes,
  realAt,
  ROW_BYTES,
  rowAt,
  ROWS_OFFSET,
  slotAt,
  VECTOR_BYTES,
} from "./layout";
import { draw, drawFurther, normal } from "./random";
import { add, mul, mulAdd, sub, unrolled } from "./vector";

/**
 * Each economy has six fixed rows: ξ, η, ∫x from time 0, the step's growth of log(discount),
 * and two that hold x in turn.
 */
const SHOCK = ROWS_OFFSET;
const INTEGRAL_SHOCK = SHOCK + ROW_BYTES;
const INTEGRAL = SHOCK + 2 * ROW_BYTES;
const GROWTH = SHOCK + 3 * ROW_BYTES;
const RATE = SHOCK + 4 * ROW_BYTES;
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
      const integralShockD = mulAdd(onNoiseD, noiseD, mul(residualD1, z1));
      const overStepD = mulAdd(durationD, x, integralShockD);
      v128.store(lane, sub(noiseD, mul(reversionD, integralShockD)), SHOCK);
      v128.store(lane, integralShockD, INTEGRAL_SHOCK);
      v128.store(lane, add(sofarD, overStepD), INTEGRAL);
      v128.store(lane + next, sub(add(x, noiseD), mul(reversionD, overStepD)), RATE);
      let growth = sub(driftD, overStepD);

      if (hasForeign) {
        const y = v128.load(lane + earlier, FOREIGN + RATE);
        const sofarF = v128.load(lane, FOREIGN + INTEGRAL);
        const z2 = normal(lane, 2);
        const noiseF = mulAdd(noiseF0, z0, mul(noiseF2, z2));
        const residualF = mulAdd(residualF1, z1, mul(residualF3, normal(lane, 3)));
        const integralShockF = mulAdd(onNoiseF, noiseF, residualF);
        v128.store(lane, sub(noiseF, mul(reversionF, integralShockF)), FOREIGN + SHOCK);
        v128.store(lane, integralShockF, FOREIGN + INTEGRAL_SHOCK);
        const overStepF = mulAdd(durationF, y, integralShockF);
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

/** normals(isFurther, five rows): the next five normals of a path's first stream, or of its second. */
export function normals(operands: usize): usize {
  if (integerAt(operands, 0)) drawFurther();
  else draw();
  const to0 = rowAt(operands, 1);
  const to1 = rowAt(operands, 2);
  const to2 = rowAt(operands, 3);
  const to3 = rowAt(operands, 4);
  const to4 = rowAt(operands, 5);
  let lane = liveBytes;
  do {
    lane -= VECTOR_BYTES;
    v128.store(to0 + lane, normal(lane, 0));
    v128.store(to1 + lane, normal(lane, 1));
    v128.store(to2 + lane, normal(lane, 2));
    v128.store(to3 + lane, normal(lane, 3));
    v128.store(to4 + lane, normal(lane, 4));
  } while (lane);
  return slotAt(operands, 6);
}
