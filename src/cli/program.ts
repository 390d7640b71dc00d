import { Command } from "commander";
import { VERSION } from "../store/package.js";
import { registerCalibrate } from "./calibrate-command.js";
import { registerInit, registerReport } from "./file-commands.js";
import { registerFixings } from "./fixings-command.js";
import { registerPricing } from "./pricing-commands.js";
import { registerReplay } from "./replay-command.js";
import { registerRun } from "./run-command.js";
import { registerMerge, registerWorker } from "./scaling-commands.js";
import { withExample } from "./scenario-flags.js";
import { say } from "./terminal.js";

/** Commands import what they need only when they run, so that each starts quickly. */
export function buildProgram(): Command {
  const program = new Command("hedgelab")
    .description("Monte Carlo hedging backtests for swaps collateralised in a foreign currency")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeErr: (text) => say(text.trimEnd()) });
  const groups = {
    "Backtests:": [registerInit, registerRun, registerReport],
    "Closed forms:": [registerPricing],
    "History:": [registerFixings, registerCalibrate, registerReplay],
    "Many machines:": [registerMerge, registerWorker],
  };
  for (const [heading, commands] of Object.entries(groups)) {
    program.commandsGroup(heading);
    for (const register of commands) register(program);
  }
  return withExample(program, "hedgelab init", "hedgelab run scenario.yaml");
}
