import type { Hedge } from "../kernel/backtest.js";
import { groupBy } from "./labels.js";
import { inBp, stdDevBpStdErr, type SummaryRow, Z_95 } from "./summary.js";

/** How one hedge's error depends on the rebalancing frequency, in one scenario. */
export interface RebalancingRow {
  readonly scenario: string;
  readonly hedge: Exclude<Hedge, "H0">;
  /** p in stdDev ∝ intervalᵖ, by least squares on the logarithms. */
  readonly order: number | null;
  readonly orderStdErr: number | null;
  /** The standard deviation that continuous rebalancing would leave; 0 if none can be told. */
  readonly floorBp: number | null;
  readonly floorBpStdErr: number | null;
  readonly toleranceBp: number | null;
  /** The least frequent schedule whose 95% band lies within the tolerance, if any does. */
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

/** The variance is floor + a·h + b·h² in the interval h: extrapolate the three finest to h = 0. */
function fitFloor(rows: readonly SummaryRow[]): [number, number] | undefined {
  const finest = rows.slice(0, 3);
  if (finest.length < 2 || finest.some((row) => row.variance === null)) return undefined;
  const intervals = finest.map((row) => row.rebalanceSteps);
  const [floor, stdErr] = combine(
    intervals.map((h) =>
      intervals.reduce((w, other) => (other === h ? w : (w * other) / (other - h)), 1),
    ),
    finest.map((row) => [row.variance!, row.varianceStdErr!]),
  );
  // Settling once a step adds about one step's variance, which a finer grid would remove.
  const [first, second] = finest as [SummaryRow, SummaryRow];
  const perStep =
    (second.variance! - first.variance!) / (second.rebalanceSteps - first.rebalanceSteps);
  // And a floor far below the finest variance is within the error of the extrapolation itself.
  const isReal = floor > Math.max(3 * stdErr, 1.5 * perStep, first.variance! / 4);
  if (!isReal) return [0, 0];
  const stdDev = inBp(Math.sqrt(floor), finest[0]!);
  return [stdDev, (stdDev * stdErr) / (2 * floor)];
}

export function benchmarkRebalancing(
  summary: readonly SummaryRow[],
  toleranceBp?: number,
): RebalancingRow[] {
  const hedged = summary.filter(({ hedge }) => hedge !== "H0");
  return groupBy(hedged, (row) => `${row.hedge} ${row.scenario}`).map((group) => {
    const rows = group.toSorted((a, b) => a.rebalanceSteps - b.rebalanceSteps);
    const periodic = rows.filter((row) => row.rebalance !== "never" && row.varianceStdErr !== null);
    const [order = null, orderStdErr = null] = fitOrder(periodic) ?? [];
    const [floorBp = null, floorBpStdErr = null] = fitFloor(periodic) ?? [];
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
