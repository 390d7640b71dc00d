import type { Command } from "commander";
import { addHistoryOptions, type HistoryFlags, readHistoryFiles } from "./fixings-files.js";
import { supervise } from "./progress-bar.js";
import { FORCE_FLAG, WORKERS_FLAG } from "./run-command.js";
import { openStudy, scenarioCommand, type ScenarioFlags, withExample } from "./scenario-flags.js";

interface ReplayFlags extends ScenarioFlags, HistoryFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly workers?: string;
}

async function replay(file: string, flags: ReplayFlags): Promise<void> {
  const study = await openStudy(file, flags);
  const history = await readHistoryFiles(flags);
  const { replayStudy } = await import("../runner/replay.js");
  const { defaultFolder } = await import("../store/result-folder.js");
  const { printResults } = await import("./print-results.js");
  const { out = defaultFolder(study.name, "-replay"), force, workers, json } = flags;
  const results = await supervise((task) =>
    replayStudy(study, { ...history, ...task, out, force, workers }),
  );
  printResults(study, results, { out, json, isReplay: true });
}

export function registerReplay(program: Command): void {
  const command = scenarioCommand(
    program,
    "replay",
    "run the hedges over realised history, once for each start date",
  )
    .option("--out <dir>", "the folder for the results (default: results/<name>-replay)")
    .option(...FORCE_FLAG)
    .option(...WORKERS_FLAG)
    .action(replay);
  withExample(
    addHistoryOptions(command),
    "hedgelab replay usd-eur.yaml --set swap.maturity=1 \\",
    "  --domestic sofr.csv --foreign estr.csv --fx eurofxref-hist.csv",
  );
}
