import type { Backtest } from "../compiler/backtest.js";
import { type Finding, findings } from "./findings.js";
import { misfit } from "./frequencies.js";
import { valueAt } from "./keys.js";
import { type Remarks, resolve } from "./resolve.js";
import { rebalanceSchema, type Settings, settingsSchema, stepsPerYearSchema } from "./schema.js";

const DEFAULT_MAX_PATHS = 10_000_000;

/** What a swept key's column holds. Lists, mappings and mixed kinds of values become text. */
export type SweptValue = number | string | boolean;

/** One backtest of a study, and how many paths of it to run. */
export interface Scenario extends Backtest {
  readonly name: string;
  readonly case: string | null;
  readonly swept: Readonly<Record<string, SweptValue>>;
  /** The validated keys that it came from. */
  readonly settings: Settings;
  readonly paths: number;
  /** Paths are added until this relative standard error is reached, or `maxPaths`. */
  readonly targetError: number | undefined;
  readonly maxPaths: number;
  readonly tracedPaths: number;
}

export type UnnamedScenario = Omit<Scenario, "name" | "case" | "swept" | "tracedPaths">;

/** Checked on its own two keys, so that it is reported along with whatever else is wrong. */
function frequenciesOffGrid(written: unknown): Finding[] {
  const given = rebalanceSchema.safeParse(valueAt(written, ["hedge", "rebalance"])).data;
  const grid = stepsPerYearSchema.safeParse(valueAt(written, ["simulation", "stepsPerYear"])).data;
  if (given === undefined || grid === undefined) return [];
  return [given].flat().flatMap((frequency, index) => {
    const message = misfit(frequency, grid);
    const key = Array.isArray(given) ? `hedge.rebalance.${index}` : "hedge.rebalance";
    return message ? [{ key, message }] : [];
  });
}

/** Validates and resolves one scenario's keys. Undefined if it has problems. */
export function readScenario(written: unknown, remarks: Remarks): UnnamedScenario | undefined {
  const parsed = settingsSchema.safeParse(written);
  remarks.problems.push(...findings(parsed.error?.issues ?? [], written).slice(0, 1000));
  remarks.problems.push(...frequenciesOffGrid(written));
  if (!parsed.success || remarks.problems.length > 0) return undefined;

  const settings = parsed.data;
  const backtest = resolve(settings, remarks);
  if (!backtest || remarks.problems.length > 0) return undefined;
  const { paths, targetError, maxPaths } = settings.simulation;
  if (targetError === undefined)
    return { ...backtest, settings, paths, targetError, maxPaths: paths };
  const cap = maxPaths ?? Math.max(paths, DEFAULT_MAX_PATHS);
  return { ...backtest, settings, paths: Math.min(paths, cap), targetError, maxPaths: cap };
}
