import type { Hedge } from "../../hedging/rules.js";
import type { Findings } from "../findings.js";
import { keyTo } from "../text/figures.js";
import { futuresOf, hedgeName } from "../text/names.js";
import { type Column, type TextTable, textTable } from "../text/table.js";

/** A column for each hedge, and a row for each figure. */
export function tableByHedge(
  { scenario, hedged }: Findings,
  title: string,
  figures: readonly Column<Hedge>[],
): TextTable {
  const futures = futuresOf([scenario]);
  const table = textTable(
    figures,
    [["", ([name]) => name]],
    ["H0" as const, ...hedged].map((hedge) => [
      hedgeName(hedge, futures),
      ([, cell]) => cell(hedge),
    ]),
  );
  return { ...table, title, note: keyTo(table.rows) };
}
