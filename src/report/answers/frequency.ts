// How one scenario's risk depends on the rebalancing frequency.
import { significant, withError } from "../../base/format.js";
import { hasCosts } from "../../hedging/rules.js";
import type { RebalancingRow } from "../../studies/rebalancing.js";
import { NOISE_BP } from "../../studies/summary.js";
import { type Findings, type Hedges, headlineOf } from "../findings.js";
import { costCell, stdDevCell } from "../text/figures.js";
import { futuresOf, hedgeName, howOften, listed, rebalanced, whosePnl } from "../text/names.js";
import { type Column, type TextTable, textTable, when } from "../text/table.js";
import { type Answer, sentences } from "./answer.js";

function finestFirst({ schedules }: Findings): Hedges[] {
  return schedules.toSorted((a, b) => a.Hd.rebalanceSteps - b.Hd.rebalanceSteps);
}

function describeFloor({ floorBp, floorBpStdErr }: RebalancingRow): string | undefined {
  return floorBp
    ? `no frequency takes it below ${withError(floorBp, floorBpStdErr)} bp`
    : undefined;
}

/** What the tolerance allows one hedge. */
function describeChoice(findings: Findings, row: RebalancingRow): string {
  const { hedge, rebalance, rebalanceSteps } = row;
  const schedules = finestFirst(findings).map((hedges) => hedges[hedge]);
  const chosen = schedules.find((each) => each.rebalanceSteps === rebalanceSteps);
  if (chosen) {
    const advice = rebalance === "never" ? "never rebalance" : `rebalance ${howOften(rebalance!)}`;
    return `${advice}, which leaves ${significant(chosen.stdDevBp)} bp`;
  }
  if ((row.floorBp ?? 0) > row.toleranceBp!) return describeFloor(row)!;
  const best = schedules.reduce((a, b) => (b.stdDevBp! < a.stdDevBp! ? b : a));
  return `none of these schedules is sure to do: ${rebalanced(best)}, it is ${stdDevCell(best)} bp`;
}

/** What one hedge gains from the finest schedule over the coarsest. */
function describeGain(findings: Findings, row: RebalancingRow): string {
  const schedules = finestFirst(findings).map((hedges) => hedges[row.hedge]);
  const [finest, coarsest] = [schedules[0]!, schedules.at(-1)!];
  const [least, most] = [significant(finest.stdDevBp), significant(coarsest.stdDevBp)];
  if (least === most) return `it is ${least} bp at either end of these schedules`;
  const range = `it is ${least} bp when ${rebalanced(finest)} and ${most} bp when ${rebalanced(coarsest)}`;
  return [range, describeFloor(row)].filter(Boolean).join("; ");
}

function describeOrders(rows: readonly RebalancingRow[]): string | undefined {
  const powers = rows.flatMap(({ hedge, order, orderStdErr }) =>
    order === null ? [] : `${withError(order, Math.max(orderStdErr!, 0.02))} for ${hedge}`,
  );
  if (powers.length === 0) return undefined;
  return `It grows as the interval to the power ${listed(powers)}.`;
}

function frequencyTable(findings: Findings, rows: readonly RebalancingRow[]): TextTable {
  const { scenario, hedged } = findings;
  const futures = futuresOf([scenario]);
  const figures = hedged.flatMap((hedge): Column<Hedges>[] => [
    [hedgeName(hedge, futures), (hedges) => stdDevCell(hedges[hedge])],
    ...when<Column<Hedges>>(hasCosts(scenario.hedge), [
      `cost of ${hedge}`,
      (hedges) => costCell(hedges[hedge]),
    ]),
  ]);
  return {
    ...textTable(finestFirst(findings), [["rebalancing", ({ Hd }) => Hd.rebalance]], figures),
    title: `Standard deviation of ${whosePnl([scenario])}, in bp of notional`,
    note: describeOrders(rows),
  };
}

/** Undefined if there is neither a choice of frequencies nor a tolerance, or no risk to measure. */
export function frequencyAnswer(findings: Findings): Answer | undefined {
  const { scenario, schedules, hedged, rebalancing } = findings;
  const rows = rebalancing.filter(({ hedge }) => hedged.includes(hedge));
  const { toleranceBp } = rows[0]!;
  const hasRisk = (headlineOf(findings).H0.stdDevBp ?? 0) >= NOISE_BP;
  if (!hasRisk || (schedules.length < 2 && toleranceBp === null)) return undefined;

  const futures = futuresOf([scenario]);
  const risk = `the standard deviation of ${whosePnl([scenario])}`;
  const [fullest, other] = rows.toReversed() as [RebalancingRow, RebalancingRow?];
  const describe = toleranceBp === null ? describeGain : describeChoice;
  const first =
    toleranceBp === null
      ? `With ${futures[fullest.hedge]}, ${describeGain(findings, fullest).replace(/^it/, () => risk)}.`
      : `To keep ${risk} within ${toleranceBp} bp with ${futures[fullest.hedge]}, ${describeChoice(findings, fullest)}.`;
  return {
    topic: "frequency",
    question: "How often must the hedge be rebalanced?",
    sentence: sentences(first, other && `With ${futures.Hd} alone, ${describe(findings, other)}.`),
    tables: [frequencyTable(findings, rows)],
  };
}
