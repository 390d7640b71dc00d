// A path of the kernel is written down as history, and replayed as if it had been traded.
import { describe, expect, test } from "vitest";
import { formatResults } from "../../src/cli/print-results.js";
import { fillHoles } from "../../src/history/fill-holes.js";
import { replayLedger } from "../../src/history/traded/ledger.js";
import { Marks } from "../../src/history/traded/marks.js";
import { evaluateExponent } from "../../src/model/exponent.js";
import { futuresPayoff, Pricer } from "../../src/pricing/payoff.js";
import { replay } from "../../src/runner/replay.js";
import { readStudy } from "../../src/scenario/study.js";
import { both, simulateMarket } from "../support/oracle-market.js";
import { DESK, outcomesOf, scenarioOf } from "../support/scenarios.js";
import { parQuotes, seriesOn } from "./invented-curves.js";
import { addDays, refusal } from "./support.js";

const HEDGES = ["H0", "Hd", "Hdf"];
const MARKET = {
  model: {
    domestic: { initialRate: 0.04, meanReversion: 0.1, longRunMean: 0.05, volatility: 0.015 },
    foreign: { initialRate: 0.02, meanReversion: 0.3, longRunMean: 0.03, volatility: 0.01 },
    fx: { spot: 1.1, volatility: 0.1 },
    correlation: { domesticForeign: 0.4, domesticFx: -0.3, foreignFx: 0.2 },
    factors: {
      slope: {
        moves: "domestic",
        meanReversion: 1.5,
        volatility: 0.02,
        correlation: { domestic: -0.6 },
      },
      twist: { moves: "foreign", meanReversion: 2, volatility: 0.01, correlation: { fx: 0.3 } },
    },
  },
  collateral: { currency: "foreign", beta: 0.7, spread: 0.002, fundingSpread: 0.004 },
  hedge: { rebalance: [1, 7] },
  simulation: { stepsPerYear: 365, paths: 64, seed: 1 },
};

/** The model's own prices on each day of its first path. */
function pathOf(backtest) {
  const pricer = new Pricer(backtest);
  const states = simulateMarket(backtest, 0);
  const dayOf = (time) => states[Math.round(365 * Math.max(time, 0))];
  const logPrice = (payoff, { time, x }) => evaluateExponent(pricer.exponent(payoff, time), x);
  const logGrowth = (economy, from, to) =>
    dayOf(to).integral[economy] - dayOf(from).integral[economy];
  return {
    states,
    logGrowth,
    logDiscount(economy, state, payment) {
      const bond = futuresPayoff({ start: payment, end: payment }, economy);
      return logPrice(
        { ...bond, compounds: undefined, discounting: { ...bond.discounting, [economy]: 1 } },
        state,
      );
    },
    price(economy, state, contract) {
      const accrued =
        contract.start < state.time ? logGrowth(economy, contract.start, state.time) : 0;
      const quote =
        contract.grown * Math.exp(accrued + logPrice(futuresPayoff(contract, economy), state));
      return 100 - (100 * (quote - 1)) / contract.fraction;
    },
  };
}

describe("on the model's exact curves, the ledger is the kernel's", () => {
  const inYears = (days) => days.map((day) => day / 365);
  const ends = inYears([-40, 15, 45, 136, 227, 318, 409]);
  const cycle = both(() =>
    ends.slice(1).map((end, at) => ({
      start: ends[at],
      end,
      fraction: ((end - ends[at]) * 365) / 360,
      grown: at === 0 ? 1.004 : 1,
    })),
  );
  const swap = { dates: inYears([0, 20, 110, 300]), gamma: 0.5, fixedRate: 0.02 };
  const desk = { ...DESK, "hedge.listed": 4 };
  const times = [...ends, ...swap.dates].sort((a, b) => a - b);

  test.each([
    ["a matched strip", {}, false],
    [
      "the paper's rule, to maturity",
      {
        "hedge.allocation": "short-rate",
        "swap.dates": inYears([5, 20, 45]),
        "simulation.horizon": 1,
      },
      false,
    ],
    ["a strip read off the curve", desk, false],
    [
      "a holder's strip with a band",
      { ...desk, "hedge.aim": "offset", "hedge.band": 60, "hedge.wholeContracts": true },
      true,
    ],
    [
      "a stack",
      {
        ...desk,
        "hedge.allocation": "stack",
        "collateral.convention": "fx-swapped",
        "model.fx.basis": 0.003,
      },
      true,
    ],
    [
      "minimum variance",
      { ...desk, "hedge.allocation": "minimum-variance", "hedge.domesticOnly": "minimum-variance" },
      true,
    ],
  ])("%s", (_, set, hasPrices) => {
    const backtest = {
      ...scenarioOf({ "simulation.horizon": 30 / 365, ...set }, { ...MARKET, swap }),
      cycle,
    };
    const { states, logGrowth, logDiscount, price } = pathOf(backtest);
    const forward = (economy, state) => {
      const pillars = [
        ...new Set([state.time, ...[...times, 5 / 365].filter((time) => time > state.time + 1e-9)]),
      ].sort((a, b) => a - b);
      return pillars.slice(1).map((time, at) => ({
        until: time - state.time,
        value:
          (logDiscount(economy, state, pillars[at]) - logDiscount(economy, state, time)) /
          (time - pillars[at]),
      }));
    };
    const days = states.map((state) => ({
      time: state.time,
      forward: both((economy) => forward(economy, state)),
      fx: state.fx,
      settlement: (economy, end) =>
        hasPrices
          ? price(
              economy,
              state,
              cycle[economy].find((each) => each.end === end),
            )
          : undefined,
    }));

    const { notional } = backtest.swaps[0];
    const replayed = replayLedger(backtest, { days, logGrowth }, new Marks(backtest));
    outcomesOf(backtest, 1).forEach((expected, schedule) => {
      for (const hedge of HEDGES) {
        const [{ error, trading }, kernel] = [replayed[schedule][hedge], expected[hedge]];
        expect(Math.abs(error[0] - kernel.error[0]) / notional).toBeLessThan(1e-12);
        expect(trading?.trades[0]).toBe(kernel.trading?.trades[0]);
        if (trading) expect(trading.turnover[0] / kernel.trading.turnover[0]).toBeCloseTo(1, 9);
      }
    });
  });
});

