import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { validate } from "../../src/runner/validate.js";
import { readStudy } from "../../src/scenario/study.js";
import { errorLogVariance, payoffLogVariance } from "../../src/studies/log-variance.js";
import { overflowError } from "../../src/studies/overflow.js";
import { analyse } from "../../src/studies/results.js";
import { summarise } from "../../src/studies/summary.js";
import { totalsOf } from "../statistics/support.js";
import { BASELINE, both, DESK, scenarioOf } from "../support/scenarios.js";

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/misleading/${name}.json`, "utf8"));

function resultsOf(document, set = {}) {
  const study = readStudy({ name: "it", ...document }, { set });
  return analyse(
    study,
    study.scenarios.flatMap((each) => summarise(each, totalsOf(each, each.paths))),
  );
}
const warningsOf = (document, set) => resultsOf(document, set).warnings;
const only = (pattern) => [expect.stringMatching(pattern)];
const SMALL = { "simulation.paths": 1000, "simulation.stepsPerYear": 12, "hedge.rebalance": 1 };

describe("too few paths", () => {
  it("are told how many a tail needs, and its figures get no standard error", () => {
    const { warnings, summary } = resultsOf(fixture("ten-paths"));
    expect(warnings).toEqual(only(/from 10 paths: a 99% tail needs at least 500 paths/));
    expect(summary[0]).toMatchObject({ valueAtRisk99StdErr: null, aim: "replicate" });
    expect(warningsOf(fixture("ten-paths"), { "simulation.paths": 500 })).toEqual([]);
  });

  it("are mentioned once for a whole sweep", () => {
    const set = { "sweep.swap.maturity": [1, 2, 3] };
    expect(warningsOf(fixture("ten-paths"), set)).toEqual(only(/^every scenario: VaR/));
  });

  it("recommend no rule if there is only one", () => {
    const { frontier } = resultsOf(BASELINE, { ...DESK, ...SMALL, "simulation.paths": 1 });
    expect(frontier).toEqual([]);
  });

  it("tell no two rules apart if there are only a few", () => {
    const { frontier } = resultsOf(BASELINE, { ...DESK, ...SMALL, "simulation.paths": 3 });
    expect(frontier.map(({ beaten }) => beaten)).toEqual([false, false, false]);
  });
});

describe("heavy tails", () => {
  /** Var ∫r over T years of one Vasicek factor. */
  const vasicek = (b, sigma, T) =>
    (sigma / b) ** 2 *
    (T - (2 * (1 - Math.exp(-b * T))) / b + (1 - Math.exp(-2 * b * T)) / (2 * b));

  it("are measured by the variance of the integrated rate", () => {
    const scenario = scenarioOf({}, fixture("heavy-tail"));
    expect(errorLogVariance(scenario)).toBeCloseTo(vasicek(0.03, 0.012, 30), 10);
    const noReversion = scenarioOf({}, fixture("heavy-tail-validate"));
    expect(payoffLogVariance(noReversion)).toBeCloseTo((0.012 ** 2 * 70 ** 3) / 3, 8);
  });

  it("are found whatever the sample happens to show", () => {
    for (const seed of [122, 1, 2]) {
      const warnings = warningsOf(fixture("heavy-tail"), { "simulation.seed": seed });
      expect(warnings).toEqual(only(/too heavy for 2,000 paths.*about \d{3},000 paths/));
    }
  });

  it("are found in a further factor, and not within a short horizon", () => {
    const level = { moves: "domestic", meanReversion: 0.03, volatility: 0.012 };
    const set = { "model.domestic.volatility": 0, "model.factors.level": level };
    expect(warningsOf(fixture("heavy-tail"), set)).toContainEqual(only(/variance of 0.70/)[0]);
    expect(
      warningsOf(fixture("heavy-tail"), {
        "simulation.horizon": 1,
        "model.domestic.meanReversion": 0.1,
      }),
    ).toEqual([]);
  });

  it("are told by validate too", async () => {
    const [heavy] = await validate(fixture("heavy-tail-validate"));
    expect(heavy.warning).toMatch(/too heavy for 4,000 paths.*No run has enough/);
    const [light] = await validate(BASELINE, { set: { "simulation.paths": 100 } });
    expect(light.warning).toBeNull();
  });
});

describe("a hedge that adds risk", () => {
  it("is put down to legs that offset, where they do", () => {
    const warnings = warningsOf(fixture("offsetting-legs"));
    expect(warnings).toEqual(only(/Hd \(daily\) adds risk.*legs offset.*exposes the other/));
    expect(warnings[0]).not.toMatch(/far/);
  });

  it("is put down to stale positions, where a finer frequency helps", () => {
    expect(warningsOf(fixture("minimum-variance"))).toEqual(
      only(/Hd \(quarterly\) adds risk: it leaves 20.8 bp, against 14.9 bp.*monthly does lower/),
    );
  });

  it("is put down to the hedger's model, where that is wrong", () => {
    const set = {
      ...SMALL,
      "hedge.futures": "quarterly",
      "hedge.listed": 2,
      "hedge.model.domestic": { meanReversion: 0, drift: 0 },
    };
    expect(warningsOf(BASELINE, set)).toEqual(only(/Hd .* adds risk.*come from hedge.model/));
  });

  it("is not seen in the baseline, nor in a hedge that does nothing", () => {
    expect(warningsOf(BASELINE, { "simulation.paths": 500 })).toEqual([]);
    expect(warningsOf(BASELINE, { ...SMALL, ...DESK, "hedge.band": 1e9 })).toEqual([]);
  });
});

it.each([
  [{ "swap.notional": 1e200 }, /its notional/],
  [
    {
      ...both("volatility", 0.9),
      "swap.maturity": 10,
      ...both("meanReversion", 0),
      "swap.fixedRate": 0.03,
    },
    /so volatile/,
  ],
  [{ "model.domestic.drift": 300, "swap.fixedRate": 0.03 }, /mean rates compound/],
  [{ "hedge.costs.feePerContract": 1e150 }, /trading cost/],
  [{ ...both("meanReversion", 40), "hedge.rebalance": "never" }, /far matched futures/],
])("an overflow under %o is put down to %s", (set, cause) => {
  expect(overflowError(scenarioOf(set)).message).toMatch(cause);
  const listed = scenarioOf({ ...set, "hedge.futures": "quarterly" });
  expect(overflowError(listed).message).not.toMatch(/futures/);
});

it("a stack draws a warning on the running contract, and none on the second", () => {
  const stack = { "hedge.futures": "quarterly", "hedge.allocation": "stack", "hedge.rebalance": 1 };
  const set = { ...stack, "swap.maturity": 1, "simulation.paths": 8 };
  const about = (place) =>
    warningsOf(BASELINE, { ...set, "hedge.contracts": place }).filter((text) =>
      /call for/.test(text),
    );
  expect(about(1)).toEqual(only(/about to expire/));
  expect(about(2)).toEqual([]);
});
