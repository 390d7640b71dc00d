import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { type Command, Option } from "commander";
import { InputError, RunError } from "../errors.js";
import type { Calibration } from "../history/calibration/calibration.js";
import type { FuturesQuotes } from "../history/calibration/futures-quotes.js";
import { type Clock, CLOCKS } from "../history/calibration/sample.js";
import { DATE_ORDERS, type DateOrder } from "../history/tables/date-column.js";
import { oneLine } from "../history/text.js";
import type { Curve } from "../model/curve.js";
import { ECONOMIES, type Economy } from "../model/model.js";
import {
  addHistoryOptions,
  AMBIGUITY_GROUP,
  type HistoryFlags,
  printWarnings,
  readBytes,
  readHistoryFiles,
} from "./fixings-files.js";

interface CalibrateFlags
  extends
    HistoryFlags,
    Partial<Record<`${Economy}Futures`, string>>,
    Partial<Record<`${Economy}FuturesDateOrder`, DateOrder>> {
  readonly out?: string;
  readonly clock?: Clock;
  readonly force?: boolean;
  readonly json?: boolean;
}

const EXAMPLE = `
Example:
  hedgelab calibrate --domestic sofr.csv --foreign estr.csv --fx eurofxref-hist.csv \\
    --from 2024-10-01 --out usd-eur.yaml`;

export function registerCalibrate(program: Command): void {
  const command = program
    .command("calibrate")
    .description("estimate the model from fixings, and write it as a scenario");
  addHistoryOptions(command);
  for (const economy of ECONOMIES) {
    const order = new Option(`--${economy}-futures-date-order <order>`, "how to read 01/02/24");
    command
      .option(
        `--${economy}-futures <file>`,
        `fit the ${economy} drift to quotes: start, end, price`,
      )
      .addOption(order.choices(DATE_ORDERS).helpGroup(AMBIGUITY_GROUP));
  }
  const clock = new Option("--clock <clock>", "when shocks arrive; by default the likelier");
  command
    .addOption(clock.choices(CLOCKS))
    .option("--out <scenario>", "the YAML file to write")
    .option("--force", "overwrite it if it exists")
    .option("--json", "print the model, its standard errors and the warnings as JSON")
    .addHelpText("after", EXAMPLE)
    .action(runCalibrate);
}

async function runCalibrate(flags: CalibrateFlags): Promise<void> {
  const { calibrate } = await import("../history/calibration/calibrate.js");
  const calibration = calibrate({
    ...(await readHistoryFiles(flags)),
    domesticFutures: await readFuturesFile(flags, "domestic"),
    foreignFutures: await readFuturesFile(flags, "foreign"),
    clock: flags.clock,
  });
  const { out, force, json } = flags;
  if (out !== undefined) await writeScenario(out, calibration.scenario, force);
  printWarnings(calibration.warnings);
  process.stdout.write(`${json ? JSON.stringify(calibration, null, 2) : describe(calibration)}\n`);
  process.stderr.write(
    out ? `Wrote ${oneLine(out)}\n` : "Pass --out FILE to write the scenario.\n",
  );
}

async function readFuturesFile(
  flags: CalibrateFlags,
  role: Economy,
): Promise<FuturesQuotes | undefined> {
  const source = flags[`${role}Futures`];
  if (source === undefined) return undefined;
  const { readFuturesQuotes } = await import("../history/calibration/futures-quotes.js");
  const dateOrder = flags[`${role}FuturesDateOrder`];
  return readFuturesQuotes(await readBytes(source), { source, role, dateOrder });
}

async function writeScenario(path: string, text: string, force = false): Promise<void> {
  const source = oneLine(path);
  if (/\.json$/i.test(path)) {
    throw new InputError({ source, message: "the scenario is YAML with comments; name it .yaml" });
  }
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === "write") throw new RunError(`${source}: could not be written (${code})`);
    const exists = code === "EEXIST" && syscall === "open";
    const message = exists ? "exists; pass --force to overwrite it" : `cannot be created (${code})`;
    throw new InputError({ source, message });
  }
}

function describe({ model, standardErrors, from, to, sharedDates, clock }: Calibration): string {
  const estimates = Object.entries(standardErrors).flatMap(([part, errors]) =>
    Object.entries<number | null>(errors).map(([key, stdErr]) => {
      const value: Curve = Reflect.get(Reflect.get(model, part), key);
      const estimate = typeof value === "number" ? value.toPrecision(4) : "from futures";
      return [`${part}.${key}`, estimate, stdErr?.toPrecision(2) ?? ""];
    }),
  );
  return [
    `${model.domestic.currency} and ${model.foreign.currency}, ${from} to ${to}: ` +
      `${sharedDates} shared dates, ${clock} clock. Real-world estimates, with no risk premium.`,
    "",
    ...[["parameter", "estimate", "std error"], ...estimates].map(
      ([name, estimate, stdErr]) =>
        name!.padEnd(28) + estimate!.padStart(13) + stdErr!.padStart(12),
    ),
  ].join("\n");
}
