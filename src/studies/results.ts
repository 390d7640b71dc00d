import type { Study } from "../scenario/study.js";
import type { BatchRow } from "./batches.js";
import { cautions } from "./cautions.js";
import { costRiskFrontier, type FrontierRow } from "./frontier.js";
import { groupBy } from "./labels.js";
import type { ProfileRow } from "./profile.js";
import { benchmarkRebalancing, type RebalancingRow } from "./rebalancing.js";
import type { SummaryRow } from "./summary.js";

/** What a backtest found. */
export interface Results {
  readonly summary: readonly SummaryRow[];
  readonly rebalancing: readonly RebalancingRow[];
  /** Empty unless trading has a price, and there is more than one path. */
  readonly frontier: readonly FrontierRow[];
  /** Under `output.profile`. */
  readonly profile?: readonly ProfileRow[];
  readonly warnings: readonly string[];
}

/** What is known of a run besides its summary. */
interface Context {
  readonly profile?: readonly ProfileRow[];
  readonly batches?: readonly BatchRow[];
  readonly isReplay?: boolean;
}

export function analyse(
  study: Study,
  summary: readonly SummaryRow[],
  { profile = [], batches = [], isReplay = false }: Context = {},
): Results {
  const { scenarios, report, warnings } = study;
  return {
    summary,
    rebalancing: benchmarkRebalancing(scenarios, summary, report.toleranceBp),
    frontier: costRiskFrontier(scenarios, summary, report.riskAversion, batches),
    ...(profile.length > 0 && { profile }),
    warnings: [
      ...warnings,
      ...cautions(
        scenarios,
        groupBy(summary, (row) => row.scenario),
        isReplay,
      ),
    ],
  };
}
