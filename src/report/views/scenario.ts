// One scenario, as the page shows it in detail.
import { scenarioAnswers, topicsOf } from "../answers/overview.js";
import { type Findings, hedgedIn } from "../findings.js";
import type { ScenarioView, Wording } from "../page-data.js";
import { futuresOf, partyOf, whosePnl } from "../text/names.js";
import { describeTerms, notesOn } from "../text/terms.js";
import { endOf, tradeTable } from "../text/trades.js";
import type { Details } from "./details.js";
import { inputsOf } from "./inputs.js";
import { scheduleView } from "./schedule.js";

export function wordingOf(all: readonly Findings[]): Wording {
  const scenarios = all.map(({ scenario }) => scenario);
  return {
    pnl: whosePnl(scenarios),
    end: endOf(all),
    futures: futuresOf(scenarios),
    hedged: hedgedIn(all),
    terms: describeTerms(all),
    notes: notesOn(all),
  };
}

/** `details` holds this scenario's rows alone. */
export function scenarioView(
  findings: Findings,
  details: Details,
): Omit<ScenarioView, "place" | "frontier"> {
  const { scenario, asOf, schedules, headline, rebalancing, predicted } = findings;
  return {
    name: scenario.name,
    party: partyOf(scenario),
    ...wordingOf([findings]),
    topics: topicsOf(findings),
    answers: scenarioAnswers(findings),
    schedules: schedules.map((_, index) => scheduleView(findings, index, details)),
    headline,
    floor: rebalancing[0]!.floorBp,
    starts: predicted && [...new Set(details.windows.map(({ start }) => start))],
    timeLabel: asOf ? `Years from ${asOf}` : "Years",
    trades: tradeTable(findings),
    inputs: inputsOf(scenario),
  };
}
