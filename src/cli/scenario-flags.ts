import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import type { Overrides } from "../scenario/overrides.js";
import type { Study } from "../scenario/study.js";
import { warn } from "./terminal.js";

/** Flags that are short for `--set` of one key. */
const SHORTHANDS = {
  paths: ["--paths <n>", "simulation.paths", "the number of paths"],
  seed: ["--seed <seed>", "simulation.seed", "a number or any text"],
  targetError: [
    "--target-error <share>",
    "simulation.targetError",
    "go on from --paths until each variance has this relative error, such as 0.5%",
  ],
  maxPaths: [
    "--max-paths <n>",
    "simulation.maxPaths",
    "where --target-error gives up (default 10 million)",
  ],
  toleranceBp: [
    "--tolerance-bp <bp>",
    "report.toleranceBp",
    "name the least frequent schedule within this error",
  ],
  riskAversion: [
    "--risk-aversion <k>",
    "report.riskAversion",
    "the best rule has the least cost + k × standard deviation (default 1)",
  ],
} as const;
type Shorthand = keyof typeof SHORTHANDS;

export interface ScenarioFlags extends Partial<Record<Shorthand, string>> {
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export function addShorthands(command: Command, ...names: Shorthand[]): Command {
  for (const name of names) command.option(SHORTHANDS[name][0], SHORTHANDS[name][2]);
  return command;
}

export function withExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExample:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

/** A command that takes a scenario file, `--set` and `--json`. */
export function scenarioCommand(program: Command, name: string, description: string): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return program
    .command(name)
    .description(description)
    .argument("<file>", "a scenario in YAML or JSON, or a run's run.json")
    .option("--set <key=value>", "override a key of the scenario; may be repeated", collect)
    .option("--json", "print the results as JSON");
}

/** `1,2,3` or `[1, 2, 3]`. */
export function splitList(text: string): string[] {
  return text
    .replace(/^\s*\[|\]\s*$/g, "")
    .split(",")
    .map((item) => item.trim());
}

/** Values are read as YAML, so a flag means what the same text would in a file. */
async function readOverrides(flags: ScenarioFlags): Promise<Overrides> {
  const { parseText } = await import("../scenario/parse-file.js");
  const pairs = (flags.set ?? []).map((assignment) => {
    const [, key, text] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(assignment) ?? [];
    if (key === undefined)
      throw new InputError({ source: "--set", message: `must be key=value (got ${assignment})` });
    return [key, key === "name" ? text : parseText(text!, `--set ${key}`).value] as const;
  });
  const shorthands = Object.entries(SHORTHANDS).flatMap(([name, [, key]]) => {
    const text = flags[name as Shorthand];
    if (text === undefined) return [];
    return [[key, /^[\w.+-]+$/.test(text) ? parseText(text, key).value : text] as const];
  });
  return Object.fromEntries([...pairs, ...shorthands]);
}

/** The study in a file under the command's flags. Its warnings are printed at once. */
export async function openStudy(file: string, flags: ScenarioFlags): Promise<Study> {
  const [{ loadWithOverrides }, { readStudy }] = await Promise.all([
    import("../store/scenario-file.js"),
    import("../scenario/study.js"),
  ]);
  const set = await readOverrides(flags);
  const study = readStudy(await loadWithOverrides(file, set), { set });
  study.warnings.forEach(warn);
  return study;
}
