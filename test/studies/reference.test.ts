import { describe, expect, it } from "vitest";
import { run } from "../../src/index.js";
import { REFERENCE } from "../support/scenarios.js";

describe("backtest variances are within 4 combined standard errors of the reference", () => {
  it.each(REFERENCE.filter(({ backtest }) => backtest))(
    "$name",
    async ({ name, scenario, backtest }) => {
      const set = { "simulation.paths": 16_384, output: { errors: false, tracedPaths: 0 } };
      const { summary } = await run(scenario, { set });
      for (const { hedge, rebalanceSteps, variance, varianceStdErr } of backtest.rows) {
        const row = summary.find(
          (each) => each.hedge === hedge && each.rebalanceSteps === rebalanceSteps,
        );
        const combined = Math.hypot(row.varianceStdErr, varianceStdErr);
        expect(
          Math.abs(row.variance - variance) / combined,
          `${hedge} ${rebalanceSteps}`,
        ).toBeLessThan(4);
        expect(
          row.varianceStdErr / varianceStdErr / Math.sqrt(backtest.paths / row.paths),
        ).toBeCloseTo(1, 0);
      }
      if (name !== "differential, fx-swapped, 3y") return;
      // Quoted from the paper's second version to two digits, from a simulation of unknown size.
      const errors = summary.filter(({ hedge }) => hedge === "Hdf").map(({ stdDevBp }) => stdDevBp);
      [0.26, 0.45, 0.9].forEach((quoted, index) =>
        expect(Math.abs(errors[index] / quoted - 1)).toBeLessThan(0.04),
      );
    },
  );
});
