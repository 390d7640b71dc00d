import { type Command, Option } from "commander";
import { counted, percent } from "../base/format.js";
import type { CurveCalibration } from "../calibration/calibration.js";
import type { CurveFit } from "../calibration/estimate-factors.js";
import { BASIS_POINT } from "../hedging/rules.js";
import { textTable, type TextTable } from "../report/text/table.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import { type Clock, CLOCKS } from "../calibration/sample.js";
import { DATE_ORDERS, type DateOrder } from "../readers/tables/date-column.js";
import { ECONOMIES, type Economy } from "../model/model.js";
import { readBytes } from "../store/files.js";
import {
  addHistoryOptions,
  AMBIGUITY_GROUP,
  type HistoryFlags,
  readHistoryFiles,
} from "./fixings-files.js";
import { addQuoteOptions, type QuoteFlags, readQuoteFiles } from "./quote-files.js";
import { withExample } from "./scenario-flags.js";
import { formatTable, print, printJson, say, warn, wrap } from "./terminal.js";

interface CalibrateFlags
  extends
    HistoryFlags,
    QuoteFlags,
    Partial<Record<`${Economy}Futures`, string>>,
    Partial<Record<`${Economy}FuturesDateOrder`, DateOrder>> {
  readonly out?: string;
  readonly clock?: Clock;
  readonly factors?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function registerCalibrate(program: Command): void {
  const command = program
    .command("calibrate")
    .description("estimate the model from fixings and curves, and write it as a scenario");
  addQuoteOptions(addHistoryOptions(command), "curves").option(
    "--factors <n>",
    "how many factors to fit to each currency's curves, the first included (default 3)",
  );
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
    "  --domestic-curves ois.xlsx --factors 3 --from 2022-01-01 --out market.yaml",
  );
}

async function runCalibrate(flags: CalibrateFlags): Promise<void> {
  const { alignSample, calibrate } = await import("../calibration/calibrate.js");
  const histories = { ...(await readHistoryFiles(flags)), ...(await readQuoteFiles(flags)) };
  const asOf = (flags.domesticFutures ?? flags.foreignFutures) && alignSample(histories).today;
  const calibration = calibrate({
    ...histories,
    domesticFutures: await readFuturesFile(flags, "domestic", asOf),
    foreignFutures: await readFuturesFile(flags, "foreign", asOf),
    clock: flags.clock,
    factors: flags.factors === undefined ? undefined : Number(flags.factors),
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
  asOf?: string,
): Promise<FuturesQuotes | undefined> {
  const source = flags[`${role}Futures`];
  if (source === undefined) return undefined;
  const { readFuturesQuotes } = await import("../readers/quotes/futures-quotes.js");
  const dateOrder = flags[`${role}FuturesDateOrder`];
  return readFuturesQuotes(await readBytes(source), { source, role, dateOrder, asOf });
}

function describe(calibration: CurveCalibration): string {
  const { model, standardErrors, from, to, sharedDates, clock, curves } = calibration;
  const sample =
    `${model.domestic.currency} and ${model.foreign.currency}, ${from} to ${to}: ` +
    `${sharedDates} shared dates, ${clock} clock. Real-world estimates, with no risk premium.`;
  const fits = ECONOMIES.flatMap((economy) =>
    curves?.[economy] ? forwardsTable(model[economy].currency, curves[economy]) : [],
  );
  const rows = estimateRows(model, standardErrors);
  const estimates = { header: ["parameter", "estimate", "std error"], rows, labels: 1 };
  return [wrap(sample), ...[...fits, estimates].map(formatTable)].join("\n\n");
}

/** A row for each standard error, with the estimate that stands at the same path. */
function estimateRows(estimates: object, errors: object, path = ""): string[][] {
  return Object.entries(errors).flatMap(([key, stdErr]: [string, object | number | null]) => {
    const value: object | number | undefined = Reflect.get(estimates, key);
    if (value === undefined) return [];
    if (stdErr === null) return [[path + key, "from futures", ""]];
    if (typeof stdErr === "object") return estimateRows(value as object, stdErr, `${path}${key}.`);
    return [[path + key, Number(value).toPrecision(4), stdErr.toPrecision(2)]];
  });
}

function forwardsTable(currency: string, { forwards, weeks, explained }: CurveFit): TextTable {
  const tenor = (years: number): string =>
    years % 1 === 0 && years > 0 ? `${years}Y` : `${12 * years}M`;
  const inBp = (volatility: number): string => (volatility / BASIS_POINT).toFixed(0);
  const table = textTable(
    forwards,
    [["forward rate", ({ start, end }) => `${tenor(start)} to ${tenor(end)}`]],
    [
      ["observed", ({ observed }) => inBp(observed)],
      ["fitted", ({ fitted }) => inBp(fitted)],
    ],
  );
  return {
    ...table,
    title: `Volatility of ${currency} forward rates over ${counted(weeks, "week")}, in bp a year`,
    note: `The factors explain ${percent(explained)} of the variance of their weekly changes.`,
  };
}
