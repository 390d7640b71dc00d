// Which trading rule has the least cost + risk aversion × standard deviation.
import { counted, plain, significant, withError } from "../../base/format.js";
import { hasCosts, HEDGES } from "../../hedging/rules.js";
import type { FrontierRow } from "../../studies/frontier.js";
import { groupBy } from "../../studies/labels.js";
import { type Findings, headlineOf } from "../findings.js";
import { keyTo, withoutNoise } from "../text/figures.js";
import { type FuturesNames, futuresOf, ruleName, whosePnl } from "../text/names.js";
import { type TextTable, textTable, when } from "../text/table.js";
import { type Answer, sentences } from "./answer.js";

const RULES_SHOWN = 5;

/** The best first, and of equal ones that with the fewest kinds of futures. */
export function rankedRules({ rules }: Findings): FrontierRow[] {
  return rules.toSorted(
    (a, b) => a.scoreBp - b.scoreBp || HEDGES.indexOf(a.hedge) - HEDGES.indexOf(b.hedge),
  );
}

/** Rules that make the same trades, as when a band blocks them all, are told once. */
function distinct(ranked: readonly FrontierRow[]): FrontierRow[] {
  return groupBy(ranked, (rule) => `${rule.meanCostBp} ${rule.stdDevBp}`).map(([first]) => first!);
}

function shortName({ hedge, rebalance, band }: FrontierRow, futures: FuturesNames): string {
  if (hedge === "H0") return "no hedge";
  return [futures[hedge], rebalance, ...when(band > 0, `band ${plain(band)}`)].join(", ");
}

function marginOf({ marginBp, marginBpStdErr }: FrontierRow): string {
  return withError(marginBp, marginBpStdErr);
}

function describeNext(next: FrontierRow, futures: FuturesNames): string {
  const verdict = next.beaten ? "is more than noise" : "may be noise";
  return `Next is ${ruleName(next, futures)}, worse by ${marginOf(next)} bp, which ${verdict}.`;
}

function ruleTable({ scenario }: Findings, rules: readonly FrontierRow[]): TextTable {
  const futures = futuresOf([scenario]);
  const firsts = groupBy(rules, (rule) => rule.hedge).map(([first]) => first);
  const shown = rules.filter((rule, rank) => rank < RULES_SHOWN || firsts.includes(rule));
  const table = textTable(
    shown,
    [["rule", (rule) => shortName(rule, futures)]],
    [
      ["cost", (rule) => significant(rule.meanCostBp)],
      ["std dev", (rule) => significant(withoutNoise(rule.stdDevBp))],
      [
        `cost + ${rules[0]!.riskAversion} × std dev`,
        (rule) => significant(withoutNoise(rule.scoreBp), 4),
      ],
      ["worse by", (rule) => (rule === rules[0] ? "" : marginOf(rule))],
    ],
  );
  const rest = `These are the best ${RULES_SHOWN} of ${counted(rules.length, "rule")}, and the best of each other hedge; summary.csv has them all.`;
  const band = `A band is in ${scenario.model.domestic.currency} of unhedged exposure per bp.`;
  return {
    ...table,
    title: `The best rules for ${whosePnl([scenario])}, in bp of notional`,
    note: sentences(
      ...when(shown.length < rules.length, rest),
      shown.some((rule) => rule.band > 0 && rule.hedge !== "H0") && band,
      keyTo(table.rows),
    ),
  };
}

/** Undefined if trading is free. */
export function ruleAnswer(findings: Findings): Answer | undefined {
  if (!hasCosts(findings.scenario.hedge)) return undefined;
  const rules = distinct(rankedRules(findings));
  const [best, next] = rules;
  const heading = { topic: "rule", question: "Which trading rule is best?" } as const;
  if (headlineOf(findings).H0.stdDev === null) {
    const sentence = "One path has no variance to measure, so no rule can be recommended.";
    return { ...heading, sentence, tables: [] };
  }
  if (!best) return undefined;
  const futures = futuresOf([findings.scenario]);
  const sentence = sentences(
    `At a risk aversion of ${best.riskAversion}, the best rule is ${ruleName(best, futures)}:`,
    `it costs ${significant(best.meanCostBp)} bp and leaves ${whosePnl([findings.scenario])} a standard`,
    `deviation of ${significant(withoutNoise(best.stdDevBp))} bp.`,
    next ? describeNext(next, futures) : "No rule here ever trades.",
  );
  return { ...heading, sentence, tables: [ruleTable(findings, rules)] };
}
