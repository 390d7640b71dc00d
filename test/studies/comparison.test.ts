import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { beforeAll, describe, expect, it } from "vitest";
import { compile } from "../../src/compiler/outcomes.js";
import { readResults, run } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { columnsFor } from "../../src/statistics/figure.js";
import { Pairing } from "../../src/statistics/pairing.js";
import { compare } from "../../src/store/compare.js";
import { batchRows } from "../../src/studies/batches.js";
import { costRiskFrontier } from "../../src/studies/frontier.js";
import { summarise } from "../../src/studies/summary.js";
import { expectCoverage, normals, totalsOf } from "../statistics/support.js";
import { scratch, succeed } from "../support/command.js";
import { BASELINE, DESK, mean, outcomesOf, variance } from "../support/scenarios.js";

const SMALL = { ...DESK, "swap.maturity": 1, "swap.gamma": 1, "simulation.stepsPerYear": 12 };

it("paired intervals cover a known difference of variances and of means", () => {
  const random = seedrandom.alea("pairs");
  const runs = Array.from({ length: 200 }, () => {
    const [x, y] = [normals(random, 1000), normals(random, 1000)];
    const a = x.map((each, path) => 2 + 1.01 * each + 0.1 * y[path]);
    const pairing = new Pairing();
    pairing.add(a.subarray(0, 300), x.subarray(0, 300));
    pairing.add(a.subarray(300), x.subarray(300));
    return columnsFor({ variance: pairing.varianceDifference(), mean: pairing.meanDifference() });
  });
  expectCoverage(runs, "variance", 1.01 ** 2 + 0.01 - 1);
  expectCoverage(runs, "mean", 2);
});

