import { type Command, Option } from "commander";
import type { ReportOptions } from "../report/write-report.js";
import { addShorthands, withExample } from "./scenario-flags.js";
import { print, printJson, warn } from "./terminal.js";

const TEMPLATES = ["baseline", "realistic", "book"];

export function registerInit(program: Command): void {
  const command = program
    .command("init")
    .description("write a commented starter scenario")
    .argument("[file]", "where to write it", "scenario.yaml")
    .addOption(
      new Option(
        "--template <name>",
        "the paper's experiment, a market like today's, or dated trades with their files",
      )
        .choices(TEMPLATES)
        .default("baseline"),
    )
    .option("--force", "replace the files if they exist")
    .action(async (file: string, { template, force }: { template: string; force?: boolean }) => {
      const { writeTemplate } = await import("../store/templates.js");
      const written = await writeTemplate(template, file, force);
      print(
        `Wrote ${written.join(", ")}. Next: hedgelab run ${/\s/.test(file) ? `"${file}"` : file}`,
      );
    });
  withExample(command, "hedgelab init my-study.yaml --template realistic");
}

function reportCommand(program: Command): void {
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

function compareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("set a run's scenarios against one of them, on their shared paths")
    .argument("<dir>", "the folder of a finished run")
    .option("--baseline <scenario>", "the name of that scenario (default: the first)")
    .option("--json", "print the results as JSON")
    .action(async (folder: string, { baseline, json }: { baseline?: string; json?: boolean }) => {
      const { readRun } = await import("../store/read-results.js");
      const { compareRun } = await import("../store/compare.js");
      const stored = await readRun(folder);
      const result = await compareRun(folder, stored, { baseline });
      result.warnings.forEach(warn);
      if (json) return printJson(result);
      const { formatComparison } = await import("./comparison-table.js");
      print(formatComparison(stored.study.scenarios, result.comparison));
    });
  withExample(command, "hedgelab compare results/desk --baseline hedge.band=0");
}

/** The commands that read a finished run. */
export function registerReport(program: Command): void {
  reportCommand(program);
  compareCommand(program);
}
