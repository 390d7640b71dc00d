import { join } from "node:path";
import { type Answer, inOrder } from "../report/answers/answer.js";
import {
  type Overview,
  overviewOf,
  scenarioAnswers,
  scheduleAnswers,
  topicsOf,
} from "../report/answers/overview.js";
import { ruleAnswer } from "../report/answers/rule.js";
import { type AnyResults, type Findings, findingsOf } from "../report/findings.js";
import { placeOf } from "../report/text/dimensions.js";
import { describeTerms, notesOn } from "../report/text/terms.js";
import type { Study } from "../scenario/study.js";
import { formatTable, print, printJson, say, warn, wrap } from "./terminal.js";

const MOST_BEST_RULES = 4;

function paragraphs({ sentence, tables }: Answer): string[] {
  return [wrap(sentence), ...tables.map(formatTable)];
}

function oneScenario(findings: Findings): string[] {
  const answers = [...scenarioAnswers(findings), ...scheduleAnswers(findings, findings.headline)];
  const [first, ...rest] = inOrder(topicsOf(findings), answers);
  // Where trading has a price, the best rule says what a table of frequencies would.
  const isPriced = findings.rules.length > 0;
  const further = (answer: Answer): string[] => {
    if (answer.topic === "rule") return [wrap(answer.sentence)];
    return answer.topic === "frequency" && isPriced ? [] : paragraphs(answer);
  };
  return [...paragraphs(first!), ...rest.flatMap(further)];
}

/** Where scenarios differ in more than their band, each group of them has a best rule of its own. */
function bestRules(all: readonly Findings[], { dimensions }: Overview): string[] {
  const firsts = all.filter(({ scenario, rules }) => rules[0]?.group === scenario.name);
  if (firsts.length > MOST_BEST_RULES) return ["The report names each scenario's best rule."];
  const others = dimensions.filter(({ key }) => key !== "hedge.band");
  return firsts.map((each) =>
    wrap(`For ${placeOf(each.scenario, others)}: ${ruleAnswer(each)!.sentence}`),
  );
}

function answersOf(all: readonly Findings[]): string[] {
  const overview = overviewOf(all);
  if (!overview) return oneScenario(all[0]!);
  const { answer } = overview;
  return [...paragraphs(answer), ...(answer.topic === "rule" ? [] : bestRules(all, overview))];
}

/** The answers first, then what was run and what it leaves out. */
export function formatResults(study: Study, results: AnyResults): string {
  const all = findingsOf(study, results);
  const notes = [describeTerms(all), ...notesOn(all)].filter(Boolean);
  return [...answersOf(all), notes.map(wrap).join("\n")].join("\n\n");
}

export interface Printing {
  readonly out: string;
  readonly json?: boolean;
  /** The warnings that have been printed already. */
  readonly warned?: readonly string[];
}

export function printResults(
  study: Study,
  results: AnyResults,
  { out, json, warned = study.warnings }: Printing,
): void {
  const { summary, rebalancing, frontier, profile, simulated, warnings } = results;
  if (json) printJson({ summary, rebalancing, frontier, profile, simulated, warnings });
  else print(formatResults(study, results));
  warnings.filter((warning) => !warned.includes(warning)).forEach(warn);
  say(`${json ? "" : "\n"}Results are in ${out}; open ${join(out, "report.html")} for the charts.`);
}
