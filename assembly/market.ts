// The exact step of the market. Rates are carried as deviations x from their mean path,
// so the step has no drift: x' = decay·x + shock, and ∫x = duration·x + shock.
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
import { add, get, GROUP_BYTES, mul, mulAdd, put, unrolled } from "./vector";

const Z0 = ROWS_OFFSET;
const Z1 = Z0 + ROW_BYTES;
const Z2 = Z1 + ROW_BYTES;
const Z3 = Z2 + ROW_BYTES;
const Z4 = Z3 + ROW_BYTES;


@inline
function advanceEconomy(operands: usize, foreign: bool): void {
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
    for (let k: usize = 0; k < unrolled(4); k++) {
      const z0 = v128.load(lane, Z0 + k * VECTOR_BYTES);
      const z1 = v128.load(lane, Z1 + k * VECTOR_BYTES);
      let rateShock = mul(rate0, z0);
      let integralShock = mulAdd(integral0, z0, mul(integral1, z1));
      if (foreign) {
        const z2 = v128.load(lane, Z2 + k * VECTOR_BYTES);
        const z3 = v128.load(lane, Z3 + k * VECTOR_BYTES);
        rateShock = add(rateShock, mulAdd(rate1, z1, mul(rate2, z2)));
        integralShock = add(integralShock, mulAdd(integral2, z2, mul(integral3, z3)));
      }
      const x = get(rate + lane, k);
      const sofar = get(integral + lane, k);
      const overStep = mulAdd(duration, x, integralShock);
      put(nextRate + lane, k, mulAdd(decay, x, rateShock));
      put(stepIntegral + lane, k, overStep);
      put(integral + lane, k, add(sofar, overStep));
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

/** The last row of the Cholesky factor. The shock replaces the normal that only it needs. */
function shockFx(loadings: usize): void {
  const fx0 = realAt(loadings, 0);
  const fx1 = realAt(loadings, 1);
  const fx2 = realAt(loadings, 2);
  const fx3 = realAt(loadings, 3);
  const fx4 = realAt(loadings, 4);
  let lane: usize = 0;
  do {
    for (let k: usize = 0; k < unrolled(4); k++) {
      const at = k * VECTOR_BYTES;
      const domestic = mulAdd(fx0, v128.load(lane, Z0 + at), mul(fx1, v128.load(lane, Z1 + at)));
      const foreign = mulAdd(fx2, v128.load(lane, Z2 + at), mul(fx3, v128.load(lane, Z3 + at)));
      v128.store(lane, add(mulAdd(fx4, v128.load(lane, Z4 + at), domestic), foreign), Z4 + at);
    }
  } while ((lane += GROUP_BYTES) < liveBytes);
}

const ADVANCE_BY_ECONOMY: StaticArray<(operands: usize) => void> = [
  (operands) => advanceEconomy(operands, false),
  (operands) => {
    advanceEconomy(operands, true);
    shockFx(slotAt(operands, 14));
  },
];

/**
 * advance(foreign, rate, nextRate, stepIntegral, integral, decay, duration, then the loadings on
 * the normals of the rate's shock (3), of the integral's (4) and of the FX rate's (5)).
 * The domestic economy uses the first 1, 2 and none. The foreign one leaves σ̄·ΔZ3 in row 4.
 */
export function advance(operands: usize): usize {
  unchecked(ADVANCE_BY_ECONOMY[integerAt(operands, 0)])(operands);
  return slotAt(operands, 19);
}
