import { hasCosts, type Hedge, type Schedule } from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import { pairedStdErr } from "../statistics/batches.js";
import { Z_95 } from "../statistics/figure.js";
import { type BatchRow, byRule, ruleKey } from "./batches.js";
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
  /** Its score less the best rule's. */
  readonly marginBp: number;
  /** On the two rules' shared paths. For results that have no batches it is an upper bound. */
  readonly marginBpStdErr: number | null;
  /** The best rule beats it by more than noise, at 95%. */
  readonly beaten: boolean;
}

/** With fewer, a standard error is too rough to tell two rules apart by. */
const FEWEST_PATHS = 30;

/** A rule before it has met the others. */
interface Candidate {
  readonly rule: FrontierRow;
  readonly paths: number;
  /** What each batch of paths makes of its score. */
  readonly batchScores: readonly number[] | undefined;
}

function scoreRule(
  row: SummaryRow,
  group: string,
  band: number,
  riskAversion: number,
): FrontierRow {
  const { scenario, hedge, rebalance, rebalanceSteps, meanCostStdErr } = row;
  const stdDevBp = row.stdDevBp!;
  const meanCostBp = inBp(row.meanCost, row);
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
    marginBp: 0,
    marginBpStdErr: null,
    beaten: false,
  };
}

/** Up to a constant, and to first order in the variance. */
function scoreBatches(row: SummaryRow, batches: BatchRow, riskAversion: number): number[] {
  const perVariance = row.stdDev ? riskAversion / (2 * row.stdDev) : 0;
  return batches.meanCosts.map((cost, batch) =>
    inBp(cost + perVariance * batches.variances[batch]!, row),
  );
}

function marginStdErr(one: Candidate, other: Candidate): number | null {
  const [own, theirs] = [one.rule.scoreBpStdErr, other.rule.scoreBpStdErr];
  if (own === null || theirs === null || one.paths < FEWEST_PATHS) return null;
  if (one === other) return 0;
  if (one.batchScores && other.batchScores) return pairedStdErr(one.batchScores, other.batchScores);
  return own + theirs;
}

/** From the cheapest rule to the dearest, each set against the best. */
function rank(candidates: readonly Candidate[]): FrontierRow[] {
  const scored = candidates.toSorted(
    (a, b) => a.rule.meanCostBp - b.rule.meanCostBp || a.rule.stdDevBp - b.rule.stdDevBp,
  );
  const best = scored.reduce((a, b) => (b.rule.scoreBp < a.rule.scoreBp ? b : a));
  let leastRisk = Infinity;
  return scored.map((candidate) => {
    const { rule } = candidate;
    const efficient = rule.stdDevBp < leastRisk;
    leastRisk = Math.min(leastRisk, rule.stdDevBp);
    const marginBp = rule.scoreBp - best.rule.scoreBp;
    const marginBpStdErr = marginStdErr(candidate, best);
    const beaten = marginBpStdErr !== null && marginBp > Z_95 * marginBpStdErr;
    return { ...rule, efficient, best: candidate === best, marginBp, marginBpStdErr, beaten };
  });
}

/**
 * Cost against risk for every rule, wherever trading has a price. Not hedging is a rule too.
 * One path shows no risk, and so has no rules.
 */
export function costRiskFrontier(
  scenarios: readonly Scenario[],
  summary: readonly SummaryRow[],
  riskAversion: number,
  batches: readonly BatchRow[] = [],
): FrontierRow[] {
  const batchesOf = byRule(batches);
  const rowsOf = new Map(
    groupBy(summary, (row) => row.scenario).map((rows) => [rows[0]!.scenario, rows]),
  );
  const withoutRule = ({ settings }: Scenario): string =>
    JSON.stringify({
      ...settings,
      hedge: { ...settings.hedge, band: undefined, rebalance: undefined },
    });

  return groupBy(
    scenarios.filter(
      ({ name, hedge }) => hasCosts(hedge) && rowsOf.get(name)![0]!.stdDevBp !== null,
    ),
    withoutRule,
  ).flatMap((group) => {
    const candidates = group.flatMap(({ name, hedge }, member) =>
      rowsOf
        .get(name)!
        .filter((row, index) => row.hedge !== "H0" || (member === 0 && index === 0))
        .map((row) => {
          const own = batchesOf.get(ruleKey(row));
          return {
            rule: scoreRule(row, group[0]!.name, hedge.band, riskAversion),
            paths: row.paths,
            batchScores: own && scoreBatches(row, own, riskAversion),
          };
        }),
    );
    return rank(candidates);
  });
}
