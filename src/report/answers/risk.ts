// What each hedge leaves of one scenario's risk, at one frequency.
import { percent, plain, portion, significant } from "../../base/format.js";
import { hasCosts, HEDGES } from "../../hedging/rules.js";
import { effectiveRate } from "../../model/effective-rate.js";
import type { Scenario } from "../../scenario/scenario.js";
import { NOISE_BP, type SummaryRow, varianceSplits } from "../../studies/summary.js";
import { type Findings, type Hedges, isSame } from "../findings.js";
import {
  bpCell,
  costCell,
  hasRealNotional,
  spoken,
  stdDevCell,
  varianceLeftCell,
  withoutNoise,
} from "../text/figures.js";
import { capitalised, rebalanced, whosePnl } from "../text/names.js";
import { type Column, type TextTable, textTable, when } from "../text/table.js";
import { endOf } from "../text/trades.js";
import { type Answer, ONE_PATH, sentences } from "./answer.js";
import { tableByHedge } from "./by-hedge.js";

/** Why futures that had something to hedge were never traded, if that is so. */
function whyIdle({ hedge, model }: Scenario, where: string): string | undefined {
  if (hedge.band > 0) {
    const band = `${model.domestic.currency} ${plain(hedge.band)} per bp`;
    return `The band of ${band} blocked every trade${where}`;
  }
  if (hedge.wholeContracts) return `Every position${where} rounded to no contracts`;
  return undefined;
}

function change(before: SummaryRow, after: SummaryRow, of: string): string {
  const ratio = after.variance! / before.variance!;
  return ratio < 1
    ? `removing ${percent(1 - ratio)} of ${of}`
    : `multiplying ${of} by ${significant(ratio)}`;
}

function readsTheSame(a: SummaryRow, b: SummaryRow): boolean {
  return significant(a.stdDevBp) === significant(b.stdDevBp);
}

function describeDomestic(scenario: Scenario, { H0, Hd, Hdf }: Hedges): string {
  const risk = `the standard deviation of ${whosePnl([scenario])}`;
  const unhedged = spoken(H0.stdDev!, H0);
  const idle =
    Hd.trades === 0 && whyIdle(scenario, Hdf.trades === 0 ? "" : ` in ${H0.currency} futures`);
  if (idle) return `${idle}, so ${risk} stays at ${unhedged}.`;
  const futures = `${capitalised(rebalanced(Hd))}, ${H0.currency} futures`;
  if (readsTheSame(H0, Hd)) return `${futures} leave ${risk} at ${unhedged}.`;
  const verb = Hd.variance! < H0.variance! ? "cut" : "raise";
  return `${futures} ${verb} ${risk} from ${unhedged} to ${spoken(Hd.stdDev!, Hd)}, ${change(H0, Hd, "the variance")}.`;
}

function describeForeign(scenario: Scenario, { Hd, Hdf }: Hedges): string {
  const { currency } = scenario.model.foreign;
  if (isSame(Hd, Hdf)) {
    const isExposed =
      effectiveRate(scenario).foreign !== 0 || scenario.swaps.some(({ gamma }) => gamma !== 0);
    const idle = isExposed && Hdf.trades !== 0 && whyIdle(scenario, ` in ${currency} futures`);
    return idle ? `${idle}.` : "";
  }
  if (Hd.stdDevBp! < NOISE_BP || readsTheSame(Hd, Hdf))
    return `Adding ${currency} futures changes next to nothing.`;
  const verb = Hdf.variance! < Hd.variance! ? "cuts" : "raises";
  return `Adding ${currency} futures ${verb} it to ${spoken(Hdf.stdDev!, Hdf)}, ${change(Hd, Hdf, "what is left")}.`;
}

function describeCost({ Hdf }: Hedges): string | false {
  return Hdf.meanCost > 0 && `The hedge costs ${spoken(Hdf.meanCost, Hdf)} on average.`;
}

function describeRisk(scenario: Scenario, hedges: Hedges): string {
  const { stdDevBp } = hedges.H0;
  if (stdDevBp === null) return ONE_PATH;
  if (stdDevBp < NOISE_BP)
    return "There is no risk to hedge: the unhedged result is the same on every path.";
  return sentences(
    describeDomestic(scenario, hedges),
    describeForeign(scenario, hedges),
    describeCost(hedges),
  );
}

function riskTable(findings: Findings, hedges: Hedges): TextTable {
  const { scenario } = findings;
  const { H0, Hd } = hedges;
  const figures: Column<SummaryRow>[] = [
    ["std dev, bp", stdDevCell],
    ...when<Column<SummaryRow>>(hasRealNotional(H0), [
      `std dev, ${H0.currency}`,
      ({ stdDev, stdDevBp }) =>
        significant(stdDevBp && withoutNoise(stdDevBp) && Number(stdDev!.toPrecision(3))),
    ]),
    ["variance left", varianceLeftCell],
    ["mean, bp", (row) => bpCell(row.mean, row, row.meanStdErr)],
    ["VaR 99%, bp", (row) => bpCell(row.valueAtRisk99, row, row.valueAtRisk99StdErr)],
    ["ES 99%, bp", (row) => bpCell(row.expectedShortfall99, row, row.expectedShortfall99StdErr)],
    ...when<Column<SummaryRow>>(hasCosts(scenario.hedge), ["cost, bp", costCell]),
    ...when<Column<SummaryRow>>(
      Hd.turnover !== null && hasRealNotional(H0),
      ["contracts traded", (row) => significant(row.turnover)],
      ["trades", (row) => significant(row.trades)],
      ["largest position", (row) => significant(row.largestPosition)],
    ),
  ];
  const title = `${capitalised(whosePnl([scenario]))} ${endOf([findings])}, ${rebalanced(Hd)}`;
  return tableByHedge(
    findings,
    title,
    figures.map(([name, cell]) => [name, (hedge) => cell(hedges[hedge])]),
  );
}

function splitTable({ scenario, schedules }: Findings): TextTable[] {
  const { domestic, foreign } = scenario.model;
  const splits = varianceSplits(schedules.flatMap((hedges) => HEDGES.map((each) => hedges[each])));
  const table = textTable(
    splits,
    [["rebalancing", (split) => split.rebalance]],
    [
      [`removed by ${domestic.currency} futures`, (split) => percent(split.domestic)],
      [`removed by ${foreign.currency} futures`, (split) => portion(split.foreign)],
      ["left", (split) => portion(split.residual)],
    ],
  );
  const title = `Where the variance of ${whosePnl([scenario])} goes`;
  return when(splits.length > 0, { ...table, title });
}

export function riskAnswer(findings: Findings, schedule: number): Answer {
  const { scenario, schedules } = findings;
  const hedges = schedules[schedule]!;
  return {
    topic: "risk",
    question: `How much of the ${scenario.swaps.length > 1 ? "book" : "swap"}'s risk do futures remove?`,
    sentence: describeRisk(scenario, hedges),
    tables: [riskTable(findings, hedges)],
    details: findings.hedged.includes("Hdf") ? splitTable(findings) : [],
  };
}
