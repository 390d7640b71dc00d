// The allocations of docs/model.md, as plainly as possible. Each returns, for every listed contract,
// what its position must gain per unit of relative move in its 1 + δF.
import { solve } from "ml-matrix";
import { correlationOf } from "../../src/model/dynamics.js";
import { NEAR, sum } from "./oracle-market.js";

/** ∫ exp(−b·(u − t)) du over the part of [start, end] that lies after t. */
export function loading(b, start, end, t) {
  const from = Math.max(start, t);
  if (end <= from + NEAR) return 0;
  return b === 0 ? end - from : (Math.exp(-b * (from - t)) * -Math.expm1(-b * (end - from))) / b;
}

/** `periods` have their values; `weight` is each rate's in r^β. */
export function holdings({ hedge, economy, coversForeign, t, contracts, periods, weight }) {
  const { model } = hedge;
  /** ∂V/∂ε of some periods, for a rise ε·exp(−b·(u − t)) of a forward rate from `from` to `to`. */
  const exposure = (e, b, from = t, to = Infinity, some = periods) =>
    sum(
      some.map(
        ({ start, end, payment, floating, value }) =>
          floating[e] * loading(b, Math.max(from, start), Math.min(to, end), t) -
          weight[e] * value * loading(b, from, Math.min(to, payment), t),
      ),
    );
  const length = ({ start, end }) => loading(0, start, end, t);

  if (hedge.allocation === "strip") {
    return contracts.map((contract, j) => {
      const to = j + 1 < contracts.length ? contract.end : Infinity;
      return exposure(economy, 0, j === 0 ? t : contract.start, to) / length(contract);
    });
  }
  if (hedge.allocation === "stack") {
    return contracts.map((contract, j) =>
      j + 1 === hedge.contracts[0] ? exposure(economy, 0) / length(contract) : 0,
    );
  }
  if (hedge.allocation === "minimum-variance") {
    const all = ["domestic", "foreign"].map((name) => ({ ...model[name], name, moves: name }));
    all.push(...model.factors);
    const own = all.filter(({ moves }) => moves === economy);
    const risks = coversForeign ? all.filter(({ moves }) => moves !== "basis") : own;
    const places = hedge.contracts.slice(0, own.length);
    const ofBook = ({ moves, meanReversion }) => exposure(moves, meanReversion);
    const ofContracts = places.map((place) => ({ moves, meanReversion }) => {
      const { start, end } = contracts[place - 1];
      return moves === economy ? loading(meanReversion, start, end, t) : 0;
    });
    const covariance = (one, other) =>
      sum(
        risks.flatMap((f) =>
          risks.map(
            (g) =>
              one(f) *
              other(g) *
              f.volatility *
              g.volatility *
              correlationOf(model, f.name, g.name),
          ),
        ),
      );
    const solved = solve(
      ofContracts.map((one) => ofContracts.map((other) => covariance(one, other))),
      ofContracts.map((one) => [covariance(one, ofBook)]),
    ).to1DArray();
    const exact = solved.map((h) => (Math.abs(h) < 1e-11 * Math.hypot(...solved) ? 0 : h));
    return contracts.map((_, j) => exact[places.indexOf(j + 1)] ?? 0);
  }

  const b = model[economy].meanReversion;
  const { domestic, foreign, correlation } = model;
  const share =
    coversForeign && domestic.volatility > 0
      ? (correlation.domesticForeign * foreign.volatility) / domestic.volatility
      : 0;
  const whole = (some) =>
    exposure(economy, b, t, Infinity, some) +
    share * exposure("foreign", foreign.meanReversion, t, Infinity, some);
  const k = ({ start, end }) => loading(b, start, end, t);
  if (hedge.futures === "matched") {
    const isOn = (contract) => (period) =>
      Math.abs(period.start - contract.start) + Math.abs(period.end - contract.end) < NEAR;
    return contracts.map((contract) => whole(periods.filter(isOn(contract))) / k(contract));
  }
  const floats = (from, to) =>
    sum(
      periods.map(
        ({ start, end, floating }) =>
          floating[economy] * loading(b, Math.max(from, start), Math.min(to, end), t),
      ),
    );
  const withoutFloating = periods.map((period) => ({
    ...period,
    floating: { ...period.floating, [economy]: 0 },
  }));
  const rest = whole(withoutFloating) + floats(contracts.at(-1).end, Infinity);
  const carrier = k(contracts[0]) > 4 * k(contracts[1]) ? 0 : 1;
  return contracts.map(
    (contract, j) =>
      (floats(contract.start, contract.end) + (j === carrier ? rest : 0)) / k(contract),
  );
}
