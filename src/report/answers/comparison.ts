// What the answers about cases and about sweeps share: a table with a row for each scenario.
import { counted } from "../../base/format.js";
import { type Hedge, hasCosts } from "../../hedging/rules.js";
import type { SummaryRow } from "../../studies/summary.js";
import { type Findings, headlineOf, hedgedIn } from "../findings.js";
import { type Dimension, labelOf, valueOf } from "../text/dimensions.js";
import { bpCell, costCell, keyTo, stdDevCell, varianceLeftCell } from "../text/figures.js";
import {
  capitalised,
  futuresOf,
  type FuturesNames,
  hedgeName,
  listed,
  partyOf,
  rebalanced,
  shared,
  whosePnl,
} from "../text/names.js";
import { type Column, type TextTable, textTable, when } from "../text/table.js";
import { endOf } from "../text/trades.js";
import { sentences } from "./answer.js";

/** Several scenarios side by side, each at its headline frequency. */
export interface Comparison {
  readonly all: readonly Findings[];
  /** Those that have a standard deviation, from the least that Hd leaves to the most. */
  readonly ranked: readonly Findings[];
  readonly dimensions: readonly Dimension[];
  readonly hedged: readonly ("Hd" | "Hdf")[];
  readonly futures: FuturesNames;
  /** "the seller's P&L". */
  readonly pnl: string;
  /** "rebalanced weekly", if they all are. */
  readonly schedule: string | undefined;
}

export function riskOf(findings: Findings, hedge: Hedge): number {
  return headlineOf(findings)[hedge].stdDevBp!;
}

export function rankedBy(hedge: Hedge, all: readonly Findings[]): Findings[] {
  return all
    .filter((each) => headlineOf(each).H0.stdDevBp !== null)
    .sort((a, b) => riskOf(a, hedge) - riskOf(b, hedge));
}

export function comparisonOf(
  all: readonly Findings[],
  dimensions: readonly Dimension[],
): Comparison {
  const scenarios = all.map(({ scenario }) => scenario);
  return {
    all,
    ranked: rankedBy("Hd", all),
    dimensions,
    hedged: hedgedIn(all),
    futures: futuresOf(scenarios),
    pnl: whosePnl(scenarios),
    schedule: shared(all, (each) => rebalanced(headlineOf(each).Hd)),
  };
}

function labels({ all, dimensions, schedule }: Comparison): Column<Findings>[] {
  const isSwept = (key: string): boolean => dimensions.some((each) => each.key === key);
  const party = ({ scenario }: Findings): string => partyOf(scenario);
  return [
    ...dimensions.map(({ key, name }): Column<Findings> => [
      name,
      ({ scenario }) => labelOf(key, valueOf(scenario, key)),
    ]),
    ...when<Column<Findings>>(!schedule && !isSwept("hedge.rebalance"), [
      "rebalancing",
      (each) => headlineOf(each).Hd.rebalance,
    ]),
    ...when<Column<Findings>>(!shared(all, party), ["P&L of", party]),
  ];
}

function column(title: string, hedge: Hedge, cell: (row: SummaryRow) => string): Column<Findings> {
  return [title, (each) => cell(headlineOf(each)[hedge])];
}

function titled(what: string, { all, pnl, schedule }: Comparison): string {
  const end = endOf(all);
  return `${capitalised(`${what}${pnl}`)} ${end}, in bp of notional${schedule ? `, ${schedule}` : ""}`;
}

/** Standard deviations. `brief` leaves out their errors and the shares, to make room for labels. */
export function riskTable(
  comparison: Comparison,
  shown: readonly Findings[],
  brief = false,
): TextTable {
  const { all, hedged, futures } = comparison;
  const hedges = ["H0" as const, ...hedged];
  const figures = hedges.flatMap((hedge) => [
    column(hedge, hedge, brief ? (row) => bpCell(row.stdDev, row) : stdDevCell),
    ...when(
      hedge !== "H0" && !brief,
      column(
        hedged.length > 1 ? `variance left, ${hedge}` : "variance left",
        hedge,
        varianceLeftCell,
      ),
    ),
    ...when<Column<Findings>>(hedge !== "H0" && all[0]!.predicted, [
      "in the model",
      ({ predicted, headline }) => varianceLeftCell(predicted![headline]![hedge]),
    ]),
  ]);
  const table = textTable(shown, labels(comparison), figures);
  const note = sentences(
    shown.length < all.length &&
      `These are ${shown.length} of ${counted(all.length, "scenario")}; summary.csv has them all.`,
    `${listed(hedges.map((hedge) => `${hedge} holds ${futures[hedge]}`))}.`,
    keyTo(table.rows),
  );
  return { ...table, title: titled("standard deviation of ", comparison), note };
}

/** The tails and the costs of the fullest hedge. */
export function lossTable(comparison: Comparison, shown: readonly Findings[]): TextTable {
  const hedge = comparison.hedged.at(-1)!;
  const figures = [
    column("VaR 99%", hedge, (row) => bpCell(row.valueAtRisk99, row, row.valueAtRisk99StdErr)),
    column("ES 99%", hedge, (row) =>
      bpCell(row.expectedShortfall99, row, row.expectedShortfall99StdErr),
    ),
    ...when(
      shown.some(({ scenario }) => hasCosts(scenario.hedge)),
      column("cost", hedge, costCell),
    ),
    ...when(
      shown[0]!.profile.length > 0,
      column("drawdown 99%", hedge, (row) => bpCell(row.drawdown99, row, row.drawdown99StdErr)),
      column("peak funding 99%", hedge, (row) =>
        bpCell(row.peakFunding99, row, row.peakFunding99StdErr),
      ),
    ),
  ];
  const title = `${titled("losses in ", comparison)}, with ${hedgeName(hedge, comparison.futures)}`;
  return { ...textTable(shown, labels(comparison), figures), title };
}

/** Empty without `report.toleranceBp`. */
export function toleranceTable(comparison: Comparison, shown: readonly Findings[]): TextTable[] {
  const { toleranceBp } = shown[0]!.rebalancing[0]!;
  const choices = comparison.hedged.map((hedge): Column<Findings> => [
    hedge,
    ({ rebalancing }) => rebalancing.find((row) => row.hedge === hedge)!.rebalance ?? "none",
  ]);
  const title = `The least frequent rebalancing that keeps ${comparison.pnl} within ${toleranceBp} bp`;
  return when(toleranceBp !== null, { ...textTable(shown, labels(comparison), choices), title });
}
