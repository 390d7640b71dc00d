// The oracle's market: real rates, not deviations, stepped one path at a time.
import { keyFromSeed } from "../../src/compiler/tape/kernel.js";
import { cholesky } from "../../src/model/cholesky.js";
import { integrateCurve } from "../../src/model/curve.js";
import { dynamicsOf } from "../../src/model/dynamics.js";
import { meanPaths } from "../../src/model/mean-path.js";
import { transition } from "../../src/model/transition.js";
import { normalsOfPath } from "./generator.js";

export const NEAR = 1e-9;
export const ECONOMIES = ["domestic", "foreign"];
export const both = (valueOf) => ({ domestic: valueOf("domestic"), foreign: valueOf("foreign") });

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const dot = (a, b) => sum(a.map((value, index) => value * b[index]));

/** Each node has its time and, if it is one of the equal steps, their number. */
export function gridOf({ swaps, hedge, stepsPerYear, cycle, horizon = Infinity }) {
  const dates = swaps.flatMap(({ dates, booked = [] }) => [
    ...dates,
    ...booked.map(({ payment }) => payment),
  ]);
  const last = Math.min(Math.max(...dates), horizon);
  const nodes = [];
  for (let count = 0; count / stepsPerYear < last + NEAR; count++) {
    nodes.push({ time: count / stepsPerYear, count });
  }
  if (hedge.futures === "quarterly") {
    if (cycle) dates.push(...cycle.domestic.map(({ end }) => end));
    else for (let q = 0; q / 4 < last; q++) dates.push(q / 4);
  }
  for (const time of [...dates.filter((date) => date > 0 && date < last), last]) {
    if (nodes.every((node) => Math.abs(node.time - time) > NEAR)) nodes.push({ time });
  }
  return nodes.sort((a, b) => a.time - b.time);
}

/**
 * The normals drive, in Cholesky's order, σ·ΔZ = ξ + b·η and then η for each factor, with σ̄·ΔZ3
 * after the first two factors. Returns [ξ, η] by factor, and σ̄·ΔZ3.
 */
function shocksOf({ factors, fxVolatility }, { covariance, withFx, length }, z) {
  const lower = [...covariance, [...withFx, fxVolatility ** 2 * length]];
  const full = z.map((_, i) => z.map((_, j) => lower[i][j] ?? lower[j][i]));
  const unit = (index) => z.map((_, at) => Number(at === index));
  const drivers = factors
    .flatMap(({ meanReversion }, i) => [
      unit(2 * i).with(2 * i + 1, meanReversion),
      unit(2 * i + 1),
    ])
    .toSpliced(4, 0, unit(z.length - 1));
  const between = (a, b) =>
    dot(
      a,
      full.map((row) => dot(row, b)),
    );
  const moves = cholesky(drivers.map((a) => drivers.map((b) => between(a, b)))).map((row) =>
    dot(row, z),
  );
  const [fx] = moves.splice(4, 1);
  const byFactor = factors.map(({ meanReversion }, i) => [
    moves[2 * i] - meanReversion * moves[2 * i + 1],
    moves[2 * i + 1],
  ]);
  return [byFactor, fx];
}

/** The market at every node: factors, rates, their integrals from time 0, Q, and the step's shocks. */
export function simulateMarket(backtest, path) {
  const { model } = backtest;
  const dynamics = dynamicsOf(model);
  const mean = meanPaths(model);
  const total = (moves, values) =>
    sum(values.filter((_, i) => dynamics.factors[i].moves === moves));
  const [first, second] = [0, 1].map((each) =>
    normalsOfPath(keyFromSeed(backtest.seed), path, each),
  );
  const further = [];
  const [start, ...later] = gridOf(backtest);
  const states = [
    {
      ...start,
      x: dynamics.factors.map(() => 0),
      rate: both((e) => mean[e].rate(0)),
      integral: { domestic: 0, foreign: 0, basis: 0 },
      fx: model.fx.spot,
    },
  ];
  for (const node of later) {
    const now = states.at(-1);
    const law = transition(dynamics, node.time - now.time);
    while (further.length < 2 * model.factors.length) further.push(...second());
    const normals = [...first(), ...further.splice(0, 2 * model.factors.length)];
    const [shocks, fxShock] = shocksOf(dynamics, law, normals);
    const x = now.x.map((value, i) => law.decay[i] * value + shocks[i][0]);
    const overStep = now.x.map((value, i) => law.duration[i] * value + shocks[i][1]);
    const accrued = both((e) => mean[e].integral(now.time, node.time) + total(e, overStep));
    const basis = integrateCurve(model.fx.basis, now.time, node.time) + total("basis", overStep);
    const carry = basis - (model.fx.volatility ** 2 * law.length) / 2;
    states.push({
      ...node,
      x,
      rate: both((e) => mean[e].rate(node.time) + total(e, x)),
      integral: { ...both((e) => now.integral[e] + accrued[e]), basis: now.integral.basis + basis },
      fx: now.fx * Math.exp(accrued.domestic - accrued.foreign + carry + fxShock),
      law,
      shocks,
    });
  }
  return states;
}
