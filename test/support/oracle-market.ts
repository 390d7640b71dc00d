// The oracle's market: real rates, not deviations, stepped one path at a time.
import { keyFromSeed } from "../../src/compiler/tape/kernel.js";
import { cholesky } from "../../src/model/cholesky.js";
import { integrateCurve } from "../../src/model/curve.js";
import { transition } from "../../src/model/transition.js";
import { normalsOfPath } from "./generator.js";

export const NEAR = 1e-9;
export const ECONOMIES = ["domestic", "foreign"];
export const both = (valueOf) => ({ domestic: valueOf("domestic"), foreign: valueOf("foreign") });

/** Each node has its time and, if it is one of the equal steps, their number. */
export function gridOf({ swaps, hedge, stepsPerYear }) {
  const maturity = Math.max(...swaps.map((swap) => swap.dates.at(-1)));
  const nodes = [];
  for (let count = 0; count / stepsPerYear < maturity + NEAR; count++) {
    nodes.push({ time: count / stepsPerYear, count });
  }
  const dates = swaps.flatMap((swap) => swap.dates);
  if (hedge.futures === "quarterly") for (let q = 0; q / 4 < maturity; q++) dates.push(q / 4);
  for (const time of dates) {
    if (nodes.every((node) => Math.abs(node.time - time) > NEAR)) nodes.push({ time });
  }
  return nodes.sort((a, b) => a.time - b.time);
}

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);

/** The normals drive, in Cholesky's order, (σ·ΔZ1, ∫rd, σ̂·ΔZ2, ∫rf, σ̄·ΔZ3), where σ·ΔZ = Δr + b·∫r. */
function shocksOf(model, covariance, z) {
  const [bd, bf] = ECONOMIES.map((economy) => model[economy].meanReversion);
  const drivers = [
    [1, bd, 0, 0, 0],
    [0, 1, 0, 0, 0],
    [0, 0, 1, bf, 0],
    [0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1],
  ];
  const full = covariance.map((_, i) => z.map((_, j) => covariance[i][j] ?? covariance[j][i]));
  const between = (a, b) =>
    dot(
      a,
      full.map((row) => dot(row, b)),
    );
  const factor = cholesky(drivers.map((a) => drivers.map((b) => between(a, b))));
  const [noiseD, integralD, noiseF, integralF, fx] = factor.map((row) => dot(row, z));
  return [noiseD - bd * integralD, integralD, noiseF - bf * integralF, integralF, fx];
}

/** The market at every node: rates, their integrals from time 0, Q, and the step's surprises. */
export function simulateMarket(backtest, path) {
  const { model } = backtest;
  const normals = normalsOfPath(keyFromSeed(backtest.seed), path);
  const [first, ...later] = gridOf(backtest);
  const rate = both((economy) => model[economy].initialRate);
  const states = [{ ...first, rate, integral: both(() => 0), fx: model.fx.spot }];
  for (const node of later) {
    const now = states.at(-1);
    const law = transition(model, now.time, node.time);
    const shocks = shocksOf(model, law.covariance, normals());
    const shock = { domestic: shocks.slice(0, 2), foreign: shocks.slice(2, 4) };
    const accrued = both((e) => law[e].duration * now.rate[e] + law[e].integralDrift + shock[e][1]);
    const carry =
      integrateCurve(model.fx.basis, now.time, node.time) -
      (model.fx.volatility ** 2 * (node.time - now.time)) / 2;
    states.push({
      ...node,
      rate: both((e) => law[e].decay * now.rate[e] + law[e].rateDrift + shock[e][0]),
      integral: both((e) => now.integral[e] + accrued[e]),
      fx: now.fx * Math.exp(accrued.domestic - accrued.foreign + carry + shocks[4]),
      shock,
    });
  }
  return states;
}
