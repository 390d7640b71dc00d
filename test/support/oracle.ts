// The backtest of docs/model.md, written as plainly as possible: one path, every contract and every
// swap on its own, wealth grown step by step, Math.exp throughout. It shares the closed forms with
// the product, and nothing of the kernel, the compiler or the allocations.
import { integrateCurve } from "../../src/model/curve.js";
import { evaluateExponent } from "../../src/model/exponent.js";
import { futuresPayoff, legPayoff, Pricer } from "../../src/pricing/payoff.js";
import { holdings, loading } from "./oracle-allocations.js";
import { both, dot, ECONOMIES, NEAR, sum } from "./oracle-market.js";

const CONTRACT = 250_000;

function periodsOf({ swaps, hedge }) {
  return swaps.flatMap(({ dates, booked, fixedRate, spread = 0, gamma, notional, side }) =>
    dates.slice(1).map((end, j) => {
      const size = (side === "payer") === (hedge.aim === "replicate") ? notional : -notional;
      const { payment = end, fraction = end - dates[j], grown = both(() => 1) } = booked?.[j] ?? {};
      const fixed =
        1 - gamma + fraction * fixedRate - (booked?.[j].floatingFraction ?? fraction) * spread;
      return {
        ...{ start: Math.max(dates[j], 0), end, payment },
        ...{ I1: size * grown.domestic, I2: -gamma * size * grown.foreign, I3: -fixed * size },
      };
    }),
  );
}

