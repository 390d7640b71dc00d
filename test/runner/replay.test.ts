import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { alignHistory } from "../../src/history/align-history.js";
import { windowFrom } from "../../src/history/windows.js";
import { replay } from "../../src/index.js";
import { meanPaths } from "../../src/model/mean-path.js";
import { readRows } from "../../src/store/arrow-reader.js";
import { PUBLISHED, skipWithoutPublishedFiles } from "../history/support.js";
import { scratch, succeed } from "../support/command.js";
import { inventedHistory } from "../support/invented-history.js";
import { oracle } from "../support/oracle.js";
import { both as bothEconomies, ECONOMIES, gridOf } from "../support/oracle-market.js";
import { BASELINE, DESK, scenarioOf } from "../support/scenarios.js";

const history = inventedHistory();
const STUDY = {
  ...BASELINE,
  swap: { maturity: 0.4, paymentsPerYear: 5, gamma: 0.5 },
  hedge: { rebalance: [1, 21] },
  simulation: { paths: 500 },
};

describe("a replay", () => {
  it("pays coupons compounded from the fixings, day by day", async () => {
    // One 73-day period, undiscounted until it pays: G = coupon, and X = G0 grown at SOFR.
    const set = {
      swap: { dates: [0, 0.2], fixedRate: 0.04, gamma: 1 },
      collateral: { currency: "domestic", spread: 0 },
    };
    const { windows } = await replay(STUDY, { ...history, set, to: "2024-03-29" });
    const growth = ({ observations }, start) => {
      const day = (date) => Date.parse(date) / 86_400_000;
      const end = day(start) + 73;
      const inside = observations.filter(({ date }) => date >= start && day(date) < end);
      return inside.reduce(
        (product, { date, value }, i) =>
          product *
          (1 + (value * ((inside[i + 1] ? day(inside[i + 1].date) : end) - day(date))) / 360),
        1,
      );
    };
    const daily = windows.filter(({ rebalanceSteps }) => rebalanceSteps === 1);
    expect([daily[0].start, daily.at(-1).start]).toEqual(["2024-01-01", "2024-01-16"]);
    for (const { start, H0 } of daily) {
      const { backtest } = windowFrom(scenarioOf(set, STUDY), alignHistory(history), start);
      const opening = [
        {
          time: 0,
          count: 0,
          x: [0, 0],
          rate: bothEconomies((e) => backtest.model[e].initialRate),
          integral: { domestic: 0, foreign: 0, basis: 0 },
          fx: 1,
        },
      ];
      const [sofr, estr] = [history.domestic, history.foreign].map((series) =>
        growth(series, start),
      );
      expect(H0).toBeCloseTo(
        oracle(backtest, opening, 1).steps[0].G * sofr - (sofr - estr - 0.2 * 0.04),
        13,
      );
    }
  });

  it.each([
    {},
    { "hedge.aim": "offset", "simulation.horizon": 0.399 },
    { ...DESK, "hedge.listed": 3, "hedge.band": 10 },
  ])("runs the oracle's ledger on each window: %j", async (set) => {
    const { windows } = await replay(STUDY, {
      ...history,
      set,
      from: "2024-02-01",
      to: "2024-07-05",
    });
    expect(windows).toHaveLength(2 * 7);
    for (const window of windows) {
      const { backtest, path } = windowFrom(
        scenarioOf(set, STUDY),
        alignHistory(history),
        window.start,
      );
      const mean = meanPaths(backtest.model);
      const states = gridOf(backtest).map((node, step) => ({
        ...node,
        x: ECONOMIES.map((economy) => path.rate[economy][step] - mean[economy].rate(node.time)),
        rate: bothEconomies((economy) => path.rate[economy][step]),
        integral: { ...bothEconomies((economy) => path.integral[economy][step]), basis: 0 },
        fx: path.fxSpot[step],
      }));
      expect(states[0].fx).toBe(
        history.fx.observations.find(({ date }) => date === window.start).value,
      );
      const expected = oracle(backtest, states, window.rebalanceSteps);
      expect(Math.abs(expected.steps[0].G)).toBeLessThan(1e-14 * backtest.swaps[0].notional);
      for (const hedge of ["H0", "Hd", "Hdf"]) {
        expect((window[hedge] - expected[hedge].error) / backtest.swaps[0].notional).toBeCloseTo(
          0,
          12,
        );
      }
    }
  });

  it("stores each window, gives no standard errors from so few, and says why", async () => {
    const out = scratch();
    const { summary, windows, warnings, simulated } = await replay(STUDY, {
      ...history,
      out,
      to: "2024-06-28",
    });
    expect(await readRows(join(out, "errors.arrow"))).toEqual(windows);
    expect(summary[2]).toMatchObject({
      paths: windows.length / 2,
      meanStdErr: null,
      varianceStdErr: null,
      varianceRatioStdErr: null,
    });
    expect(simulated[2].paths).toBe(500);
    for (const text of [warnings.join(), readFileSync(join(out, "report.html"), "utf8")]) {
      expect(text).toMatch(/marked by the model.*windows overlap/);
    }
  });

  it("ends at the horizon, and warns of further factors that it cannot see", async () => {
    const level = { moves: "domestic", meanReversion: 0.1, volatility: 0.01 };
    const set = { "simulation.horizon": "1W", "model.factors": { level } };
    const { windows, summary, warnings } = await replay(STUDY, {
      ...history,
      set,
      to: "2024-03-29",
    });
    expect(windows.at(-1).start).toBe("2024-03-22");
    expect(summary[0].meanStdErr).toBeGreaterThan(summary[0].stdDev / Math.sqrt(summary[0].paths));
    expect(warnings.join()).toMatch(/do not show the further factors \(level\).*--domestic-curves/);
  });

  it("needs a history as long as the trade, in the scenario's currencies", async () => {
    await expect(replay(BASELINE, history)).rejects.toThrow(
      /lasts 5 years, but the three series share only 2024-01-01 to/,
    );
    await expect(
      replay(STUDY, { ...history, domestic: history.foreign, foreign: history.domestic }),
    ).rejects.toThrow(/is USD, but the domestic fixings are in EUR/);
  });

  it("follows calibrate and run on the publishers' files", async (context) => {
    skipWithoutPublishedFiles(context);
    const names = {
      domestic: "nyfed_sofr.csv",
      foreign: "ecb_portal_estr.csv",
      fx: "ecb_eurofxref-hist.csv",
    };
    const files = Object.entries(names).flatMap(([role, name]) => [
      `--${role}`,
      join(PUBLISHED, name),
    ]);
    const scenario = join(scratch(), "usd-eur.yaml");
    await succeed("calibrate", ...files, "--out", scenario);
    const short = ["--set", "swap.maturity=3M", "--set", "simulation.paths=500", "--json"];
    await succeed("run", scenario, ...short, "--out", scratch());
    const { stdout } = await succeed(
      "replay",
      scenario,
      ...files,
      ...short,
      "--out",
      scratch(),
      "--from",
      "2022-01-01",
      "--to",
      "2022-09-30",
    );
    const [H0, Hd] = JSON.parse(stdout).summary;
    // SOFR rose by four points in 2022, so whoever held the payer swap unhedged gained much.
    expect(H0.mean).toBeGreaterThan(0.0005);
    expect(Hd.varianceRatio).toBeLessThan(0.01);
  });
});
