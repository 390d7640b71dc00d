import { type Hedge, HEDGES } from "../hedging/rules.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import type { FrontierRow } from "../studies/frontier.js";
import { groupBy } from "../studies/labels.js";
import type { ProfileRow } from "../studies/profile.js";
import type { RebalancingRow } from "../studies/rebalancing.js";
import type { Results } from "../studies/results.js";
import type { SummaryRow } from "../studies/summary.js";

/** The summary's rows for one frequency. */
export type Hedges = Readonly<Record<Hedge, SummaryRow>>;

/** One scenario, and all that a study found for it. */
export interface Findings {
  readonly scenario: Scenario;
  /** The date of time 0. A replay has none, since each of its windows has its own. */
  readonly asOf: string | undefined;
  readonly schedules: readonly Hedges[];
  /** The index of the schedule that speaks for the scenario. */
  readonly headline: number;
  /** Hd and Hdf, or Hd alone if foreign futures change nothing. */
  readonly hedged: readonly ("Hd" | "Hdf")[];
  readonly rebalancing: readonly RebalancingRow[];
  /** Of this scenario and of those that differ from it in their band alone. */
  readonly rules: readonly FrontierRow[];
  /** Empty without `output.profile`. */
  readonly profile: readonly ProfileRow[];
  /** In a replay: what the model expects of each schedule. */
  readonly predicted: readonly Hedges[] | undefined;
}

/** A replay's results also have the summary of the model's own paths. */
export interface AnyResults extends Results {
  readonly simulated?: readonly SummaryRow[];
}

export function byScenario<Row extends { scenario: string }>(
  rows: readonly Row[],
): (name: string) => Row[] {
  const groups = new Map(
    groupBy(rows, (row) => row.scenario).map((group) => [group[0]!.scenario, group]),
  );
  return (name) => groups.get(name) ?? [];
}

function bySchedule(rows: readonly SummaryRow[]): Hedges[] {
  return groupBy(rows, (row) => row.rebalanceSteps).map(
    (group) => Object.fromEntries(HEDGES.map((hedge, index) => [hedge, group[index]])) as Hedges,
  );
}

export function isSame(a: SummaryRow, b: SummaryRow): boolean {
  return a.variance === b.variance && a.mean === b.mean;
}

export function headlineOf({ schedules, headline }: Findings): Hedges {
  return schedules[headline]!;
}

/** One hedge's marks at one frequency, from time 0. */
export function profileOf(
  { schedules, profile }: Findings,
  schedule: number,
  hedge: Hedge,
): ProfileRow[] {
  const { rebalanceSteps } = schedules[schedule]![hedge];
  return profile.filter((row) => row.hedge === hedge && row.rebalanceSteps === rebalanceSteps);
}

export function hedgedIn(all: readonly Findings[]): Findings["hedged"] {
  return all.some(({ hedged }) => hedged.includes("Hdf")) ? ["Hd", "Hdf"] : ["Hd"];
}

export function findingsOf(study: Study, results: AnyResults): Findings[] {
  const summaryOf = byScenario(results.summary);
  const rebalancingOf = byScenario(results.rebalancing);
  const marksOf = byScenario(results.profile ?? []);
  const simulatedOf = results.simulated && byScenario(results.simulated);
  const rulesOf = new Map(
    groupBy(results.frontier, (rule) => rule.group).flatMap((rules) =>
      rules.map((rule) => [rule.scenario, rules]),
    ),
  );
  return study.scenarios.map((scenario) => {
    const { name } = scenario;
    const schedules = bySchedule(summaryOf(name));
    // Weekly, as in the paper, if the scenario has it.
    const weekly = schedules.findIndex(({ Hd }) => Hd.rebalance === "weekly");
    return {
      scenario,
      asOf: simulatedOf ? undefined : scenario.settings.asOf,
      schedules,
      headline: Math.max(0, weekly),
      hedged: schedules.every(({ Hd, Hdf }) => isSame(Hd, Hdf)) ? ["Hd"] : ["Hd", "Hdf"],
      rebalancing: rebalancingOf(name),
      rules: rulesOf.get(name) ?? [],
      profile: marksOf(name),
      predicted: simulatedOf && bySchedule(simulatedOf(name)),
    };
  });
}