describe("on par rates and settlements that the model quotes", () => {
  const asOf = "2024-06-03";
  const document = { ...MARKET, asOf, swap: { maturity: "9M", paymentsPerYear: 4, gamma: 0.5 } };
  const set = { ...DESK, "hedge.listed": 3, "hedge.aim": "offset", "simulation.horizon": 21 / 365 };
  const scenario = scenarioOf(set, document);
  // The running contract's past is at today's rate, as a scenario without fixings takes it.
  const PAST = 80;
  const { states, logGrowth, logDiscount, price } = pathOf(scenario);
  const dates = Array.from({ length: PAST + states.length }, (_, day) => addDays(asOf, day - PAST));
  const fixing = (economy) => (at) => {
    const day = Math.min(at - PAST, states.length - 2);
    const { grown, start } = scenario.cycle[economy][0];
    return (
      360 *
      Math.expm1(
        day < 0 ? Math.log(grown) / (-365 * start) : logGrowth(economy, day / 365, (day + 1) / 365),
      )
    );
  };
  const daily = (quotesOn) => ({
    days: states.map((state, day) => ({
      date: dates[PAST + day],
      quotes: quotesOn(state, dates[PAST + day]),
    })),
  });
  const tenors = Array.from({ length: 21 }, (_, at) => `${2 * at + 2}W`);
  const curves = (economy, currency) =>
    daily((state, date) =>
      parQuotes(currency, date, tenors, (years) =>
        Math.exp(logDiscount(economy, state, state.time + years)),
      ),
    );
  const prices = (economy) =>
    daily((state) =>
      scenario.cycle[economy]
        .filter(({ end }) => end > state.time + 1e-9)
        .map((contract) => ({ contract: contract.name, price: price(economy, state, contract) })),
    );
  const history = {
    ...seriesOn(dates, {
      domestic: fixing("domestic"),
      foreign: fixing("foreign"),
      fx: (at) => states[Math.max(at - PAST, 0)].fx,
    }),
    domesticCurves: curves("domestic", "USD"),
    foreignCurves: curves("foreign", "EUR"),
    domesticPrices: prices("domestic"),
    foreignPrices: prices("foreign"),
    workers: 1,
  };
  const { domestic, domesticCurves, domesticPrices } = history;
  const plain = {
    ...set,
    "swap.gamma": 0,
    collateral: { currency: "domestic" },
    "simulation.horizon": 1 / 365,
    "hedge.rebalance": 1,
  };
  const alone = (options, more = {}) =>
    replay(document, {
      domestic,
      domesticCurves,
      workers: 1,
      ...options,
      set: { ...plain, ...more },
    });

  test("a replay has the kernel's errors, but for the curve between its fortnightly quotes", async () => {
    const { windows } = await replay(document, { ...history, set });
    expect(windows.map(({ start }) => start)).toEqual([asOf, asOf]);
    outcomesOf(scenario, 1).forEach((expected, schedule) => {
      for (const hedge of HEDGES) {
        // A slope of 5% a year puts ∫f off by at most 5% × (14/365)²/8, or 0.1 bp, between quotes.
        const inBp = (amount) => Math.abs(amount) / 1e4;
        expect(inBp(windows[schedule][hedge] - expected[hedge].error[0])).toBeLessThan(0.1);
      }
    });
  });

  test("a plain swap needs no foreign file, and futures read off the curve are declared", async () => {
    const { summary, simulated, warnings } = await alone({});
    expect(summary[1]).toMatchObject({
      hedge: "Hd",
      paths: 21,
      varianceRatioStdErr: expect.any(Number),
    });
    expect(simulated[1].paths).toBe(64);
    expect(warnings.join()).toContain("domestic futures are read off each day's curve");
  });

  test("a curve of futures says what it cannot show", async () => {
    const { warnings } = await alone(
      { domesticCurves: domesticPrices, domesticPrices },
      { "swap.maturity": "2Y" },
    );
    expect(warnings.join()).toMatch(
      /reaches \S+ years and the swaps 2.0.*values the swap on futures prices/,
    );
  });

  test("a profile that is asked for is declared missing", async () => {
    const { warnings } = await alone({}, { "output.profile": 1 });
    expect(warnings.join()).toContain("a replay keeps no profile");
  });

  test("curves are doubted beside another currency's fixings, and only there", async () => {
    const doubts = async (options) =>
      (await alone(options)).warnings.filter((warning) => warning.includes("shortest quote"));
    expect(await doubts({})).toEqual([]);
    // The two rates start at 4% and 2%.
    expect(await doubts({ domesticCurves: history.foreignCurves })).toEqual([
      expect.stringMatching(/typically (1\.[89]|2\.[012])\d points from the USD rate fixing/),
    ]);
  });

  test.each(["domesticCurves", "domesticPrices"])(
    "a spike in %s is named only if its date is used",
    async (key) => {
      const spikes = ["2024-06-04", "2024-06-12"].map((date) => ({
        date,
        description: `typo on ${date}`,
      }));
      const { warnings } = await alone({ [key]: { ...history[key], spikes }, from: "2024-06-10" });
      expect(warnings.join()).toMatch(/left out 1 quote over a point away .*: typo on 2024-06-12/);
      expect(warnings.join()).not.toContain("2024-06-04");
    },
  );

  const written = { start: "2024-06-05", maturity: "2025-03-05" };
  test.each([
    [/9M payer swap, notional/, {}],
    [/A payer swap to 2025-03-05, notional/, { swap: { ...written, notional: 1e8 } }],
    [/P&L after 8 days/, { "simulation.horizon": "2024-06-11" }],
    [
      /2 swaps that runs to 2025-03-05 or for up to 6M/,
      { swap: null, swaps: [written, { maturity: "6M" }] },
    ],
  ])("a replay names its trade as it was written: %s", async (words, more) => {
    const study = readStudy(document, { set: { ...plain, ...more } });
    expect(formatResults(study, await alone({}, more)).replace(/\s+/g, " ")).toMatch(words);
  });

  test("no window starts while the running contract is older than the fixings", async () => {
    const late = { ...domestic, observations: domestic.observations.slice(PAST) };
    const { windows, warnings } = await alone({ domestic: late });
    expect(windows[0].start).toBe("2024-06-19");
    expect(warnings.join()).toContain("runs until 2024-06-19 began before the fixings do");
  });

  test("a day that lacks a settlement is left out, and named", async () => {
    const days = domesticPrices.days.map(({ date, quotes }) => ({
      date,
      quotes: quotes.filter(({ contract }) => date !== "2024-06-05" || contract !== "SR3U24"),
    }));
    const { windows, warnings } = await alone({ domesticPrices: { days } });
    expect(windows.slice(0, 3).map(({ start }) => start)).toEqual([
      asOf,
      "2024-06-04",
      "2024-06-06",
    ]);
    expect(warnings.join()).toContain(
      "left out 1 day on which a listed contract has no price: 2024-06-05 (Sep24)",
    );
  });

  test.each([
    ["needs --foreign, --fx, --foreign-curves", {}, { "swap.gamma": 1 }],
    ["lower hedge.listed from 12", { domesticPrices }, { "hedge.listed": 12 }],
    ["use --set hedge.futures=quarterly", { domesticPrices }, { "hedge.futures": "matched" }],
    ["par rates go to --domestic-curves", { domesticPrices: domesticCurves }, {}],
    ["needs --domestic-curves", { domesticPrices, domesticCurves: undefined }, {}],
    ["runs to 2025-03-05 in its earliest window", {}, { swap: written, "simulation.horizon": 5 }],
    ["shorten simulation.horizon", {}, { "simulation.horizon": "3M" }],
    [
      "overnight fixings alone cannot value",
      { foreign: history.foreign, fx: history.fx, domesticCurves: undefined },
      {},
    ],
  ])("is refused with: %s", async (message, options, more) => {
    expect(await refusal(() => alone(options, more))).toContain(message);
  });
});

test("a missing quote moves as its neighbours did, and a day without most of them is dropped", () => {
  const day = (date, rates) => ({
    date,
    quotes: Object.entries(rates).map(([tenor, rate]) => ({ tenor, rate })),
  });
  const { days, filled, dropped } = fillHoles([
    day("2024-01-02", { "1Y": 0.05, "2Y": 0.04, "5Y": 0.03 }),
    day("2024-01-03", { "1Y": 0.051, "5Y": 0.035 }),
    day("2024-01-04", { "1Y": 0.05 }),
    day("2024-01-05", { "1Y": 0.05, "2Y": 0.04, "5Y": 0.03 }),
  ]);
  // A quarter of the way from +10 bp to +50 bp.
  expect(days[1].quotes).toContainEqual({ tenor: "2Y", rate: 0.042 });
  expect({ filled, dropped }).toEqual({ filled: ["2Y on 2024-01-03"], dropped: ["2024-01-04"] });
});