export function oracle(backtest, states, rebalanceSteps) {
  const { collateral, hedge, cycle } = backtest;
  const { beta } = collateral;
  const [truth, belief] = [backtest.model, hedge.model].map(
    (model) => new Pricer({ model, collateral }),
  );
  const rule = collateral.currency === "foreign" ? collateral.convention : "domestic";
  const foreign = rule === "foreign-rate" ? beta : 0;
  const weight = { domestic: 1 - foreign, foreign, basis: rule === "fx-swapped" ? beta : 0 };
  const periods = periodsOf(backtest);

  const stateAt = new Map();
  const integralAt = (time, economy) => {
    if (!stateAt.has(time))
      stateAt.set(
        time,
        states.find((state) => state.time > time - NEAR),
      );
    return stateAt.get(time).integral[economy];
  };
  const accrued = ({ start, end }, economy, { time, integral }) => {
    if (start >= time - NEAR) return 0;
    return (end < time ? integralAt(end, economy) : integral[economy]) - integralAt(start, economy);
  };
  const unpaid = (state) => periods.filter(({ payment }) => payment > state.time + NEAR);

  /** Whatever the model, its first factors are such that the rates are the true ones. */
  const priceOf = (pricer, payoff, state) => {
    const time = Math.min(state.time, payoff.payment);
    const gap = (economy) => truth.mean[economy].rate(time) - pricer.mean[economy].rate(time);
    const x = state.x.map(
      (value, i) => value + (i < 2 && pricer !== truth ? gap(ECONOMIES[i]) : 0),
    );
    const sofar = payoff.compounds ? accrued(payoff, payoff.compounds, state) : 0;
    return Math.exp(evaluateExponent(pricer.exponent(payoff, time), x) + sofar);
  };
  const valued = (pricer, state) =>
    unpaid(state).map((period) => {
      const [I1, I2, I3] = ["I1", "I2", "I3"].map(
        (leg) =>
          period[leg] &&
          period[leg] * priceOf(pricer, legPayoff(period, leg, pricer.discounting), state),
      );
      return { ...period, floating: { domestic: I1, foreign: I2 }, value: I1 + I2 + I3 };
    });
  const quote = (pricer, economy, contract, state) =>
    contract.grown * priceOf(pricer, futuresPayoff(contract, economy), state);

  /** The true quote, kept on the state for the next step, hedge and frequency. */
  const marketQuote = (economy, contract, state) => {
    state.quotes ??= both(() => new Map());
    const known = state.quotes[economy];
    if (!known.has(contract.key)) known.set(contract.key, quote(truth, economy, contract, state));
    return known.get(contract.key);
  };

  /** ΔF. A far contract's quotes cancel to noise, so its move is taken from the step's shocks. */
  const move = (economy, contract, before, after) => {
    const old = marketQuote(economy, contract, before);
    const k = truth.dynamics.factors.map(({ moves, meanReversion }) =>
      moves === economy ? loading(meanReversion, contract.start, contract.end, after.time) : 0,
    );
    if (contract.start < after.time - NEAR || Math.max(...k) > 0.05 || !after.shocks)
      return (marketQuote(economy, contract, after) - old) / contract.fraction;
    const { covariance, withFx } = after.law;
    const surprises = after.shocks.map(
      ([xi], i) => xi - (economy === "foreign" ? withFx[2 * i] : 0),
    );
    const between = (i, j) => covariance[2 * Math.max(i, j)][2 * Math.min(i, j)];
    const variance = sum(k.flatMap((a, i) => k.map((b, j) => a * b * between(i, j))));
    return (old * Math.expm1(dot(k, surprises) - variance / 2)) / contract.fraction;
  };

  const listed = (economy, t) => {
    const quarter = (_, i) => ({ start: i / 4, end: (i + 1) / 4 });
    const all =
      hedge.futures === "matched"
        ? periods
        : (cycle?.[economy] ?? Array.from({ length: Math.ceil(4 * t) + hedge.listed }, quarter));
    const byKey = new Map();
    for (const { start, end, fraction = end - start, grown = 1 } of all) {
      const key = `${start.toFixed(8)} ${end.toFixed(8)}`;
      if (end > t + NEAR) byKey.set(key, { key, start, end, fraction, grown });
    }
    return [...byKey.values()].slice(0, hedge.futures === "matched" ? Infinity : hedge.listed);
  };

  const trade = (book, economy, state, isLast) => {
    const held = book.held[economy];
    const t = state.time;
    const fx = economy === "foreign" ? state.fx : 1;
    const contracts = listed(economy, t);
    const { coversForeign } = book;
    const wanted = isLast
      ? contracts.map(() => 0)
      : holdings({
          hedge,
          economy,
          coversForeign,
          t,
          contracts,
          weight,
          periods: (state.believed ??= valued(belief, state)),
        });
    const fading = hedge.allocation === "short-rate" ? hedge.model[economy].meanReversion : 0;
    const orders = contracts.map((contract, j) => {
      const perPhi = (fx * quote(belief, economy, contract, state)) / contract.fraction;
      const perBp = 1e-4 * perPhi * loading(fading, contract.start, contract.end, t);
      return { contract, perBp, exact: wanted[j] / perPhi, old: held.get(contract.key)?.phi ?? 0 };
    });
    const unhedged = sum(orders.map(({ perBp, exact, old }) => (exact - old) * perBp));
    if (!isLast && hedge.band > 0 && Math.abs(unhedged) <= hedge.band) return;
    for (const { contract, exact, old } of orders) {
      const phi = hedge.wholeContracts ? Math.round(exact / CONTRACT) * CONTRACT : exact;
      const change = Math.abs(phi - old);
      const { halfSpreadBp, feePerContract } = hedge.costs[economy];
      const cost = fx * change * (halfSpreadBp * 1e-4 + feePerContract / CONTRACT);
      book.X -= cost;
      book.cost += cost;
      book.turnover += change / CONTRACT;
      book.trades += change > 1e-11 * Math.abs(phi) ? 1 : 0;
      book.largest = Math.max(book.largest, Math.abs(phi) / CONTRACT);
      if (phi === 0) held.delete(contract.key);
      else held.set(contract.key, { ...contract, phi });
    }
  };

  const valueAt = (state) => sum(valued(truth, state).map(({ value }) => value));
  const open = (economies, coversForeign) => ({
    ...{ economies, coversForeign, X: valueAt(states[0]), held: both(() => new Map()) },
    ...{ cost: 0, turnover: 0, trades: 0, largest: 0 },
  });
  const books = {
    H0: open([], false),
    Hd: open(["domestic"], hedge.domesticOnly === "minimum-variance"),
    Hdf: open(ECONOMIES, false),
  };
  let paid = 0;

  const settle = (before, after) => {
    const spread = (curve) => integrateCurve(curve, before.time, after.time);
    const growth = Math.exp(
      sum(Object.keys(weight).map((e) => weight[e] * (after.integral[e] - before.integral[e]))) +
        (1 - beta) * spread(collateral.fundingSpread) +
        beta * spread(collateral.spread),
    );
    paid *= growth;
    for (const period of periods.filter(({ payment }) => Math.abs(payment - after.time) < NEAR)) {
      const [d, f] = ECONOMIES.map((economy) => Math.exp(accrued(period, economy, after)));
      paid += period.I1 * d + period.I2 * f + period.I3;
    }
    for (const book of Object.values(books)) {
      book.X *= growth;
      book.cost *= growth;
      for (const economy of book.economies) {
        for (const [key, position] of book.held[economy]) {
          const fx = economy === "foreign" ? after.fx : 1;
          book.X += position.phi * fx * move(economy, position, before, after);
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
        for (const economy of book.economies) trade(book, economy, state, isLast);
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
  const outcome = (book) => ({ ...book, error: book.X - steps.at(-1).G });
  return { steps, H0: outcome(books.H0), Hd: outcome(books.Hd), Hdf: outcome(books.Hdf) };
}
