// What the model expects of a replay's windows.
import { randomUUID } from "node:crypto";
import type { Backtest } from "../compiler/backtest.js";
import type { Errors } from "../compiler/outcomes.js";
import type { Scenario } from "../scenario/scenario.js";
import { Totals } from "../statistics/totals.js";
import type { Tables } from "../store/result-files.js";
import { HISTOGRAM_PATHS, histogramRows } from "../studies/histograms.js";
import { summarise } from "../studies/summary.js";
import { type BlockResult, inOrder } from "./blocks.js";
import type { Pool } from "./pool.js";

/** A hedge depends on where in the futures' cycle it starts, so the paths start from many windows. */
const MOST_WINDOWS = 32;
const PLAIN = { profile: undefined, controlVariates: undefined };

/** Enough paths to draw beside history, shared between windows that are spread evenly over it. */
export async function predict(
  scenario: Scenario,
  starts: readonly string[],
  backtestFrom: (start: string) => Backtest,
  pool: Pool,
  signal?: AbortSignal,
): Promise<Tables> {
  const paths = Math.min(scenario.paths, HISTOGRAM_PATHS);
  const shares = Math.min(MOST_WINDOWS, paths);
  const firstOf = (share: number): number => Math.floor((share * paths) / shares);
  // A thread writes one tape for each key.
  const keys = new Map<Backtest, string>();
  const compute = (share: number): Promise<BlockResult> => {
    const backtest = backtestFrom(starts[Math.floor(((share + 0.5) * starts.length) / shares)]!);
    if (!keys.has(backtest)) keys.set(backtest, randomUUID());
    const work = {
      firstPath: firstOf(share),
      paths: firstOf(share + 1) - firstOf(share),
      keepsErrors: true,
      tracedPaths: 0,
    };
    return pool.computeWork(keys.get(backtest)!, { ...backtest, ...PLAIN }, work);
  };

  const totals = new Totals();
  const sample: Errors[] = [];
  for await (const [, { tallies, errors }] of inOrder(
    Array(shares).keys(),
    compute,
    () => pool.capacity,
    signal,
  )) {
    totals.add(tallies);
    sample.push(errors!);
  }
  return {
    summary: summarise({ ...scenario, ...PLAIN }, totals),
    histograms: histogramRows(scenario, sample),
  };
}
