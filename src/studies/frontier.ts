import { hasCosts, type Hedge, type Schedule } from "../compiler/backtest.js";
import type { Scenario } from "../scenario/scenario.js";
import { groupBy } from "./labels.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "./summary.js";

/** One trading rule (a hedge, a frequency and a band) among those that hedge the same trade. */
export interface FrontierRow extends Schedule {
  /** The first of the scenarios that differ from this one in their band alone. */
  readonly group: string;
  readonly scenario: string;
  readonly hedge: Hedge;
  readonly band: number;
  readonly meanCostBp: number;
  readonly stdDevBp: number;
  readonly riskAversion: number;
  /** meanCostBp + riskAversion·stdDevBp. */
  readonly scoreBp: number;
  readonly scoreBpStdErr: number | null;
  /** No other rule of the group is both cheaper and safer. */
  readonly efficient: boolean;
  readonly best: boolean;
}

function scoreRule(
  row: SummaryRow,
  group: string,
  band: number,
  riskAversion: number,
): FrontierRow {
  const { scenario, hedge, rebalance, rebalanceSteps, meanCostStdErr } = row;
  const meanCostBp = inBp(row.meanCost, row);
  const stdDevBp = row.stdDevBp ?? 0;
  const riskStdErr = stdDevBpStdErr(row);
  return {
    group,
    scenario,
    hedge,
    rebalance,
    rebalanceSteps,
    band,
    meanCostBp,
    stdDevBp,
    riskAversion,
    scoreBp: meanCostBp + riskAversion * stdDevBp,
    scoreBpStdErr:
      riskStdErr === null || meanCostStdErr === null
        ? null
        : inBp(meanCostStdErr, row) + riskAversion * riskStdErr,
    efficient: false,
    best: false,
  };
}

/** Cost against risk for every rule, wherever trading has a price. Not hedging is a rule too. */
export function costRiskFrontier(
  scenarios: readonly Scenario[],
  summary: readonly SummaryRow[],
  riskAversion: number,
): FrontierRow[] {
  const rowsOf = new Map(
    groupBy(summary, (row) => row.scenario).map((rows) => [rows[0]!.scenario, rows]),
  );
  const withoutRule = ({ settings }: Scenario): string =>
    JSON.stringify({
      ...settings,
      hedge: { ...settings.hedge, band: undefined, rebalance: undefined },
    });

  return groupBy(
    scenarios.filter(({ hedge }) => hasCosts(hedge)),
    withoutRule,
  ).flatMap((group) => {
    const rules = group
      .flatMap(({ name, hedge }, member) =>
        rowsOf
          .get(name)!
          .filter((row, index) => row.hedge !== "H0" || (member === 0 && index === 0))
          .map((row) => scoreRule(row, group[0]!.name, hedge.band, riskAversion)),
      )
      .sort((a, b) => a.meanCostBp - b.meanCostBp || a.stdDevBp - b.stdDevBp);
    const best = rules.reduce((leader, rule) => (rule.scoreBp < leader.scoreBp ? rule : leader));
    let leastRisk = Infinity;
    return rules.map((rule) => {
      const efficient = rule.stdDevBp < leastRisk;
      leastRisk = Math.min(leastRisk, rule.stdDevBp);
      return { ...rule, efficient, best: rule === best };
    });
  });
}
