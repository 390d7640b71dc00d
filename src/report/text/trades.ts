// A scenario's swaps and times, by their ids and dates where it has them.
import { counted, duration, plain } from "../../base/format.js";
import { dateAt, DAYS_PER_YEAR } from "../../calendar/dates.js";
import { couponsOf, grossNotional, lastDate, type Swap } from "../../pricing/swap.js";
import type { Findings } from "../findings.js";
import { listed, shared } from "./names.js";
import { replayedTerms, type Term } from "./replayed-terms.js";
import { type Column, type TextTable, textTable, when } from "./table.js";

const MOST = { named: 5, tabled: 50 };

/** "2026-07-09" in a dated scenario, and "3M" in any other. */
export function timeName({ asOf }: Findings, time: number): string {
  return asOf ? dateAt(asOf, time) : duration(time);
}

/** When the P&L is measured: "at maturity", "after 3M", "on 2026-07-09". */
export function endOf(all: readonly Findings[]): string {
  const end = (findings: Findings): string => {
    const { horizon = Infinity, swaps, settings } = findings.scenario;
    if (horizon >= lastDate(swaps)) return "at maturity";
    // Every window of a replay lasts as many days as lie between asOf and that date.
    if (findings.predicted && typeof settings.simulation.horizon === "string")
      return `after ${counted(Math.round(horizon * DAYS_PER_YEAR), "day")}`;
    return `${findings.asOf ? "on" : "after"} ${timeName(findings, horizon)}`;
  };
  return shared(all, end) ?? "at the end";
}

function rateOf({ fixedRate }: Swap): string {
  return `${(100 * fixedRate).toFixed(4)}%`;
}

function termsOf(findings: Findings): Term[] {
  const fromToday = ({ dates }: Swap): Term => {
    const years = dates.at(-1)!;
    return { name: timeName(findings, years), isDate: findings.asOf !== undefined, years };
  };
  return replayedTerms(findings) ?? findings.scenario.swaps.map(fromToday);
}

/** "that runs to 2031-03-19", "of up to 5Y", or both for a replayed book that has both kinds. */
function reachOf(terms: readonly Term[]): string {
  const longestFirst = terms.toSorted((a, b) => b.years - a.years);
  const date = longestFirst.find(({ isDate }) => isDate)?.name;
  const tenor = longestFirst.find(({ isDate }) => !isDate)?.name;
  if (!date) return `of up to ${tenor}`;
  return `that runs to ${date}${tenor ? ` or for up to ${tenor}` : ""}`;
}

function namesOf(swaps: readonly Swap[]): string {
  const ids = swaps.flatMap(({ id }) => id ?? []).slice(0, MOST.named);
  const rest = swaps.length - ids.length;
  return ids.length > 0 ? ` (${listed([...ids, ...when(rest > 0, `${plain(rest)} more`)])})` : "";
}

/** A replay strikes its swaps anew in every window, so their rates are not named. */
export function describeTrade(findings: Findings): string {
  const { scenario, asOf, predicted } = findings;
  const { swaps, model } = scenario;
  const notional = `notional ${model.domestic.currency} ${plain(grossNotional(swaps))}`;
  const terms = termsOf(findings);
  const today = asOf ? `as of ${asOf}, ` : "";
  if (swaps.length > 1) {
    const book = `a book of ${counted(swaps.length, "swap")}${namesOf(swaps)}`;
    return `${today}${book} ${reachOf(terms)}, gross ${notional}`;
  }
  const swap = swaps[0]!;
  const kind = `${swap.side} ${swap.gamma === 0 ? "swap" : `differential swap (γ = ${swap.gamma})`}`;
  const { name: term, isDate } = terms[0]!;
  const trade = isDate
    ? `a ${kind}${namesOf(swaps)} to ${term}`
    : `${term} ${kind}${namesOf(swaps)}`;
  return `${today}${trade}${predicted ? "" : ` at ${rateOf(swap)}`}, ${notional}`;
}

/** Undefined for a single swap, which `describeTrade` tells in full. */
export function tradeTable(findings: Findings): TextTable | undefined {
  const { scenario, predicted } = findings;
  const { swaps, model, settings } = scenario;
  if (swaps.length < 2) return undefined;
  const shown = swaps.slice(0, MOST.tabled);
  const terms = termsOf(findings);
  const table = textTable(
    shown,
    [
      ["swap", (swap) => swap.id ?? String(shown.indexOf(swap))],
      ["side", ({ side }) => side],
    ],
    [
      [`notional, ${model.domestic.currency}`, ({ notional }) => plain(notional)],
      ...when<Column<Swap>>(!predicted, ["fixed rate", rateOf]),
      ...when<Column<Swap>>(
        shown.some(({ gamma }) => gamma !== 0),
        ["γ", ({ gamma }) => plain(gamma)],
      ),
      ...when<Column<Swap>>(!(predicted && settings.asOf), [
        "next payment",
        (swap) => timeName(findings, couponsOf(swap)[0]!.payment),
      ]),
      ["maturity", (swap) => terms[shown.indexOf(swap)]!.name],
    ],
  );
  const rest = `These are the first ${MOST.tabled} of ${counted(swaps.length, "swap")}; run.json has them all.`;
  return { ...table, note: swaps.length > MOST.tabled ? rest : undefined };
}
