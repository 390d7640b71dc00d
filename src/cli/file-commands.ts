import type { Command } from "commander";
import type { ReportOptions } from "../report/write-report.js";
import { addShorthands, withExample } from "./scenario-flags.js";
import { print } from "./terminal.js";

export function registerInit(program: Command): void {
  const command = program
    .command("init")
    .description("write a commented starter scenario")
    .argument("[file]", "where to write it", "scenario.yaml")
    .option("--force", "replace the file if it exists")
    .action(async (file: string, { force }: { force?: boolean }) => {
      const { saveScenario, starterScenario } = await import("../store/scenario-file.js");
      await saveScenario(file, await starterScenario(), force);
      print(`Wrote ${file}. Next: hedgelab run ${/\s/.test(file) ? `"${file}"` : file}`);
    });
  withExample(command, "hedgelab init my-study.yaml");
}

export function registerReport(program: Command): void {
  const command = program
    .command("report")
    .description("draw a run's report.html again from its files")
    .argument("<dir>", "the folder of a finished run")
    .action(async (folder: string, options: ReportOptions) => {
      const { report } = await import("../report/write-report.js");
      print(`Wrote ${await report(folder, options)}`);
    });
  addShorthands(command, "toleranceBp", "riskAversion");
  withExample(command, "hedgelab report results/scenario --tolerance-bp 0.05");
}
