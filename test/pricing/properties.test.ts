import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { price } from "../../src/index.js";
import { evaluateExponent } from "../../src/model/exponent.js";
import { futuresPayoff, Pricer } from "../../src/pricing/payoff.js";
import { simulateMarket } from "../support/oracle-market.js";
import { between, randomMarket } from "../support/random-scenarios.js";
import { mean, outcomesOf, scenarioOf, SKEWED, variance } from "../support/scenarios.js";

const check = (property, numRuns = 100) => fc.assert(property, { seed: 2, numRuns });
const at = (set, state) => price(SKEWED, { set: { "swap.notional": 1, ...set }, state })[0];

describe("for random markets and swaps", () => {
  it("a swap at its par rate is worth nothing", () => {
    check(
      fc.property(randomMarket, (set) => {
        expect(Math.abs(at({ ...set, "swap.fixedRate": at(set).parRate }).value)).toBeLessThan(
          1e-13,
        );
      }),
    );
  });

  it("each period's futures offset the derivative of its value", () => {
    check(
      fc.property(randomMarket, between(0, 1.04), between(-0.02, 0.08), (set, time, rate) => {
        const state = {
          time,
          domesticRate: rate,
          foreignRate: 0.03 - rate,
          fxSpot: 1.3,
          domesticAccrued: 0.002,
          foreignAccrued: -0.001,
        };
        for (const [economy, phi, fx] of [
          ["domestic", "phiD", 1],
          ["foreign", "phiF", 1.3],
        ]) {
          const bumped = (by) =>
            at(set, { ...state, [`${economy}Rate`]: state[`${economy}Rate`] + by }).periods;
          const [down, middle, up] = [-1e-5, 0, 1e-5].map(bumped);
          middle.forEach((period, j) => {
            const slope = (key) => (up[j][key] - down[j][key]) / 2e-5;
            expect(period[`${economy}Exposure`]).toBeCloseTo(slope("value"), 8);
            // Differences of a far contract's rate keep few digits, which its position magnifies.
            const noise = 1e-8 + 1e-9 * Math.abs(period[phi]);
            expect(
              Math.abs(period[phi] * fx * slope(`${economy}FuturesRate`) - slope("value")),
            ).toBeLessThan(noise);
          });
        }
      }),
    );
  });

  it("values and errors are linear in the notional, and change sign with the side", () => {
    check(
      fc.property(randomMarket, between(1, 1e9), (market, notional) => {
        const set = { ...market, "simulation.stepsPerYear": 12, "hedge.rebalance": 2 };
        const unit = { ...set, "swap.notional": 1, "swap.side": "payer" };
        const scaled = { ...set, "swap.notional": notional, "swap.side": "receiver" };
        expect(at(scaled).value / notional).toBeCloseTo(-at(unit).value, 13);
        const [small, large] = [unit, scaled].map(
          (keys) => outcomesOf(scenarioOf(keys, SKEWED), 2)[0],
        );
        for (const hedge of ["H0", "Hd", "Hdf"]) {
          expect(large[hedge].error[1] / notional).toBeCloseTo(-small[hedge].error[1], 12);
        }
      }),
      30,
    );
  });

  it("both futures are martingales, the foreign one under the foreign measure", () => {
    const period = { start: 0.5, end: 1.5 };
    check(
      fc.property(randomMarket, (market) => {
        const set = {
          ...market,
          "swap.dates": [0.5, 1, 1.5],
          "simulation.stepsPerYear": 1,
          "model.fx.volatility": 0.5,
        };
        const scenario = scenarioOf(set, SKEWED);
        const { model } = scenario;
        const pricer = new Pricer(scenario);
        const paths = Array.from({ length: 2500 }, (_, path) => simulateMarket(scenario, path));
        for (const economy of ["domestic", "foreign"]) {
          const quote = (states, step) => {
            const { time, x, integral } = states[step];
            const exponent = pricer.exponent(futuresPayoff(period, economy), time);
            const accrued = step > 1 ? integral[economy] - states[1].integral[economy] : 0;
            return Math.exp(evaluateExponent(exponent, x) + accrued);
          };
          const density = ({ fx, integral, time }) =>
            economy === "domestic"
              ? 1
              : (fx / model.fx.spot) *
                Math.exp(integral.foreign - integral.domestic - model.fx.basis * time);
          for (const step of [1, 2, 3]) {
            const moves = paths.map(
              (states) => density(states[step]) * (quote(states, step) - quote(states, 0)),
            );
            expect(Math.abs(mean(moves))).toBeLessThan(
              4 * Math.sqrt(variance(moves) / moves.length) + 1e-14,
            );
          }
        }
      }),
      4,
    );
  });
});
