// Which questions a study asks, and in what order they are answered.
import type { Findings } from "../findings.js";
import { CASE, type Dimension, dimensionsOf } from "../text/dimensions.js";
import { when } from "../text/table.js";
import type { Answer, Topic } from "./answer.js";
import { casesAnswer } from "./cases.js";
import { comparisonOf } from "./comparison.js";
import { frequencyAnswer } from "./frequency.js";
import { profileAnswer } from "./profile.js";
import { replayAnswer } from "./replay.js";
import { riskAnswer } from "./risk.js";
import { rankedRules, ruleAnswer } from "./rule.js";
import { effectsOf, sweepAnswer } from "./sweep.js";

/** The answer of a study of several scenarios. */
export interface Overview {
  readonly answer: Answer;
  /** Those that matter most come first. */
  readonly dimensions: readonly Dimension[];
  /** The scenario that the answer points to, and its schedule. */
  readonly focus: Findings;
  readonly schedule: number;
}

/** Undefined for a single scenario. */
export function overviewOf(all: readonly Findings[]): Overview | undefined {
  const [first, second] = all as [Findings, Findings?];
  if (!second) return undefined;
  const comparison = comparisonOf(all, dimensionsOf(all.map(({ scenario }) => scenario)));
  const dimensions = effectsOf(comparison).map(({ dimension }) => dimension);

  const isOneFrontier = all.every(({ rules }) => rules.length > 0 && rules === first.rules);
  if (isOneFrontier) {
    const [best] = rankedRules(first);
    const focus = all.find(({ scenario }) => scenario.name === best?.scenario) ?? first;
    const steps = focus.schedules.map(({ Hd }) => Hd.rebalanceSteps);
    const schedule = best ? steps.indexOf(best.rebalanceSteps) : focus.headline;
    return { answer: ruleAnswer(first)!, dimensions, focus, schedule };
  }
  const isCases = dimensions.every(({ key }) => key === CASE);
  const answer = isCases ? casesAnswer(comparison) : sweepAnswer(comparison);
  const focus = isCases ? first : (comparison.ranked.at(-1) ?? first);
  return { answer, dimensions, focus, schedule: focus.headline };
}

/** A scenario opens with what its keys ask for. A dated one, like one that asks nothing, opens with its risk. */
export function topicsOf({ scenario, asOf, schedules, rebalancing, predicted }: Findings): Topic[] {
  const frequencies = [scenario.settings.hedge.rebalance].flat();
  const asked: Topic[] = [
    ...when<Topic>(predicted, "replay"),
    ...when<Topic>(rebalancing[0]!.toleranceBp !== null, "frequency"),
    ...when<Topic>(asOf, "risk"),
    ...when<Topic>(
      schedules.some(({ Hdf }) => Hdf.trades !== 0),
      "profile",
    ),
    ...when<Topic>(frequencies.length > 2, "rule"),
  ];
  return [...new Set<Topic>([...asked, "risk", "profile", "frequency", "rule"])];
}

/** The answers that hold for all of a scenario's frequencies. */
export function scenarioAnswers(findings: Findings): Answer[] {
  return [frequencyAnswer(findings), ruleAnswer(findings)].flatMap((answer) => answer ?? []);
}

/** The answers for one of them. */
export function scheduleAnswers(findings: Findings, schedule: number): Answer[] {
  return [replayAnswer, profileAnswer, riskAnswer].flatMap(
    (answer) => answer(findings, schedule) ?? [],
  );
}
