import type { Hedge } from "../hedging/rules.js";
import { totalSteps } from "../compiler/grid.js";
import type { Scenario } from "../scenario/scenario.js";
import { Z_95 } from "../statistics/figure.js";
import { groupBy } from "./labels.js";
import { inBp, stdDevBpStdErr, type SummaryRow } from "./summary.js";

/** How one hedge's error depends on the rebalancing frequency, in one scenario. */
export interface RebalancingRow {
  readonly scenario: string;
  readonly hedge: Exclude<Hedge, "H0">;
  /** p in stdDev ∝ intervalᵖ, by least squares on the logarithms. */
  readonly order: number | null;
  readonly orderStdErr: number | null;
  /** The standard deviation that continuous rebalancing would leave, if these frequencies show one. */
  readonly floorBp: number | null;
  readonly floorBpStdErr: number | null;
  readonly toleranceBp: number | null;
  /** The least frequent schedule whose standard deviation, to the top of its 95% band, is within the tolerance, if any does. */
  readonly rebalance: string | null;
  readonly rebalanceSteps: number | null;
}

/** Frequencies share their paths, so errors add at worst in full: the result is a bound. */
function combine(
  weights: readonly number[],
  values: readonly (readonly [number, number])[],
): [number, number] {
  return values.reduce<[number, number]>(
    ([sum, bound], [value, stdErr], i) => [
      sum + weights[i]! * value,
      bound + Math.abs(weights[i]!) * stdErr,
    ],
    [0, 0],
  );
}

function fitOrder(rows: readonly SummaryRow[]): [number, number] | undefined {
  if (rows.length < 2 || rows.some((row) => !row.stdDevBp)) return undefined;
  const logs = rows.map((row) => Math.log(row.rebalanceSteps));
  const centre = logs.reduce((sum, log) => sum + log) / logs.length;
  const spread = logs.reduce((sum, log) => sum + (log - centre) ** 2, 0);
  return combine(
    logs.map((log) => (log - centre) / spread),
    rows.map((row) => [Math.log(row.stdDevBp!), stdDevBpStdErr(row)! / row.stdDevBp!]),
  );
}

/** Without a floor the variance grows at least as (k + 1) does from k = 1 to 2: a power of 0.58. */
const FLAT_BELOW_POWER = 0.45;
/** With fewer rebalancings than this, a curve also flattens because the hedge barely acts. */
const FEWEST_REBALANCINGS = 10;

/**
 * The variance is floor + a·h + b·h² for small intervals h, so the three finest extrapolate to h = 0.
 * That can be trusted only where the curve has already flattened.
 */
function fitFloor(rows: readonly SummaryRow[], steps: number): [number, number] | undefined {
  const finest = rows.slice(0, 3);
  const [first, second] = finest;
  if (!first?.variance || !second?.variance || first.rebalanceSteps * FEWEST_REBALANCINGS > steps)
    return undefined;
  const power =
    Math.log(second.variance / first.variance) /
    Math.log(second.rebalanceSteps / first.rebalanceSteps);
  if (power >= FLAT_BELOW_POWER) return undefined;

  const intervals = finest.map((row) => row.rebalanceSteps);
  const [fit, stdErr] = combine(
    intervals.map((h) =>
      intervals.reduce((w, other) => (other === h ? w : (w * other) / (other - h)), 1),
    ),
    finest.map((row) => [row.variance!, row.varianceStdErr!]),
  );
  // No floor lies above a variance that was reached.
  const floor = Math.min(fit, ...rows.map((row) => row.variance!));
  if (floor <= Math.max(3 * stdErr, first.variance / 4)) return undefined;
  const stdDev = inBp(Math.sqrt(floor), first);
  return [stdDev, (stdDev * stdErr) / (2 * floor)];
}

export function benchmarkRebalancing(
  scenarios: readonly Scenario[],
  summary: readonly SummaryRow[],
  toleranceBp?: number,
): RebalancingRow[] {
  const stepsOf = new Map(scenarios.map((scenario) => [scenario.name, totalSteps(scenario)]));
  const hedged = summary.filter(({ hedge }) => hedge !== "H0");
  return groupBy(hedged, (row) => `${row.hedge} ${row.scenario}`).map((group) => {
    const rows = group.toSorted((a, b) => a.rebalanceSteps - b.rebalanceSteps);
    const steps = stepsOf.get(rows[0]!.scenario)!;
    const periodic = rows.filter(
      (row) => row.rebalanceSteps < steps && row.varianceStdErr !== null,
    );
    const [order = null, orderStdErr = null] = fitOrder(periodic) ?? [];
    const [floorBp = null, floorBpStdErr = null] = fitFloor(periodic, steps) ?? [];
    const choice = rows.findLast((row) => {
      const stdErr = stdDevBpStdErr(row);
      return stdErr !== null && row.stdDevBp! + Z_95 * stdErr <= (toleranceBp ?? -1);
    });
    return {
      scenario: rows[0]!.scenario,
      hedge: rows[0]!.hedge as RebalancingRow["hedge"],
      order,
      orderStdErr,
      floorBp,
      floorBpStdErr,
      toleranceBp: toleranceBp ?? null,
      rebalance: choice?.rebalance ?? null,
      rebalanceSteps: choice?.rebalanceSteps ?? null,
    };
  });
}
