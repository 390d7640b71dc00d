// What the hedges left on history, beside what the model expects of them.
import { counted, portion } from "../../base/format.js";
import type { Hedge } from "../../hedging/rules.js";
import type { Findings } from "../findings.js";
import { keyTo, stdDevCell, varianceLeftCell } from "../text/figures.js";
import { capitalised, futuresOf, hedgeName, rebalanced, whosePnl } from "../text/names.js";
import { textTable } from "../text/table.js";
import { type Answer, sentences } from "./answer.js";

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
  const table = textTable<Hedge>(
    ["H0", ...hedged],
    [["hedge", (hedge) => hedgeName(hedge, futures)]],
    [
      ["std dev, bp", (hedge) => stdDevCell(realised[hedge])],
      ["in the model", (hedge) => stdDevCell(predicted[hedge])],
      ["variance left", left],
      ["in the model", (hedge) => varianceLeftCell(predicted[hedge])],
    ],
  );
  return {
    topic: "replay",
    question: "Did the hedge work as well as the model says?",
    sentence: sentences(
      `Over ${counted(realised.H0.paths, "window")} of history, ${futures.Hd} ${rebalanced(realised.Hd)} left`,
      `${left("Hd")} of the variance of ${pnl}, where the model predicts ${expected("Hd")}.`,
      hedged.includes("Hdf") &&
        `${capitalised(futures.Hdf)} left ${left("Hdf")}, against ${expected("Hdf")}.`,
    ),
    tables: [{ ...table, title: `History beside the model, for ${pnl}`, note: keyTo(table.rows) }],
  };
}
