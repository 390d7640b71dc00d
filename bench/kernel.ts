// What harder jobs cost on the kernel.
import { compile } from "../dist/compiler/outcomes.js";
import type { Overrides } from "../dist/scenario/overrides.js";
import { FACTOR_JOB } from "./jobs.js";
import { interleave, median, ratio, seconds, show } from "./measure.js";
import { scenarioOf, trial, TRIAL_PATH_STEPS } from "./trials.js";

const THIRTY_YEARS = { "swap.maturity": 30, "swap.paymentsPerYear": 4 };

export async function harderJobs(): Promise<void> {
  const longest = { maturity: 10, paymentsPerYear: 4, gamma: 1, notional: 1e8 };
  const swaps = Array.from({ length: 1000 }, (_, index) => ({
    ...longest,
    maturity: 10 - (index % 40) / 4,
    gamma: (index % 3) / 2,
    fixedRateOffset: (index % 7) / 1000,
    side: index % 3 ? "payer" : "receiver",
  }));
  const costed = {
    "swap.notional": 1e8,
    hedge: { futures: "quarterly", costs: { halfSpreadBp: 0.25 } },
  };
  const slow = { meanReversion: 0.1, drift: 0.003 };
  const ns = await interleave(7, {
    headline: trial(scenarioOf()),
    five: trial(scenarioOf({ "hedge.rebalance": [1, 5, 10, 21, 63] })),
    thirty: trial(scenarioOf(THIRTY_YEARS)),
    costed: trial(scenarioOf(costed)),
    slow: trial(scenarioOf({ "model.domestic": slow, "model.foreign": slow })),
    longest: trial(scenarioOf({ swap: longest })),
    book: trial(scenarioOf({ swaps })),
    paths: trial(scenarioOf(), 10 * TRIAL_PATH_STEPS),
    steps: trial(scenarioOf({ "simulation.stepsPerYear": 2520, "hedge.rebalance": 5 })),
  });
  show("headline job, per path-step", median(ns.headline), "ns");
  show("five frequencies, against the headline", ratio(ns.five, ns.headline), "×", { atMost: 3 });
  show("30Y quarterly swap, per path-step", ratio(ns.thirty, ns.headline), "×", { atMost: 4 });
  show("quarterly futures with costs, per path-step", ratio(ns.costed, ns.headline), "×", {
    atMost: 3,
  });
  show("mean reversion 0.1, per path-step", ratio(ns.slow, ns.headline), "×");
  show("book of 1,000 swaps, against its longest", ratio(ns.book, ns.longest), "×", { atMost: 2 });
  show("ten times the paths, per path-step", ratio(ns.paths, ns.headline), "×", { atMost: 1.2 });
  show("ten times the steps, per path-step", ratio(ns.steps, ns.headline), "×", { atMost: 1.2 });

  const [weekly, daily] = [5, 1].map((steps) =>
    scenarioOf({ ...THIRTY_YEARS, "hedge.rebalance": steps }),
  );
  const tables = await interleave(3, {
    weekly: () => seconds(() => compile(weekly!)),
    daily: () => seconds(() => compile(daily!)),
  });
  show("tables for the 30Y swap", median(tables.weekly), "s", { atMost: 1 });
  show("tables for the 30Y swap, rebalanced daily", median(tables.daily), "s");
}

export async function factors(): Promise<void> {
  const fiveMore = Object.fromEntries(
    ["domestic", "domestic", "foreign", "foreign", "basis"].map((moves, index) => [
      `model.factors.further${index}`,
      { moves, meanReversion: 0.3 + index / 5, volatility: 0.003, correlation: { fx: 0.1 } },
    ]),
  );
  const twiceAsLong = { "swap.maturity": 10, "hedge.listed": 40 };
  // Over one quarter no contract expires, so all that are listed are held throughout.
  const quarter = (set: Overrides): (() => Promise<number>) =>
    trial(scenarioOf({ ...set, "simulation.horizon": 0.25 }, FACTOR_JOB), TRIAL_PATH_STEPS / 10);
  const ns = await interleave(9, {
    headline: trial(scenarioOf()),
    job: trial(scenarioOf({}, FACTOR_JOB), TRIAL_PATH_STEPS / 4),
    small: quarter({}),
    factors: quarter(fiveMore),
    contracts: quarter(twiceAsLong),
    both: quarter({ ...fiveMore, ...twiceAsLong }),
  });
  show("factor job, per path-step", median(ns.job), "ns");
  show("factor job, against the headline", ratio(ns.job, ns.headline), "×", { atMost: 5 });
  show("10 factors against 5", ratio(ns.factors, ns.small), "×", { atMost: 2 });
  show("40 contracts a currency against 20", ratio(ns.contracts, ns.small), "×", { atMost: 2 });
  show("twice the factors and twice the contracts", ratio(ns.both, ns.small), "×", { atMost: 4 });
}
