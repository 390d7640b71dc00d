import { type Command, Option } from "commander";
import { FX_QUOTES, type FxQuote, type HistoryInput } from "../history/align-history.js";
import {
  DAY_COUNTS,
  DUPLICATE_RULES,
  type Fixings,
  type FixingsOptions,
} from "../readers/fixings/fixings.js";
import { DATE_ORDERS } from "../readers/tables/date-column.js";
import { RATE_UNITS } from "../readers/tables/rate-column.js";
import { readBytes } from "../store/files.js";

type Role = NonNullable<FixingsOptions["role"]>;

interface ReaderFlag {
  readonly name: string;
  readonly help: string;
  readonly choices?: readonly string[];
  readonly ratesOnly?: true;
}

/** One flag for each option of `readFixings` that settles what a file leaves open. */
const READER_FLAGS = {
  column: { name: "column <name>", help: "the column, rate type or series code" },
  dateOrder: { name: "date-order <order>", help: "how to read 01/02/24", choices: DATE_ORDERS },
  duplicates: {
    name: "duplicates <row>",
    help: "which row of a date counts",
    choices: DUPLICATE_RULES,
  },
  unit: { name: "unit <unit>", help: "the rate's unit", choices: RATE_UNITS, ratesOnly: true },
  currency: { name: "currency <code>", help: "the rate's currency, such as USD", ratesOnly: true },
  dayCount: {
    name: "day-count <basis>",
    help: "how it accrues",
    choices: DAY_COUNTS,
    ratesOnly: true,
  },
} as const satisfies Partial<Record<keyof FixingsOptions, ReaderFlag>>;

/** The values of the flags that `addHistoryOptions` adds. */
export interface HistoryFlags extends Readonly<Record<Role, string>> {
  readonly from?: string;
  readonly to?: string;
  readonly fxQuote?: FxQuote;
}

export const AMBIGUITY_GROUP = "Only where a file leaves it open (an error then names the flag):";

/** `--column` and its kin; for a role, `--domestic-column` and its kin. */
export function addReaderOptions(command: Command, role?: Role): Command {
  for (const { name, help, choices, ratesOnly } of Object.values<ReaderFlag>(READER_FLAGS)) {
    if (ratesOnly && role === "fx") continue;
    const option = new Option(role ? `--${role}-${name}` : `--${name}`, help);
    command.addOption((choices ? option.choices(choices) : option).helpGroup(AMBIGUITY_GROUP));
  }
  return command;
}

/** The three files of a history, its window, and the flags for each file. */
export function addHistoryOptions(command: Command, { foreignIsOptional = false } = {}): Command {
  const foreign = (flags: string, help: string): Option =>
    new Option(flags, help).makeOptionMandatory(!foreignIsOptional);
  command
    .requiredOption("--domestic <file>", "the domestic overnight rate, such as SOFR (CSV or xlsx)")
    .addOption(foreign("--foreign <file>", "the foreign overnight rate, such as €STR"))
    .addOption(foreign("--fx <file>", "the exchange rate between their currencies"))
    .option("--from <date>", "the first date to use, YYYY-MM-DD")
    .option("--to <date>", "the last date to use, YYYY-MM-DD");
  for (const role of ["domestic", "foreign", "fx"] as const) addReaderOptions(command, role);
  const quote = new Option("--fx-quote <direction>", "which way the exchange rate is quoted");
  return command.addOption(quote.choices(FX_QUOTES).helpGroup(AMBIGUITY_GROUP));
}

/** Reads the file of one role under that role's flags, if one is named. */
export async function readRoleFile(
  flags: Partial<HistoryFlags>,
  role: Role,
  currencies?: readonly string[],
): Promise<Fixings | undefined> {
  const path = flags[role];
  if (path === undefined) return undefined;
  const values = new Map(Object.entries(flags));
  const options = Object.keys(READER_FLAGS).map((key) => [
    key,
    values.get(role + key[0]!.toUpperCase() + key.slice(1)),
  ]);
  return readFixingsFile(path, { ...Object.fromEntries(options), role, currencies });
}

/** Reads the files that the flags of `addHistoryOptions` name. */
export async function readHistoryFiles(flags: HistoryFlags): Promise<HistoryInput> {
  const domestic = (await readRoleFile(flags, "domestic"))!;
  const foreign = (await readRoleFile(flags, "foreign"))!;
  const currencies = [domestic, foreign].flatMap(({ currency }) => currency ?? []);
  const fx = (await readRoleFile(flags, "fx", currencies))!;
  return { domestic, foreign, fx, from: flags.from, to: flags.to, fxQuote: flags.fxQuote };
}

export async function readFixingsFile(path: string, options: FixingsOptions): Promise<Fixings> {
  const { readFixings } = await import("../readers/fixings/read-fixings.js");
  return readFixings(await readBytes(path), { ...options, source: path });
}
