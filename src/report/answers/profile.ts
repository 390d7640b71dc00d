// The running P&L, the cash that margin takes, and the hedge's effectiveness period by period.
import { counted, percent, portion, withError } from "../../base/format.js";
import type { Hedge } from "../../hedging/rules.js";
import type { ProfileRow } from "../../studies/profile.js";
import { type Findings, profileOf } from "../findings.js";
import { bpCell, spoken } from "../text/figures.js";
import { capitalised, futuresOf, rebalanced, whosePnl } from "../text/names.js";
import { type Column, type TextTable, textTable } from "../text/table.js";
import { timeName } from "../text/trades.js";
import { type Answer, sentences } from "./answer.js";
import { tableByHedge } from "./by-hedge.js";

const MOST_PERIODS = 60;

const FIGURES = [
  ["peak funding, mean", "meanPeakFunding"],
  ["peak funding, 99%", "peakFunding99"],
  ["drawdown, mean", "meanDrawdown"],
  ["drawdown, 99%", "drawdown99"],
] as const;

/** To four decimals, which is as far as a test of effectiveness looks. */
function nearOne(value: number | null, stdErr: number | null): string {
  return value === null || (stdErr ?? 0) >= 2e-4 ? withError(value, stdErr) : value.toFixed(4);
}

function periodTable(findings: Findings, hedge: Hedge, periods: readonly ProfileRow[]): TextTable {
  const { scenario } = findings;
  const table = textTable(
    periods.slice(0, MOST_PERIODS),
    [["period to", ({ time }) => timeName(findings, time)]],
    [
      ["slope", (row) => nearOne(row.slope, row.slopeStdErr)],
      ["R²", (row) => nearOne(row.rSquared, row.rSquaredStdErr)],
      ["paths within 80–125%", (row) => portion(row.offsetShare, row.offsetShareStdErr)],
    ],
  );
  return {
    ...table,
    title: `Hedge effectiveness in ${whosePnl([scenario])}, with ${futuresOf([scenario])[hedge]}`,
    note: sentences(
      "Each row sets the futures' gain in that period against the loss on the swap, across all paths. A perfect hedge has a slope of 1.",
      periods.length > MOST_PERIODS &&
        `These are the first ${MOST_PERIODS} of ${counted(periods.length, "period")}; profile.arrow has them all.`,
    ),
  };
}

function describeWorstPeriod(
  findings: Findings,
  periods: readonly ProfileRow[],
): string | undefined {
  const [worst] = periods
    .filter(({ offsetShare }) => offsetShare !== null)
    .sort((a, b) => a.offsetShare! - b.offsetShare!);
  if (!worst) return undefined;
  const offset = "80% to 125% of the swap's move";
  return worst.offsetShare === 1
    ? `In every period and on every path, they offset ${offset}.`
    : `In the worst period, to ${timeName(findings, worst.time)}, they offset ${offset} on ${percent(worst.offsetShare)} of paths.`;
}

/** Undefined without `output.profile`, and for one path. */
export function profileAnswer(findings: Findings, schedule: number): Answer | undefined {
  const { scenario, schedules, hedged } = findings;
  const hedges = schedules[schedule]!;
  const fullest = hedges[hedged.at(-1)!];
  const { hedge, stdDev, meanPeakFunding, peakFunding99 } = fullest;
  const periodsOf = (each: Hedge): ProfileRow[] => profileOf(findings, schedule, each).slice(1);
  if (periodsOf(hedge).length === 0 || stdDev === null) return undefined;

  const pnl = whosePnl([scenario]);
  const figures = FIGURES.map(([name, field]): Column<Hedge> => [
    name,
    (each) => bpCell(hedges[each][field], hedges[each], hedges[each][`${field}StdErr`]),
  ]);
  const table = tableByHedge(findings, `Along the way: ${pnl}, in bp of notional`, figures);
  const note =
    "Peak funding is the most cash that margin calls have taken at any mark. " +
    "A drawdown is the P&L's largest fall from an earlier mark.";
  return {
    topic: "profile",
    question: "What does the hedge need along the way?",
    opening: sentences(
      `${capitalised(rebalanced(fullest))}, ${futuresOf([scenario])[hedge]} leave ${pnl} a standard deviation of ${spoken(stdDev, fullest)},`,
      `against ${spoken(hedges.H0.stdDev!, fullest)} unhedged.`,
    ),
    sentence: sentences(
      `The cash that the futures' margin calls take peaks at ${spoken(meanPeakFunding!, fullest)} on average,`,
      `and passes ${spoken(peakFunding99!, fullest)} on one path in 100.`,
      describeWorstPeriod(findings, periodsOf(hedge)),
    ),
    tables: [{ ...table, note }],
    details: [periodTable(findings, hedge, periodsOf(hedge))],
  };
}
