// The exact step of the market. Rates are carried as deviations x from their mean path,
// so the step has no drift: x' = decay·x + shock, and ∫x = duration·x + shock.
import { integerAt, realAt, ROW_BYTES, rowAt, ROWS_OFFSET, slotAt, VECTOR_BYTES } from "./layout";
import { add, mul, mulAdd } from "./vector";


@inline
function normal(lane: usize, index: usize): v128 {
  return v128.load(lane + index * ROW_BYTES, ROWS_OFFSET);
}


@inline
function advanceWith(operands: usize, foreign: bool): void {
  const rate = rowAt(operands, 1);
  const nextRate = rowAt(operands, 2);
  const stepIntegral = rowAt(operands, 3);
  const integral = rowAt(operands, 4);
  const decay = realAt(operands, 5);
  const duration = realAt(operands, 6);
  const rate0 = realAt(operands, 7);
  const rate1 = realAt(operands, 8);
  const rate2 = realAt(operands, 9);
  const integral0 = realAt(operands, 10);
  const integral1 = realAt(operands, 11);
  const integral2 = realAt(operands, 12);
  const integral3 = realAt(operands, 13);
  let lane: usize = 0;
  do {
    const z0 = normal(lane, 0);
    const z1 = normal(lane, 1);
    let rateShock = mul(rate0, z0);
    let integralShock = mulAdd(integral0, z0, mul(integral1, z1));
    if (foreign) {
      const z2 = normal(lane, 2);
      rateShock = add(rateShock, mulAdd(rate1, z1, mul(rate2, z2)));
      integralShock = add(integralShock, mulAdd(integral2, z2, mul(integral3, normal(lane, 3))));
    }
    const x = v128.load(rate + lane);
    const overStep = mulAdd(duration, x, integralShock);
    v128.store(nextRate + lane, mulAdd(decay, x, rateShock));
    v128.store(stepIntegral + lane, overStep);
    v128.store(integral + lane, add(v128.load(integral + lane), overStep));
  } while ((lane += VECTOR_BYTES) < ROW_BYTES);
}

/**
 * advance(foreign, rate, nextRate, stepIntegral, integral, decay, duration, 3 loadings of the
 * rate's shock on the normals, 4 of the integral's). The domestic rate uses only the first 1 and 2.
 */
export function advance(operands: usize): usize {
  if (integerAt(operands, 0)) advanceWith(operands, true);
  else advanceWith(operands, false);
  return slotAt(operands, 14);
}