describe("compare", () => {
  const out = join(scratch(), "results");
  const document = {
    ...BASELINE,
    swap: { maturity: 1, gamma: 1, notional: 1e8 },
    hedge: {
      futures: "quarterly",
      listed: 4,
      costs: { halfSpreadBp: 0.25 },
      rebalance: ["monthly", "quarterly"],
    },
    simulation: { paths: 34_000, stepsPerYear: 12 },
    cases: {
      banded: { "hedge.band": 100, "simulation.paths": 3000 },
      base: {},
      reseeded: { "simulation.seed": 2 },
      finer: {
        "simulation.stepsPerYear": 252,
        "hedge.rebalance": ["monthly", "weekly"],
        "simulation.paths": 17_000,
      },
      longer: { "swap.maturity": 2, "simulation.paths": 600 },
      offGrid: { "swap.start": 0.3, "simulation.paths": 600 },
    },
  };
  const { scenarios } = readStudy(document);
  let results, comparison, warnings;
  beforeAll(async () => {
    results = await run(document, { out, workers: 1 });
    ({ comparison, warnings } = await compare(out, { baseline: "base" }));
  });
  const rowOf = (scenario) =>
    comparison.find(
      (row) => row.scenario === scenario && row.hedge === "Hdf" && row.rebalance === "monthly",
    );

  it.each([0, 2, 3])(
    "takes differences on the paths that both have, whatever their blocks",
    (index) => {
      const { name, paths, hedge } = scenarios[index];
      const monthly = hedge.rebalance.findIndex(({ rebalance }) => rebalance === "monthly");
      const own = outcomesOf(scenarios[index], paths)[monthly].Hdf.error;
      const theirs = outcomesOf(scenarios[1], paths)[0].Hdf.error;
      const row = rowOf(name);
      expect(row.paths).toBe(paths);
      expect(row.varianceDifference / (variance(own) - variance(theirs))).toBeCloseTo(1, 8);
      expect(row.baselineVariance / variance(theirs)).toBeCloseTo(1, 8);
      expect(row.meanDifference).toBeCloseTo(mean(own) - mean(theirs), 5);
      const [a, b] = [mean(own), mean(theirs)];
      const terms = own.map((each, path) => (each - a) ** 2 - (theirs[path] - b) ** 2);
      expect(row.varianceDifferenceStdErr / Math.sqrt(variance(terms) / paths)).toBeCloseTo(1, 2);
    },
  );

  it("gives the cost's difference an error that is near the one from its paths", () => {
    const [own, theirs] = [2, 1].map(
      (index) => outcomesOf(scenarios[index], 34_000)[0].Hdf.trading.cost,
    );
    const gaps = own.map((each, path) => each - theirs[path]);
    const row = rowOf("reseeded");
    expect(row.meanCostDifference).toBeCloseTo(mean(gaps), 6);
    // An error from 64 batches is itself uncertain by 9%.
    expect(
      Math.abs(row.meanCostDifferenceStdErr / Math.sqrt(variance(gaps) / 34_000) - 1),
    ).toBeLessThan(0.3);
  });

  it("says which scenarios do not share the paths, and why", () => {
    const shared = comparison.filter((row) => row.sharedPaths).map((row) => row.scenario);
    expect([...new Set(shared)]).toEqual(["banded", "longer"]);
    expect(warnings).toEqual(
      [
        /^reseeded.*seed differs/,
        /^finer.*another length/,
        /^finer.*left out at weekly/,
        /^offGrid.*other steps/,
      ].map((text) => expect.stringMatching(text)),
    );
  });

  it("prints the same from the command", async () => {
    const { stdout } = await succeed("compare", out, "--baseline", "base", "--json");
    expect(JSON.parse(stdout)).toEqual({ comparison, warnings });
  });

  it("leaves the frontier's verdicts the same when they are read back", async () => {
    expect((await readResults(out)).frontier).toEqual(results.frontier);
  });

  it("reads the results of the first release, and names what is missing", async () => {
    const old = join(scratch(), "old");
    cpSync("test/fixtures/format-1/run", old, { recursive: true });
    const [paper, desk] = (await readResults(old)).summary.filter(
      (row) => row.hedge === "Hdf" && row.rebalance === "never",
    );
    const last = (await compare(old)).comparison.at(-1);
    expect(last.varianceDifference / (desk.variance - paper.variance)).toBeCloseTo(1, 10);
    expect(last).toMatchObject({
      meanCostDifference: desk.meanCost,
      meanCostDifferenceStdErr: desk.meanCostStdErr,
    });
    await expect(compare(old, { baseline: "papr" })).rejects.toThrow(
      /must name a scenario.*"paper/,
    );
    rmSync(join(old, "errors.arrow"));
    await expect(compare(old)).rejects.toThrow(/has no errors.arrow/);
  });
});

it("the frontier's margins have the spread that their paired errors claim", () => {
  const set = {
    ...SMALL,
    "hedge.rebalance": 1,
    "sweep.hedge.band": [0, 30],
    "simulation.controlVariates": true,
  };
  const { scenarios } = readStudy(BASELINE, { set });
  const programs = scenarios.map((scenario) => compile(scenario));
  const margins = Array.from({ length: 200 }, (_, run) => {
    const all = scenarios.map((scenario, i) =>
      totalsOf(scenario, 512, { firstPath: 512 * run, program: programs[i] }),
    );
    const rowsBy = (rowsOf) => scenarios.flatMap((scenario, i) => rowsOf(scenario, all[i]));
    const rules = costRiskFrontier(scenarios, rowsBy(summarise), 1, rowsBy(batchRows));
    const [tight, loose] = [0, 30].map((band) =>
      rules.find((rule) => rule.hedge === "Hdf" && rule.band === band),
    );
    const next = tight.best ? loose : tight;
    expect(next.marginBpStdErr).toBeLessThan(next.scoreBpStdErr / 2);
    expect(next.beaten).toBe(next.marginBp > 1.96 * next.marginBpStdErr);
    return { gap: loose.scoreBp - tight.scoreBp, gapStdErr: next.marginBpStdErr };
  });
  expectCoverage(margins, "gap", mean(margins.map(({ gap }) => gap)));
});
