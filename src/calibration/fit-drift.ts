import type { CurvePiece } from "../model/curve.js";
import { driftPath } from "../model/mean-path.js";
import type { Economy, Model, RateModel } from "../model/model.js";
import { logFuturesGrowth } from "../pricing/futures.js";
import type { Reading } from "../readers/tables/reading.js";
import { type Contract, middleOf } from "./contracts.js";
import { solveLinear } from "./solve-linear.js";

/** In the rate of a contract: 1e-10 in its price. */
const REPRICING_TOLERANCE = 1e-12;
/** How far the expected rate may stray outside the quoted ones before that is worth a warning. */
const OVERSHOOT = 0.005;

/**
 * The piecewise constant drift under which the model reprices the contracts (Hull–White).
 *
 * A contract's log price is linear in the pieces, so one linear system gives them all. They break
 * at the contracts' middles: breaks at their ends would hand every kink on to all later contracts
 * as a saw-tooth. After the last contract, the drift holds the expected rate where it is.
 */
export function fitDrift(
  model: Model,
  economy: Economy,
  contracts: readonly Contract[],
  reading: Reading,
): CurvePiece[] {
  const horizon = Math.max(...contracts.map(({ end }) => end));
  const curveOf = (values: readonly number[]): CurvePiece[] =>
    contracts.map((contract, index) => ({
      until: index + 1 < contracts.length ? middleOf(contract) : horizon,
      value: values[index]!,
    }));
  const rateWith = (values: readonly number[]): RateModel => ({
    ...model[economy],
    drift: curveOf(values),
  });
  const shortfalls = (values: readonly number[]): number[] => {
    const trial = { ...model, [economy]: rateWith(values) };
    return contracts.map(
      (contract) => contract.logGrowth - logFuturesGrowth(trial, economy, contract),
    );
  };

  const units = contracts.map((_, piece) =>
    rateWith(contracts.map((_, at) => Number(at === piece))),
  );
  const slopes = contracts.map(({ start, end }) =>
    units.map((unit) => driftPath({ ...unit, initialRate: 0 }).integral(start, end)),
  );
  const values = solveLinear(slopes, shortfalls(contracts.map(() => 0)));

  const errors = shortfalls(values);
  const missed = contracts.find(
    ({ start, end }, index) =>
      !(Math.abs(errors[index]!) <= REPRICING_TOLERANCE * Math.max(end - start, 1 / 12)),
  );
  if (missed) {
    const remedy = "remove contracts whose periods others already cover";
    throw reading.error(`no drift reprices all the contracts; ${remedy}`, missed.line);
  }

  const fitted = rateWith(values);
  warnOfOvershoot(fitted, contracts, reading);
  const level = fitted.meanReversion * expectedRate(fitted, horizon);
  return [...curveOf(values), { until: Math.ceil(horizon) + 1, value: level }];
}

function expectedRate(rate: RateModel, time: number): number {
  return driftPath(rate).rate(time);
}

/** Twenty points a year: a stale quote of a contract about to expire asks for such a pace. */
const STEEPEST = 0.2;

function warnOfOvershoot(rate: RateModel, contracts: readonly Contract[], reading: Reading): void {
  const quotedRates = contracts.map(({ start, end, logGrowth }) => logGrowth / (end - start));
  const range = [rate.initialRate, ...quotedRates];
  const [lowest, highest] = [Math.min(...range) - OVERSHOOT, Math.max(...range) + OVERSHOOT];
  const strays = contracts
    .flatMap((contract) => [middleOf(contract), contract.end])
    .map((time) => ({ time, expected: expectedRate(rate, time) }))
    .filter(({ time, expected }) => {
      const pace = Math.abs(expected - rate.initialRate) / time;
      return expected < lowest || expected > highest || pace > STEEPEST;
    });
  if (strays.length === 0) return;

  // One wrong price bends the path on both sides of it, so the first bend need not be at the culprit.
  const gaps = quotedRates.map((quoted, at) => {
    const neighbours = [range[at]!, range[at + 2] ?? range[at - 1] ?? range[at]!];
    return Math.min(...neighbours.map((other) => Math.abs(quoted - other)));
  });
  const culprit = gaps.indexOf(Math.max(...gaps));
  const [implied, expected] = [quotedRates[culprit]!, strays[0]!.expected].map((each) =>
    (100 * each).toFixed(2),
  );
  reading.warn(
    `this contract implies ${implied}%, and repricing all of them takes the expected rate to ` +
      `${expected}%; check the quotes, and their date`,
    contracts[culprit]!.line,
  );
}
