import { describe, expect, it } from "vitest";
import { BETAS, MATURITIES, TABLE_2, TABLE_3 } from "../../scripts/paper/printed.js";
import { cheapest, curve, loadScenario, price, sensitivity } from "../../src/index.js";
import { BASELINE } from "../support/scenarios.js";

/** The par rate with I3 alone multiplied by exp(−(1 − β)·σ̄·σ·ρ13·∫₀ᵀ n(u, T) du). */
function strayParRate({ periods }, beta) {
  let [floating, annuity] = [0, 0];
  for (const { start, end, I1, I3 } of periods) {
    const integral = (end - (1 - Math.exp(-3 * end)) / 3) / 3;
    const stray = I3 * Math.exp(-(1 - beta) * 0.075 * 0.012 * -0.25 * integral);
    floating += I1 - stray;
    annuity += (end - start) * stray;
  }
  return floating / annuity;
}

describe("one stray factor on I3 recovers the printed tables", () => {
  it("all 5 par rates of Table 2", async () => {
    const rows = price(await loadScenario("scenarios/paper/validation.yaml"));
    const rates = [0, 0.5, 1, 0.5, 1].map((beta, index) =>
      (100 * strayParRate(rows[index], beta)).toFixed(4),
    );
    expect(rates).toEqual(TABLE_2.map(({ parRate }) => parRate.toFixed(4)));
  });

  it("all 24 cells of Table 3", () => {
    const rate = (maturity, beta) =>
      strayParRate(
        price(BASELINE, { set: { "swap.maturity": maturity, "collateral.beta": beta } })[0],
        beta,
      );
    const cells = MATURITIES.map((T) =>
      BETAS.map((beta) => Number((1e4 * (rate(T, beta) - rate(T, 0))).toFixed(2))),
    );
    expect(cells).toEqual(TABLE_3);
  });
});

describe("the model itself", () => {
  it("shifts the par rate by under a tenth of a bp", () => {
    const shifts = curve(BASELINE, { betas: [1] }).map(({ shiftBp }) => shiftBp.toFixed(3));
    expect(shifts).toEqual(["0.058", "0.076", "0.082", "0.087", "0.089", "0.091"]);
  });

  it("has a shift driven by the domestic rate, and not at all by FX", async () => {
    const scenario = await loadScenario("scenarios/paper/collateral.yaml");
    const bars = sensitivity(scenario, { measure: "parRate", between: ["eur", "usd"] });
    expect(bars.slice(0, 4).map(({ key }) => key.replace("model.domestic.", ""))).toEqual([
      "meanReversion",
      "drift",
      "initialRate",
      "volatility",
    ]);
    expect(bars.filter(({ key }) => /fx/i.test(key)).map(({ down, up }) => [down, up])).toEqual(
      Array(4).fill([0, 0]),
    );
  });

  it("gives the drift adjustment of Lemma 4.1 (iv) a positive exponent", () => {
    // E[exp(−∫rf)] under the domestic measure, over the same under the foreign one.
    const bond = (drift) =>
      price(BASELINE, {
        set: { "swap.dates": [0, 5], "collateral.spread": 0, "model.foreign.drift": drift },
      })[0].periods[0].I3;
    expect(Math.log(bond(0.05799) / bond(0.05799 + 0.01 * 0.075 * 0.1))).toBeCloseTo(1.1667e-4, 8);
  });

  it("values the switch to fx-swapped EUR collateral at USD 24,129", () => {
    const set = {
      "model.foreign.drift": 0.057915,
      swap: { notional: 1e8, fixedRateOffset: 0.01 },
      cases: {
        usd: { collateral: { currency: "domestic", spread: 0 } },
        eur: { "collateral.convention": "fx-swapped" },
      },
    };
    expect(Math.round(cheapest(BASELINE, { set })[1].switchValue)).toBe(24_129);
  });
});
