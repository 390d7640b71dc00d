import { type Command, Option } from "commander";
import { type Fixings, type FixingsOptions, KINDS } from "../readers/fixings/fixings.js";
import { counted } from "../base/format.js";
import { listed } from "../base/text.js";
import { addReaderOptions, AMBIGUITY_GROUP, readFixingsFile } from "./fixings-files.js";
import { withExample } from "./scenario-flags.js";
import { print, printJson, warn } from "./terminal.js";

export function registerFixings(program: Command): void {
  const kind = new Option("--kind <kind>", "an overnight rate or an exchange rate");
  const command = program
    .command("fixings")
    .description("show what is read from a file of overnight or exchange rates")
    .argument("<file>", "a CSV, xlsx, JSON or zip file, as its publisher serves it")
    .option("--json", "print every observation as JSON, oldest first, rates in decimals")
    .addOption(kind.choices(KINDS).helpGroup(AMBIGUITY_GROUP));
  withExample(
    command,
    "hedgelab fixings sofr.csv",
    "hedgelab fixings eurofxref-hist.csv --column USD --json",
  );
  addReaderOptions(command).action(
    async (file: string, { json, ...options }: FixingsOptions & { json?: boolean }) => {
      const fixings = await readFixingsFile(file, options);
      fixings.warnings.forEach(warn);
      if (json) printJson(fixings);
      else print(describe(fixings));
    },
  );
}

function describe(fixings: Fixings): string {
  const { observations, kind, pair } = fixings;
  const at = (index: number): string => {
    const { date, value } = observations.at(index)!;
    return `${date}  ${kind === "fx" ? value : `${Number((100 * value).toPrecision(12))}%`}`;
  };
  const conventions =
    kind === "fx"
      ? { unit: pair ? `${pair.quote} per ${pair.base}` : "not stated" }
      : {
          unit: fixings.unit,
          currency: fixings.currency ?? "not stated",
          "day count": fixings.dayCount ?? "not stated",
        };
  return Object.entries({
    series: `${fixings.series} (${kind === "fx" ? "exchange" : "overnight"} rate)`,
    column: fixings.column,
    ...conventions,
    "date order": fixings.dateOrder,
    values: observations.length,
    first: at(0),
    last: at(-1),
    gaps: describeGaps(fixings),
    skipped: describeSkipped(fixings),
  })
    .map(([label, value]) => `${label.padEnd(12)}${value}`)
    .join("\n");
}

function describeGaps({ gaps }: Fixings): string {
  const [longest] = gaps.toSorted((a, b) => b.weekdays - a.weekdays);
  if (!longest) return "none";
  const { weekdays, after, before } = longest;
  return `${gaps.length}; the longest is ${counted(weekdays, "weekday")}, between ${after} and ${before}`;
}

function describeSkipped({ skipped }: Fixings): string {
  const reasons = [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const lines = skipped.filter((row) => row.reason === reason).map(({ line }) => line);
    return `${counted(lines.length, "row")}: ${reason} (line ${listed(lines, 3)})`;
  });
  return reasons.join("; ") || "none";
}
