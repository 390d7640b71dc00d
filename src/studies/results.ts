import type { Study } from "../scenario/study.js";
import { cautions } from "./cautions.js";
import { costRiskFrontier, type FrontierRow } from "./frontier.js";
import { groupBy } from "./labels.js";
import { benchmarkRebalancing, type RebalancingRow } from "./rebalancing.js";
import type { SummaryRow } from "./summary.js";

/** What a backtest found. All but `summary` follows from it and from the scenario. */
export interface Results {
  readonly summary: readonly SummaryRow[];
  readonly rebalancing: readonly RebalancingRow[];
  /** Empty unless trading has a price. */
  readonly frontier: readonly FrontierRow[];
  readonly warnings: readonly string[];
}

export function analyse(study: Study, summary: readonly SummaryRow[]): Results {
  const { scenarios, report, warnings } = study;
  return {
    summary,
    rebalancing: benchmarkRebalancing(scenarios, summary, report.toleranceBp),
    frontier: costRiskFrontier(scenarios, summary, report.riskAversion),
    warnings: [
      ...warnings,
      ...cautions(
        scenarios,
        groupBy(summary, (row) => row.scenario),
      ),
    ],
  };
}
