import { describe, expect, it } from "vitest";
import { price } from "../../src/index.js";
import { BASELINE, both, REFERENCE, SKEWED } from "../support/scenarios.js";

/** To 1e-10 of the notional, or of the figure where that is larger. */
function expectMet(actual, expected, notional) {
  expect(Math.abs(actual - expected)).toBeLessThan(1e-10 * Math.max(notional, Math.abs(expected)));
}

describe("closed forms meet the reference", () => {
  it.each(REFERENCE)("today: $name", ({ scenario, price: expected }) => {
    const [row] = price(scenario);
    expectMet(row.parRate, expected.parRate, 1);
    expectMet(row.value, expected.value, scenario.swap.notional);
  });

  it.each(REFERENCE.filter(({ atState }) => atState))(
    "at a later state: $name",
    ({ scenario, atState }) => {
      const [{ periods }] = price(scenario, { state: atState.state });
      expect(periods).toHaveLength(atState.periods.length);
      atState.periods.forEach((expected, index) => {
        for (const [key, value] of Object.entries(expected)) {
          expectMet(periods[index][key], value, /value|phi/.test(key) ? scenario.swap.notional : 1);
        }
      });
    },
  );
});

describe("edge cases of a price", () => {
  it("keeps (1 − β) of the value in the funding account", () => {
    const [{ value, phi0 }] = price(SKEWED, { state: { time: 2.5, fundingAccount: 1.25 } });
    expect(phi0).toBeCloseTo((0.4 * value) / 1.25, 6);
  });

  it("drops a period on its payment date, and has no par rate after the last", () => {
    expect(price(BASELINE, { state: { time: 4.5 } })[0].periods).toHaveLength(1);
    expect(price(BASELINE, { state: { time: 5 } })[0]).toMatchObject({ value: 0, parRate: null });
  });

  it("gives null for a position too large for a double, and still its exposure", () => {
    const set = { ...both("meanReversion", 50), "swap.maturity": 20, "swap.fixedRate": 0.1 };
    const last = price(BASELINE, { set })[0].periods.at(-1);
    expect(last.phiF).toBeNull();
    expect(last.foreignExposure).toBeCloseTo(-last.value / 50, 14);
    expect(last.phiD).toBeCloseTo((0.5 * last.I1) / (1 + 0.5 * last.domesticFuturesRate), 12);
  });

  it("does not guess what a running period has accrued", () => {
    expect(() => price(BASELINE, { state: { time: 2.4 } })).toThrow(/needs domesticAccrued/);
  });

  it("refuses one accrual for a book whose periods began on different dates", () => {
    const set = { swaps: [{ maturity: 2 }, { start: 0.1, maturity: 2.1 }] };
    expect(() => price(BASELINE, { set, state: { time: 0.3 } })).toThrow(
      /began on different dates/,
    );
  });
});
