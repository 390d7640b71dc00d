import type { Reading } from "../tables/reading.js";
import type { Sheet } from "../tables/sheet.js";
import { folded, listed, quoted } from "../../base/text.js";
import { type Candidate, findCandidates } from "./candidates.js";
import { findDatedTables } from "./dated-table.js";
import type { FixingsOptions } from "./fixings.js";
import { identify } from "./identify.js";

const NOT_A_RATE = {
  index: "a compounded index",
  average: "an average or term rate",
  statistic: "a statistic about a rate",
} as const;

/** What a candidate is, if its titles show that it is neither an overnight nor an exchange rate. */
export function otherThanRate({ identity: { is } }: Candidate): string | undefined {
  return is === "index" || is === "average" || is === "statistic" ? NOT_A_RATE[is] : undefined;
}

/** The one series of a file that the options and the titles point to. */
export function chooseSeries(
  sheets: readonly Sheet[],
  options: FixingsOptions,
  reading: Reading,
): Candidate {
  const tables = sheets.flatMap(findDatedTables);
  if (tables.length === 0) {
    throw reading.error("has no rows with a date, such as 2024-01-31, and a value beside it");
  }
  const all = withDistinctNames(tables.flatMap(findCandidates));
  if (all.length === 0) throw reading.error("has dates, but no column of numbers beside them");

  const asked = options.column === undefined ? all : named(all, options.column, reading);
  if (asked.length === 1) return asked[0]!;
  const rates = asked.filter((candidate) => !otherThanRate(candidate));
  if (rates.length === 0) {
    const reasons = asked.map((other) => `${quoted(other.name)} is ${otherThanRate(other)}`);
    throw reading.error(`holds no overnight rate: ${listed(reasons)}. Download the rate itself`);
  }

  const chosen = preferred(rates, options);
  if (!chosen) {
    const remedy = reading.hasFlags ? `choose one with ${reading.flag("column")}` : "keep one";
    throw reading.error(`holds ${rates.length} series; ${remedy}: ${names(rates)}`);
  }
  const others = rates.filter((candidate) => candidate !== chosen);
  if (others.length > 0 && !isWanted(chosen, options)) {
    const choice = reading.hasFlags ? `${reading.flag("column")} chooses another` : "it also holds";
    reading.warn(`read ${quoted(chosen.name)}; ${choice}: ${names(others)}`);
  }
  return chosen;
}

function preferred(rates: readonly Candidate[], options: FixingsOptions): Candidate | undefined {
  const preferences: ((candidate: Candidate) => boolean)[] = [
    (candidate) => isWanted(candidate, options),
    ({ identity }) => identity.is === (options.kind === "fx" ? "fx" : "benchmark"),
    ({ main }) => main,
    () => true,
  ];
  const favourites = preferences.map((test) => rates.filter(test)).find(({ length }) => length)!;
  return favourites.length === 1 ? favourites[0] : undefined;
}

function isWanted({ identity }: Candidate, { currencies, kind }: FixingsOptions): boolean {
  if (!currencies) return false;
  if (kind === "rate")
    return identity.is === "benchmark" && currencies.includes(identity.benchmark.currency);
  if (identity.is !== "fx" || !identity.pair) return false;
  return currencies.includes(identity.pair.base) && currencies.includes(identity.pair.quote);
}

/** The candidates that match best: by name, by any one label, by benchmark, or by part of a label. */
function named(all: readonly Candidate[], column: string, reading: Reading): Candidate[] {
  const wanted = folded(column);
  const meant = identify(wanted);
  const benchmark = meant.is === "benchmark" ? meant.benchmark : undefined;
  const tests: ((candidate: Candidate) => boolean)[] = [
    ({ name }) => folded(name) === wanted,
    ({ labels }) => labels.includes(wanted),
    ({ identity }) => identity.is === "benchmark" && identity.benchmark === benchmark,
    ({ name, labels }) => [folded(name), ...labels].some((label) => label.includes(wanted)),
  ];
  const matches = tests.map((test) => all.filter(test)).find(({ length }) => length);
  if (matches) return matches;
  const flag = reading.flag("column");
  throw reading.error(`has no values under ${quoted(column)}; ${flag} takes ${names(all)}`);
}

/** Series of one name are told apart by their sheet, or else by their place. */
function withDistinctNames(candidates: readonly Candidate[]): Candidate[] {
  return candidates.map((candidate) => {
    const { name, table, column } = candidate;
    const twins = candidates.filter((other) => other !== candidate && other.name === name);
    const place = [
      twins.some((twin) => twin.table.sheet !== table.sheet) && table.sheet,
      twins.some((twin) => twin.table.sheet === table.sheet) && `column ${column + 1}`,
    ].filter(Boolean);
    return twins.length === 0 ? candidate : { ...candidate, name: `${name} (${place.join(", ")})` };
  });
}

function names(candidates: readonly Candidate[]): string {
  return listed(
    candidates.map(({ name }) => quoted(name)),
    50,
  );
}
