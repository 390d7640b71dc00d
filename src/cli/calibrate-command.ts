import { type Command, Option } from "commander";
import type { Calibration } from "../calibration/calibration.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import { type Clock, CLOCKS } from "../calibration/sample.js";
import { DATE_ORDERS, type DateOrder } from "../readers/tables/date-column.js";
import type { Curve } from "../model/curve.js";
import { ECONOMIES, type Economy } from "../model/model.js";
import { readBytes } from "../store/files.js";
import {
  addHistoryOptions,
  AMBIGUITY_GROUP,
  type HistoryFlags,
  readHistoryFiles,
} from "./fixings-files.js";
import { withExample } from "./scenario-flags.js";
import { formatTable, print, printJson, say, warn, wrap } from "./terminal.js";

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
    .option("--force", "replace that file if it exists")
    .option("--json", "print the model, its standard errors and the warnings as JSON")
    .action(runCalibrate);
  withExample(
    command,
    "hedgelab calibrate --domestic sofr.csv --foreign estr.csv --fx eurofxref-hist.csv \\",
    "  --from 2024-10-01 --out usd-eur.yaml",
  );
}

async function runCalibrate(flags: CalibrateFlags): Promise<void> {
  const { calibrate } = await import("../calibration/calibrate.js");
  const calibration = calibrate({
    ...(await readHistoryFiles(flags)),
    domesticFutures: await readFuturesFile(flags, "domestic"),
    foreignFutures: await readFuturesFile(flags, "foreign"),
    clock: flags.clock,
  });
  const { out, force, json } = flags;
  const { saveScenario } = await import("../store/scenario-file.js");
  if (out !== undefined) await saveScenario(out, calibration.scenario, force);
  calibration.warnings.forEach(warn);
  if (json) printJson(calibration);
  else print(describe(calibration));
  say(out ? `Wrote ${out}` : "Pass --out FILE to write the scenario.");
}

async function readFuturesFile(
  flags: CalibrateFlags,
  role: Economy,
): Promise<FuturesQuotes | undefined> {
  const source = flags[`${role}Futures`];
  if (source === undefined) return undefined;
  const { readFuturesQuotes } = await import("../readers/quotes/futures-quotes.js");
  const dateOrder = flags[`${role}FuturesDateOrder`];
  return readFuturesQuotes(await readBytes(source), { source, role, dateOrder });
}

function describe({ model, standardErrors, from, to, sharedDates, clock }: Calibration): string {
  const estimates = Object.entries(standardErrors).flatMap(([part, errors]) =>
    Object.entries<number | null>(errors).map(([key, stdErr]) => {
      const value: Curve = Reflect.get(Reflect.get(model, part), key);
      const estimate = typeof value === "number" ? value.toPrecision(4) : "from futures";
      return [`${part}.${key}`, estimate, stdErr?.toPrecision(2) ?? ""];
    }),
  );
  const sample =
    `${model.domestic.currency} and ${model.foreign.currency}, ${from} to ${to}: ` +
    `${sharedDates} shared dates, ${clock} clock. Real-world estimates, with no risk premium.`;
  const table = { header: ["parameter", "estimate", "std error"], rows: estimates, labels: 1 };
  return `${wrap(sample)}\n\n${formatTable(table)}`;
}
