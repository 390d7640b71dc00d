import type { Command } from "commander";
import { addHistoryOptions, type HistoryFlags, readRoleFile } from "./fixings-files.js";
import { supervise } from "./progress-bar.js";
import { addQuoteOptions, type QuoteFlags, readQuoteFiles } from "./quote-files.js";
import { FORCE_FLAG, WORKERS_FLAG } from "./run-command.js";
import { openStudy, scenarioCommand, type ScenarioFlags, withExample } from "./scenario-flags.js";

interface ReplayFlags extends ScenarioFlags, Partial<HistoryFlags>, QuoteFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly workers?: string;
}

async function replay(file: string, flags: ReplayFlags): Promise<void> {
  const study = await openStudy(file, flags);
  const domestic = (await readRoleFile(flags, "domestic"))!;
  const foreign = await readRoleFile(flags, "foreign");
  const fx = await readRoleFile(
    flags,
    "fx",
    [domestic, foreign].flatMap((rate) => rate?.currency ?? []),
  );
  const { from, to, fxQuote } = flags;
  const history = { domestic, foreign, fx, from, to, fxQuote, ...(await readQuoteFiles(flags)) };
  const { replayStudy } = await import("../runner/replay.js");
  const { defaultFolder } = await import("../store/result-folder.js");
  const { printResults } = await import("./print-results.js");
  const { out = defaultFolder(study.name, "-replay"), force, workers, json } = flags;
  const results = await supervise((task) =>
    replayStudy(study, { ...history, ...task, out, force, workers }),
  );
  printResults(study, results, { out, json });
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
  addHistoryOptions(command, { foreignIsOptional: true });
  withExample(
    addQuoteOptions(command, "curves", "prices"),
    "hedgelab replay market.yaml --set simulation.horizon=1W \\",
    "  --domestic sofr.csv --domestic-curves ois.xlsx --domestic-prices sr3.csv",
  );
}
