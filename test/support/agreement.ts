import { expect } from "vitest";
import { grossNotional } from "../../src/pricing/swap.js";
import { oracle } from "./oracle.js";
import { simulateMarket } from "./oracle-market.js";
import { outcomesOf } from "./scenarios.js";

/** Of the notional, or of the figure itself where that is larger. */
export const AGREEMENT = 1e-12;
/** Counts of contracts come from positions that nearly cancel, so they keep fewer digits. */
const TRADING_AGREEMENT = 1e-9;

/** Where wealth grows to thousands of times the notional, rounding is relative to that wealth. */
const AGREEMENT_OF_WEALTH = 2e-12;

export function expectAgreement(scenario, paths, ofWealth = false) {
  const tolerance = ofWealth ? AGREEMENT_OF_WEALTH : AGREEMENT;
  const notional = grossNotional(scenario.swaps);
  let worst = 0;
  for (const path of paths) {
    const outcomes = outcomesOf(scenario, 64, path - (path % 64));
    const states = simulateMarket(scenario, path);
    scenario.hedge.rebalance.forEach(({ rebalanceSteps }, schedule) => {
      const expected = oracle(scenario, states, rebalanceSteps);
      const wealth = Math.max(
        notional,
        ...[expected.H0, expected.Hd, expected.Hdf].map(({ X }) => Math.abs(X)),
      );
      for (const hedge of ["H0", "Hd", "Hdf"]) {
        const { error, trading } = outcomes[schedule][hedge];
        const gap = (values, value, scale) =>
          Math.abs(values[path % 64] - value) / Math.max(scale, Math.abs(value));
        const where = `${hedge}, every ${rebalanceSteps}, path ${path}`;
        worst = Math.max(worst, gap(error, expected[hedge].error, ofWealth ? wealth : notional));
        expect(worst, where).toBeLessThan(tolerance);
        if (!trading) continue;
        const largest = error.map((_, lane) =>
          Math.max(...trading.largestPositions.map((row) => row[lane])),
        );
        expect(gap(trading.cost, expected[hedge].cost, notional), where).toBeLessThan(tolerance);
        expect(gap(trading.turnover, expected[hedge].turnover, 1e-3), where).toBeLessThan(
          TRADING_AGREEMENT,
        );
        expect(gap(largest, expected[hedge].largest, 1e-3), where).toBeLessThan(TRADING_AGREEMENT);
        expect(trading.trades[path % 64], where).toBe(expected[hedge].trades);
      }
    });
  }
}
