import { counted, plain } from "../base/format.js";
import { type Column, textTable, when } from "../report/text/table.js";
import { groupBy } from "../studies/labels.js";
import type { TicketRow } from "../studies/ticket.js";
import { formatTable, wrap } from "./terminal.js";

const rounded = (value: number, decimals = 0): string => plain(Number(value.toFixed(decimals)));
const lots = (count: number): string => rounded(count, 1);

function order({ trade }: TicketRow): string {
  return lots(trade) === "0" ? "" : `${trade > 0 ? "buy" : "sell"} ${lots(Math.abs(trade))}`;
}

function currencyTable(rows: readonly TicketRow[], hasPositions: boolean): string {
  const { scenario, asOf, currency } = rows[0]!;
  const total = (of: (row: TicketRow) => number): number =>
    rows.reduce((sum, row) => sum + of(row), 0);
  const amount = (of: (row: TicketRow) => number): string => `${currency} ${rounded(total(of))}`;
  const side = (sign: number): number =>
    Number(total(({ trade }) => Math.max(sign * trade, 0)).toFixed(1));
  // Far contracts that the book does not reach would only lengthen the table.
  const used = rows.findLastIndex((row) => row.contracts || row.held || row.exposureBefore);
  const table = textTable<TicketRow>(
    rows.slice(0, Math.max(used, 0) + 1),
    [
      ["contract", (row) => row.contract],
      ["from", (row) => row.start],
    ],
    [
      ...when<Column<TicketRow>>(
        hasPositions,
        ["held", (row) => lots(row.held)],
        ["needed", (row) => lots(row.contracts)],
      ),
      ["trade", order],
      ["price", (row) => `${row.priceIsEstimated ? "*" : ""}${row.price.toFixed(4)}`],
      ["per bp before", (row) => rounded(row.exposureBefore)],
      ["per bp after", (row) => rounded(row.exposureAfter)],
      ["cost", (row) => rounded(row.cost)],
    ],
  );
  const title =
    `${scenario} on ${asOf}, ${currency} futures: the holder buys ${counted(side(1), "lot")} and sells ` +
    `${plain(side(-1))}, at a cost of ${amount((row) => row.cost)}.`;
  const note = [
    `A rise of 1 bp in all ${currency} rates gains the holder ${amount((row) => row.exposureBefore)}`,
    `before these trades, and ${amount((row) => row.exposureAfter)} after.`,
    ...when(
      rows[0]!.priceIsEstimated,
      `* There are no ${currency} fixings, so today's rate stands in for this contract's past days.`,
    ),
  ];
  return formatTable({ ...table, title, note: note.join(" ") });
}

export function ticketTables(rows: readonly TicketRow[]): string {
  const hasPositions = rows.some(({ held }) => held !== 0);
  const tables = groupBy(rows, (row) => JSON.stringify([row.scenario, row.currency]));
  const notes = [
    "Prices are the model's, from the scenario's curve. Per bp is the holder's gain if rates rise",
    "over that contract's period; the last listed one also stands for all that lies beyond it.",
    ...when(
      rows.some(({ contracts }) => !Number.isInteger(contracts)),
      "Set hedge.wholeContracts for whole lots.",
    ),
  ];
  return [...tables.map((each) => currencyTable(each, hasPositions)), wrap(notes.join(" "))].join(
    "\n\n",
  );
}
