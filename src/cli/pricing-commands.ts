import type { Command } from "commander";
import type { ScenarioDocument } from "../scenario/schema.js";
import type { Study } from "../scenario/study.js";
import type { SensitivityOptions } from "../studies/sensitivity.js";
import type { PlacedPosition } from "../studies/held-positions.js";
import type * as Text from "./pricing-tables.js";
import {
  addShorthands,
  openStudy,
  scenarioCommand,
  type ScenarioFlags,
  splitList,
  withExample,
} from "./scenario-flags.js";
import { addSwitchingFlags, answerSwitching, type SwitchingFlags } from "./switching-command.js";
import { print, printJson, say, warn } from "./terminal.js";

interface TableFlags extends ScenarioFlags, SwitchingFlags {
  readonly out?: string;
  readonly force?: boolean;
}

/** A command that computes one table, prints it, and may store it. */
interface TableCommand<Row, Flags> {
  readonly name: string;
  readonly description: string;
  /** The table's key in the JSON. */
  readonly key: string;
  readonly example: string;
  /** Overrides that come before those of `--set`. */
  readonly set?: readonly string[];
  compute(document: ScenarioDocument, flags: Flags, study: Study): Promise<Row[]>;
  format(text: typeof Text, rows: Row[], flags: Flags): string;
}

/** Says each warning that rows carry, once. */
function warnOf(rows: readonly object[]): void {
  const warnings = (rows as { scenario: string; warning?: string | null }[])
    .filter(({ warning }) => warning)
    .map(({ scenario, warning }) => `${scenario}: ${warning}`);
  new Set(warnings).forEach((warning) => warn(warning));
}

async function positionsIn(path: string | undefined): Promise<PlacedPosition[]> {
  if (path === undefined) return [];
  const [{ readPositions }, { readBytes }] = await Promise.all([
    import("../readers/book/read-positions.js"),
    import("../store/files.js"),
  ]);
  const { positions, source, warnings } = await readPositions(await readBytes(path), {
    source: path,
  });
  warnings.forEach(warn);
  return positions.map((position) => ({ source, ...position }));
}

function tableCommand<Row extends object, Flags>(
  program: Command,
  table: TableCommand<Row, Flags>,
): Command {
  const command = scenarioCommand(program, table.name, table.description)
    .option("--out <file>", "also write the table as an Arrow file")
    .option("--force", "replace that file if it exists")
    .action(async (file: string, flags: Flags & TableFlags) => {
      const study = await openStudy(file, {
        ...flags,
        set: [...(table.set ?? []), ...(flags.set ?? [])],
      });
      const save = async (rows: readonly object[]): Promise<void> => {
        if (flags.out === undefined) return;
        const { saveTable } = await import("../store/table-file.js");
        await saveTable(flags.out, rows, study.document, flags.force);
        say(`Wrote ${flags.out}`);
      };
      if (flags.switching) return answerSwitching(study, flags, save);
      const rows = await table.compute(study.document, flags, study);
      warnOf(rows);
      await save(rows);
      if (flags.json) printJson({ [table.key]: rows });
      else print(table.format(await import("./pricing-tables.js"), rows, flags));
    });
  return withExample(command, `hedgelab ${table.name} ${table.example}`);
}

export function registerPricing(program: Command): void {
  tableCommand(program, {
    name: "price",
    description: "value and par rate in closed form",
    key: "prices",
    example: "scenario.yaml --set swap.fixedRate=3% --periods",
    compute: async (_, __: { periods?: boolean }, study) =>
      (await import("../studies/prices.js")).priceStudy(study),
    format: (text, rows, { periods }) => text.prices(rows, periods),
  }).option("--periods", "show each period's legs, futures rates and positions");

  tableCommand(program, {
    name: "hedge",
    description: "the futures that the holder of a dated book needs today",
    key: "ticket",
    example: "book.yaml --positions held.csv",
    set: ["hedge.rebalance=never"], // As TODAY_ONLY in studies/ticket.ts, which loads later.
    compute: async (_, { positions }: { positions?: string }, study) =>
      (await import("../studies/ticket.js")).ticket(study, await positionsIn(positions)),
    format: (text, rows) => text.ticketTables(rows),
  }).option("--positions <file>", "the futures already held: a CSV or xlsx of contract and lots");

  tableCommand(program, {
    name: "curve",
    description: "par rates over maturity and β, and their shift from β = 0",
    key: "curve",
    example: "scenario.yaml --maturities 1,5,10 --betas 0,0.5,1",
    compute: async (document, { maturities, betas }: { maturities?: string[]; betas?: string[] }) =>
      (await import("../studies/par-curves.js")).curve(document, { maturities, betas }),
    format: (text, rows) => text.curves(rows),
  })
    .option("--maturities <list>", "in years (default: 1,2,3,5,7,10)", splitList)
    .option("--betas <list>", "(default: 0,0.25,0.5,0.75,1)", splitList);

  tableCommand(program, {
    name: "sensitivity",
    description: "how a value or par rate moves with each input, one at a time",
    key: "sensitivity",
    example: "scenario.yaml --measure parRate --shift 10%",
    compute: async (document, { measure, shift, between }: SensitivityOptions) =>
      (await import("../studies/sensitivity.js")).sensitivity(document, {
        measure,
        shift,
        between,
      }),
    format: (text, rows) => text.sensitivities(rows),
  })
    .option("--measure <name>", "value or parRate (default: value)")
    .option("--shift <share>", "scale each input down and up by this (default: 10%)")
    .option("--between <a,b>", "measure case a less case b", splitList);

  const cheapest = tableCommand(program, {
    name: "cheapest",
    description: "cheapest-to-deliver collateral, among the scenario's cases",
    key: "cheapest",
    example: "scenario.yaml --set cases.eur={} --set cases.usd.collateral.currency=domestic",
    compute: async (document) => (await import("../studies/cheapest.js")).cheapest(document),
    format: (text, rows) => text.choices(rows),
  });
  addSwitchingFlags(cheapest);

  const validate = tableCommand(program, {
    name: "validate",
    description: "check the closed form against simulated cash flows",
    key: "validation",
    example: "scenario.yaml --paths 1e6",
    compute: async (document) => (await import("../runner/validate.js")).validate(document),
    format: (text, rows) => text.validations(rows),
  });
  addShorthands(validate, "paths", "seed");
}
