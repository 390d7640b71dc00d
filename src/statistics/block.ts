import type { Backtest } from "../compiler/backtest.js";
import { type Outcomes, type Program, simulate } from "../compiler/outcomes.js";
import type { Kernel } from "../compiler/tape/kernel.js";
import { hasCosts } from "../hedging/rules.js";
import { ProfileRecorder } from "./profile-tally.js";
import { type Tallies, tally } from "./tally.js";

/** One block of a backtest's paths, and all that its tables need from them. */
export function simulateAndTally(
  kernel: Kernel,
  program: Program,
  backtest: Backtest,
  firstPath: number,
  paths: number,
): { outcomes: Outcomes; tallies: Tallies } {
  const recorder = program.profiler && new ProfileRecorder();
  const outcomes = simulate(kernel, program, firstPath, paths, recorder?.add.bind(recorder));
  return { outcomes, tallies: tally(outcomes, { recorder, inBatches: hasCosts(backtest.hedge) }) };
}
