import type { Backtest } from "../compiler/backtest.js";
import { endTime, totalSteps } from "../compiler/grid.js";
import type { Finding } from "./findings.js";
import { type Frequency, misfit, schedules } from "./frequencies.js";

/** Over all frequencies of a scenario. Each mark keeps statistics of its own in every block. */
const MOST_MARKS = 10_000;

/** The times of a profile's marks: 0, one at each `frequency`, and the end. Undefined on a problem. */
export function profileMarks(
  frequency: Frequency,
  backtest: Backtest,
  problems: Finding[],
): number[] | undefined {
  const { stepsPerYear, hedge } = backtest;
  const refuse = (message: string): undefined =>
    void problems.push({ key: "output.profile", message });
  const offGrid = misfit(frequency, stepsPerYear);
  if (offGrid) return refuse(offGrid);
  const steps = totalSteps(backtest);
  const every = schedules([frequency], stepsPerYear, steps)[0]!.rebalanceSteps;
  const length = Math.ceil(steps / every);
  const most = Math.floor(MOST_MARKS / hedge.rebalance.length);
  if (length > most)
    return refuse(`must give at most ${most} marks (got ${length}); mark less often`);
  const times = Array.from({ length }, (_, mark) => (mark * every) / stepsPerYear);
  return [...times, endTime(backtest)];
}
