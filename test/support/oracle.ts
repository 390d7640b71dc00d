// The backtest of docs/model.md, written as plainly as possible: one path, every contract and every
// swap on its own, wealth grown step by step, Math.exp throughout. It shares the closed forms with
// the product, and nothing of the kernel or its tables.
import { integrateCurve } from "../../src/model/curve.js";
import { evaluateExponent } from "../../src/model/exponent.js";
import { shockCovariance } from "../../src/model/transition.js";
import { futuresExponent } from "../../src/pricing/futures.js";
import { legExponents } from "../../src/pricing/legs.js";
import { both, ECONOMIES, NEAR } from "./oracle-market.js";

const CONTRACT = 250_000;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** ∫ exp(−b·(u − t)) du over the part of [start, end] that lies after t. */
function loading(b, start, end, t) {
  const from = Math.max(start, t);
  if (end <= from) return 0;
  return b === 0 ? end - from : (Math.exp(-b * (from - t)) * -Math.expm1(-b * (end - from))) / b;
}

export function oracle(backtest, states, rebalanceSteps) {
  const { model, collateral, swaps, hedge } = backtest;
  const { beta } = collateral;
  const earnsForeign =
    collateral.currency === "foreign" && collateral.convention === "foreign-rate";
  const weight = { domestic: earnsForeign ? 1 - beta : 1, foreign: earnsForeign ? beta : 0 };
  const basis = collateral.currency === "foreign" && !earnsForeign ? model.fx.basis : 0;
  const periods = swaps.flatMap(({ dates, fixedRate, gamma, notional, side }) =>
    dates.slice(1).map((end, j) => {
      const size = side === "payer" ? notional : -notional;
      const fixed = 1 - gamma + (end - dates[j]) * fixedRate;
      return { start: dates[j], end, I1: size, I2: -gamma * size, I3: -fixed * size };
    }),
  );
  const startStates = new Map();
  const accrued = ({ start }, economy, state) => {
    if (start >= state.time - NEAR) return 0;
    if (!startStates.has(start))
      startStates.set(
        start,
        states.find(({ time }) => time > start - NEAR),
      );
    return state.integral[economy] - startStates.get(start).integral[economy];
  };
  const unpaid = (state) => periods.filter(({ end }) => end > state.time + NEAR);

  const legsOf = (believed, period, state) => {
    const exponents = legExponents({ model: believed, collateral }, period, state.time);
    const value = (leg, extra) =>
      period[leg] * Math.exp(evaluateExponent(exponents[leg], state.rate) + extra);
    const floating = {
      domestic: value("I1", accrued(period, "domestic", state)),
      foreign: value("I2", accrued(period, "foreign", state)),
    };
    return { floating, value: floating.domestic + floating.foreign + value("I3", 0) };
  };
  const quote = (believed, economy, contract, state) =>
    Math.exp(
      evaluateExponent(
        futuresExponent(believed, economy, contract, Math.min(state.time, contract.end)),
        state.rate,
      ) + accrued(contract, economy, state),
    );

  /** The true quote, kept on the state for the next step, hedge and frequency. */
  const marketQuote = (economy, contract, state) => {
    state.quotes ??= both(() => new Map());
    const known = state.quotes[economy].get(contract.end);
    if (known?.start === contract.start) return known.value;
    const value = quote(model, economy, contract, state);
    state.quotes[economy].set(contract.end, { start: contract.start, value });
    return value;
  };

  /** ΔF. A far contract's quotes cancel to noise, so its move is taken from the step's shocks. */
  const move = (economy, contract, before, after) => {
    const { meanReversion: b, volatility } = model[economy];
    const delta = contract.end - contract.start;
    const old = marketQuote(economy, contract, before);
    const k = loading(b, contract.start, contract.end, after.time);
    const hasStarted = contract.start < after.time - NEAR;
    if (hasStarted || k > 0.05 || !after.shock)
      return (marketQuote(economy, contract, after) - old) / delta;
    const dt = after.time - before.time;
    const index = economy === "domestic" ? 0 : 2;
    const quanto =
      economy === "foreign" ? volatility * model.fx.volatility * model.correlation.foreignFx : 0;
    const surprise = after.shock[economy][0] - quanto * loading(b, 0, dt, 0);
    return (
      (old * Math.expm1(k * surprise - (k * k * shockCovariance(model, dt)[index][index]) / 2)) /
      delta
    );
  };

  /** The exposure ∂V/∂r that each contract is to carry. */
  const allocate = (economy, foreignShare, state) => {
    const t = state.time;
    const b = both((each) => hedge.model[each].meanReversion);
    const carried = new Map();
    const assign = ({ start, end }, exposure) => {
      const key = `${start.toFixed(8)} ${end.toFixed(8)}`;
      carried.set(key, { start, end, exposure: (carried.get(key)?.exposure ?? 0) + exposure });
    };
    const front = Math.floor(4 * t + NEAR);
    const strip = Array.from({ length: hedge.listed }, (_, i) => ({
      start: (front + i) / 4,
      end: (front + i + 1) / 4,
    }));
    const [first, second] = strip.map(({ start, end }) => loading(b[economy], start, end, t));
    const carrier = strip[first > 4 * second ? 0 : 1];
    for (const period of unpaid(state)) {
      const { floating, value } = legsOf(hedge.model, period, state);
      const floats = (e, from, to) =>
        floating[e] * loading(b[e], Math.max(from, period.start), Math.min(to, period.end), t);
      const discounts = (e) => -weight[e] * loading(b[e], t, period.end, t) * value;
      const extra =
        discounts(economy) + foreignShare * (floats("foreign", 0, Infinity) + discounts("foreign"));
      if (hedge.futures === "matched") assign(period, floats(economy, 0, Infinity) + extra);
      else {
        for (const contract of strip)
          assign(contract, floats(economy, contract.start, contract.end));
        assign(carrier, floats(economy, strip.at(-1).end, Infinity) + extra);
      }
    }
    return carried;
  };

  const trade = (book, economy, foreignShare, state, isLast) => {
    const held = book.held[economy];
    const fx = economy === "foreign" ? state.fx : 1;
    const wanted = isLast ? new Map() : allocate(economy, foreignShare, state);
    for (const [key, position] of held)
      if (!wanted.has(key)) wanted.set(key, { ...position, exposure: 0 });
    const orders = [...wanted].map(([key, contract]) => {
      const k = loading(
        hedge.model[economy].meanReversion,
        contract.start,
        contract.end,
        state.time,
      );
      const perUnit =
        (fx * quote(hedge.model, economy, contract, state) * k) / (contract.end - contract.start);
      return { key, contract, perUnit, old: held.get(key)?.phi ?? 0 };
    });
    const unhedged = sum(
      orders.map(({ contract, perUnit, old }) => contract.exposure - old * perUnit),
    );
    if (!isLast && hedge.band > 0 && Math.abs(unhedged) * 1e-4 <= hedge.band) return;
    for (const { key, contract, perUnit, old } of orders) {
      const exact = contract.exposure / perUnit;
      const phi = hedge.wholeContracts ? Math.round(exact / CONTRACT) * CONTRACT : exact;
      const change = Math.abs(phi - old);
      const { halfSpreadBp, feePerContract } = hedge.costs[economy];
      const cost = fx * change * (halfSpreadBp * 1e-4 + feePerContract / CONTRACT);
      book.X -= cost;
      book.cost += cost;
      book.turnover += change / CONTRACT;
      book.trades += change > 1e-11 * Math.abs(phi) ? 1 : 0;
      book.largest = Math.max(book.largest, Math.abs(phi) / CONTRACT);
      held.set(key, { start: contract.start, end: contract.end, phi });
    }
  };

  const { domestic, foreign, correlation } = hedge.model;
  const borrows = hedge.domesticOnly === "minimum-variance" && domestic.volatility > 0;
  const share = borrows
    ? (correlation.domesticForeign * foreign.volatility) / domestic.volatility
    : 0;
  const valueAt = (state) => sum(unpaid(state).map((period) => legsOf(model, period, state).value));
  const open = (economies, foreignShare) => ({
    ...{ economies, foreignShare, X: valueAt(states[0]), held: both(() => new Map()) },
    ...{ cost: 0, turnover: 0, trades: 0, largest: 0 },
  });
  const books = { H0: open([], 0), Hd: open(["domestic"], share), Hdf: open(ECONOMIES, 0) };
  let paid = 0;

  const settle = (before, after) => {
    const spread = (curve) => integrateCurve(curve, before.time, after.time);
    const growth = Math.exp(
      sum(ECONOMIES.map((e) => weight[e] * (after.integral[e] - before.integral[e]))) +
        (1 - beta) * spread(collateral.fundingSpread) +
        beta * (spread(collateral.spread) + spread(basis)),
    );
    paid *= growth;
    for (const period of periods.filter(({ end }) => Math.abs(end - after.time) < NEAR)) {
      const [d, f] = ECONOMIES.map((economy) => Math.exp(accrued(period, economy, after)));
      paid += period.I1 * d + period.I2 * f + period.I3;
    }
    for (const book of Object.values(books)) {
      book.X *= growth;
      book.cost *= growth;
      for (const economy of book.economies) {
        for (const [key, position] of book.held[economy]) {
          book.X +=
            position.phi *
            (economy === "foreign" ? after.fx : 1) *
            move(economy, position, before, after);
          if (position.end < after.time + NEAR) book.held[economy].delete(key);
        }
      }
    }
  };

  const net = (book, economy) => sum([...book.held[economy].values()].map(({ phi }) => phi));
  const steps = states.map((state, index) => {
    if (index > 0) settle(states[index - 1], state);
    const isLast = index === states.length - 1;
    if (isLast || state.count % rebalanceSteps === 0) {
      for (const book of Object.values(books)) {
        for (const economy of book.economies)
          trade(book, economy, book.foreignShare, state, isLast);
      }
    }
    const paidSoFar = paid;
    return {
      ...{ time: state.time, rd: state.rate.domestic, rf: state.rate.foreign, Q: state.fx },
      get G() {
        return valueAt(state) + paidSoFar;
      },
      ...{ X_H0: books.H0.X, X_Hd: books.Hd.X, X_Hdf: books.Hdf.X },
      ...{
        phiD_Hd: net(books.Hd, "domestic"),
        phiD_Hdf: net(books.Hdf, "domestic"),
        phiF_Hdf: net(books.Hdf, "foreign"),
      },
    };
  });
  const outcome = (book) => ({ ...book, error: book.X - paid });
  return { steps, H0: outcome(books.H0), Hd: outcome(books.Hd), Hdf: outcome(books.Hdf) };
}
