// What the hedges left on history, beside what the model expects of them.
import { counted, portion } from "../../base/format.js";
import type { Hedge } from "../../hedging/rules.js";
import type { Findings } from "../findings.js";
import { stdDevCell, varianceLeftCell } from "../text/figures.js";
import { capitalised, futuresOf, rebalanced, whosePnl } from "../text/names.js";
import { type Answer, sentences } from "./answer.js";
import { tableByHedge } from "./by-hedge.js";

/** Undefined unless this is a replay with a variance to compare. */
export function replayAnswer(findings: Findings, schedule: number): Answer | undefined {
  const { scenario, schedules, hedged } = findings;
  const realised = schedules[schedule]!;
  const predicted = findings.predicted?.[schedule];
  if (!predicted || realised.Hd.varianceRatio === null) return undefined;

  const futures = futuresOf([scenario]);
  const pnl = whosePnl([scenario]);
  const left = (hedge: Hedge): string => varianceLeftCell(realised[hedge]);
  const expected = (hedge: Hedge): string => portion(predicted[hedge].varianceRatio);
  const table = tableByHedge(findings, `History beside the model, for ${pnl}`, [
    ["variance left on history", left],
    ["variance left in the model", (hedge) => varianceLeftCell(predicted[hedge])],
    ["std dev on history, bp", (hedge) => stdDevCell(realised[hedge])],
    ["std dev in the model, bp", (hedge) => stdDevCell(predicted[hedge])],
  ]);
  return {
    topic: "replay",
    question: "Did the hedge work as well as the model says?",
    sentence: sentences(
      `Over ${counted(realised.H0.paths, "window")} of history, ${futures.Hd} ${rebalanced(realised.Hd)} left`,
      `${left("Hd")} of the variance of ${pnl}, where the model predicts ${expected("Hd")}.`,
      hedged.includes("Hdf") &&
        `${capitalised(futures.Hdf)} left ${left("Hdf")}, against ${expected("Hdf")}.`,
    ),
    tables: [table],
  };
}
