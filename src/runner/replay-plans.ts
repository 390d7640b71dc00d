// The two kinds of replay, on fixings and on curves, brought to one form.
import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../base/errors.js";
import type { Backtest } from "../compiler/backtest.js";
import type { Outcomes } from "../compiler/outcomes.js";
import { alignHistory, type HistoryInput } from "../history/align-history.js";
import {
  alignTraded,
  type TradedHistory,
  type TradedInput,
} from "../history/traded/align-traded.js";
import { hasForeignRisk, replayLedger } from "../history/traded/ledger.js";
import { Marks } from "../history/traded/marks.js";
import { tradedWindows } from "../history/traded/traded-windows.js";
import { fixingsWindows, type Windows } from "../history/windows.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Study } from "../scenario/study.js";
import type { ReplaySource } from "../studies/windows.js";
import type { Pool } from "./pool.js";

export const QUOTE_OPTIONS = [
  "domesticCurves",
  "foreignCurves",
  "domesticPrices",
  "foreignPrices",
] as const;

/** One scenario, ready to be replayed. */
export interface Plan extends Omit<Windows<unknown>, "from"> {
  readonly scenario: Scenario;
  outcomesFrom(start: string, pool: Pool): Promise<Outcomes>;
  /** What the model simulates, to predict that window. */
  backtestFrom(start: string): Backtest;
}

interface Replay {
  readonly history: Omit<TradedHistory, "curves" | "settlements"> & Partial<TradedHistory>;
  readonly plans: readonly Plan[];
}

/** All that can be wrong with the files is found here, before anything is written. */
export function planReplay(
  study: Study,
  input: TradedInput,
): { plans: readonly Plan[]; source: ReplaySource } {
  const isTraded = QUOTE_OPTIONS.some((name) => input[name] !== undefined);
  const { history, plans } = (isTraded ? onCurves : onFixings)(study, input);
  const warnings = [...new Set([...history.warnings, ...plans.flatMap((plan) => plan.warnings)])];
  return { plans, source: { ...sourceOf(history), warnings } };
}

/** The kernel marks the swap and the futures by the model, from each day's overnight rates. */
function onFixings({ scenarios }: Study, input: TradedInput): Replay {
  if (!input.foreign || !input.fx) {
    throw new InputError(
      "a replay on overnight fixings needs --foreign and --fx; one on --domestic-curves may do without",
    );
  }
  const history = alignHistory(input as HistoryInput);
  const plans = scenarios.map((scenario): Plan => {
    const windows = fixingsWindows(scenario, history);
    return {
      ...windows,
      scenario,
      outcomesFrom: (start, pool) => pool.replay(windows.from(start)),
      backtestFrom: () => scenario,
    };
  });
  return { history, plans };
}

function onCurves({ scenarios }: Study, input: TradedInput): Replay {
  const history = alignTraded(input, scenarios.find(hasForeignRisk)?.name);
  const plans = scenarios.map((scenario): Plan => {
    const windows = tradedWindows(scenario, history);
    const marks = new Marks(scenario);
    return {
      ...windows,
      scenario,
      async outcomesFrom(start) {
        // The ledger runs in this thread, which must also hear a signal.
        await setImmediate();
        const { backtest, path } = windows.from(start);
        return replayLedger(backtest, path, marks);
      },
      backtestFrom: (start) => windows.from(start).backtest,
    };
  });
  return { history, plans };
}

function sourceOf(history: Replay["history"]): ReplaySource {
  const { domestic, foreign, fx, dates, curves, settlements } = history;
  const files = (byEconomy: Record<string, { source?: string }> = {}): Record<string, string> =>
    Object.fromEntries(
      Object.entries(byEconomy).map(([economy, { source }]) => [economy, basename(source!)]),
    );
  const series = { domestic: domestic.series, foreign: foreign?.series, fx: fx?.series };
  const range = { from: dates[0]!, to: dates.at(-1)! };
  return {
    ...series,
    ...range,
    ...(curves && { curves: files(curves), prices: files(settlements) }),
  };
}
