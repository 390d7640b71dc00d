// The figures printed in section 6 of arXiv:2603.07863v1.

export const MATURITIES = [1, 2, 3, 5, 7, 10];
export const BETAS = [0.25, 0.5, 0.75, 1];

/** Table 2, in the order of scenarios/paper/validation.yaml. Par rates are in percent. */
export const TABLE_2 = [
  { parRate: 3.7, simulated: 4.506e-5, stdErr: 2.127e-5 },
  { parRate: 3.6984, simulated: 4.146e-5, stdErr: 2.768e-5 },
  { parRate: 3.704, simulated: 5.42e-5, stdErr: 2.615e-5 },
  { parRate: 3.6928, simulated: 4.265e-4, stdErr: 8.603e-5 },
  { parRate: 3.704, simulated: 1.834e-4, stdErr: 1.153e-4 },
];

/** Table 3: the par rate less that at β = 0, in bp, by maturity and then by β. */
export const TABLE_3 = [
  [0.19, 0.38, 0.57, 0.76],
  [0.37, 0.75, 1.12, 1.5],
  [0.55, 1.11, 1.67, 2.23],
  [0.91, 1.83, 2.75, 3.68],
  [1.26, 2.52, 3.8, 5.09],
  [1.75, 3.52, 5.32, 7.15],
];

/** The tornado's leading inputs, in order. */
export const DRIVERS = [
  "model.fx.volatility",
  "model.correlation.domesticFx",
  "model.domestic.volatility",
];

/** Var(Hd) / Var(H0) under weekly rebalancing. */
export const DOMESTIC_RATIO = 0.05;
