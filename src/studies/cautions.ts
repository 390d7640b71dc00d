import { CONTRACT_SIZE, hasCosts } from "../compiler/backtest.js";
import type { Scenario } from "../scenario/scenario.js";
import type { SummaryRow } from "./summary.js";

/** A swap needs about a quarter of its notional in φ for each quarter that it hedges. */
const UNREALISTIC_TIMES_NOTIONAL = 10;
/** A hedge that multiplies the variance of the one before it by more than this. */
const HARMFUL = 2;
const TOO_FEW_CONTRACTS = 5;
/** Beyond this kurtosis a few paths decide the variance, and its standard error is shaky too. */
const HEAVY_KURTOSIS = 100;
const MOST_SHOWN = 5;

function cautionsFor(scenario: Scenario, rows: readonly SummaryRow[]): string[] {
  const { hedge, targetError } = scenario;
  const { notional, paths } = rows[0]!;
  const cautions: string[] = [];
  const largest = Math.max(...rows.map(({ largestPosition }) => largestPosition ?? 0));
  const multiple = (largest * CONTRACT_SIZE) / notional;
  const hasFrictions = hasCosts(hedge) || hedge.wholeContracts;
  if (hedge.futures === "matched" && hasFrictions && multiple > UNREALISTIC_TIMES_NOTIONAL) {
    cautions.push(
      `matched futures need unrealistic positions, up to ${multiple.toPrecision(2)} times the ` +
        "notional, because far contracts barely move; hedge.futures: quarterly keeps them sane",
    );
  }
  const harmful = rows.find(
    (row, index) =>
      row.hedge !== "H0" && row.varianceRatio! > HARMFUL * rows[index - 1]!.varianceRatio!,
  );
  if (hedge.futures === "matched" && harmful) {
    cautions.push(
      `${harmful.hedge} (${harmful.rebalance}) adds risk. Matched futures can: a position in a far contract is huge, ` +
        "and the contract wakes up while it is held. Rebalance more often, or use hedge.futures: quarterly",
    );
  }
  if (hedge.wholeContracts && notional < TOO_FEW_CONTRACTS * 4 * CONTRACT_SIZE) {
    cautions.push(
      `whole contracts are too coarse for a notional of ${notional}: one hedges 1 million`,
    );
  }
  const worst = Math.max(
    ...rows.map((row) => (row.variance ? row.varianceStdErr! / row.variance : 0)),
  );
  if (targetError !== undefined && worst > targetError) {
    cautions.push(
      `stopped at the cap of ${paths} paths with a relative error of ${worst.toPrecision(2)}, ` +
        `short of the target ${targetError}; raise simulation.maxPaths`,
    );
  }
  if (worst * worst * paths > HEAVY_KURTOSIS && worst > 0.05) {
    cautions.push(
      "a few extreme paths dominate a variance, so its standard error is itself unreliable",
    );
  }
  return cautions;
}

/** What a reader should know before trusting these rows, given scenario by scenario. */
export function cautions(scenarios: readonly Scenario[], rows: readonly SummaryRow[][]): string[] {
  const all = scenarios.flatMap((scenario, index) =>
    cautionsFor(scenario, rows[index]!).map((caution) => `${scenario.name}: ${caution}`),
  );
  if (all.length <= MOST_SHOWN + 1) return all;
  return [
    ...all.slice(0, MOST_SHOWN),
    `and ${all.length - MOST_SHOWN} more warnings about results`,
  ];
}
