// What was backtested, whose P&L it is, and what it leaves out.
import { counted, plain } from "../../base/format.js";
import { type Economy, ECONOMIES } from "../../model/model.js";
import type { Scenario } from "../../scenario/scenario.js";
import { type Findings, headlineOf } from "../findings.js";
import { capitalised, currenciesOf, listed, partyOf, shared } from "./names.js";
import { describeTrade } from "./trades.js";

function describeCollateral({ scenario: { collateral, model } }: Findings): string {
  return `${plain(100 * collateral.beta)}% collateralised in ${model[collateral.currency].currency}`;
}

function describeConvention({ scenario: { collateral } }: Findings): string {
  return collateral.convention === "foreign-rate"
    ? "foreign-rate convention (FX carry is left out)"
    : "fx-swapped convention (FX carry counts)";
}

function describeFutures({ scenario: { hedge } }: Findings): string {
  const { allocation, contracts, futures } = hedge;
  const market = futures === "matched" ? "matched futures" : `${hedge.listed} quarterly futures`;
  const places = listed(contracts.map(String));
  switch (allocation) {
    case "short-rate":
      return `hedged with ${market}`;
    case "strip":
      return `hedged with a strip of ${market}`;
    case "stack":
      return `hedged with a stack on contract ${contracts[0]} of ${market}`;
    case "minimum-variance":
      return `hedged for the least variance with contracts ${places} of ${market}`;
  }
}

function describeSample(findings: Findings): string {
  return counted(headlineOf(findings).H0.paths, findings.predicted ? "window" : "path");
}

/** All that these scenarios have in common. */
export function describeTerms(all: readonly Findings[]): string {
  // The convention plays no part for domestic collateral.
  const foreign = all.filter(({ scenario }) => scenario.collateral.currency === "foreign");
  const parts = [
    shared(all, describeTrade),
    shared(all, describeCollateral),
    foreign.length > 0 && shared(foreign, describeConvention),
    shared(all, describeFutures),
    shared(all, describeSample),
  ].filter(Boolean);
  return parts.length > 0 ? `${capitalised(parts.join("; "))}.` : "";
}

function describeParty(scenarios: readonly Scenario[]): string {
  const what = scenarios.some(({ swaps }) => swaps.length > 1) ? "book" : "swap";
  switch (shared(scenarios, partyOf)) {
    case "holder":
      return `The P&L is that of whoever holds the ${what} and hedges it (hedge.aim: offset).`;
    case "seller":
      return `The P&L is that of whoever sold the ${what} and replicates it; hedge.aim: offset gives its holder's.`;
    default:
      return `The P&L is that of the ${what}'s holder where hedge.aim is offset, and elsewhere that of whoever sold it.`;
  }
}

function lacksCurveRisk({ scenario: { model }, hedged }: Findings, economy: Economy): boolean {
  const moving = model.factors.filter(
    ({ moves, volatility }) => moves === economy && volatility > 0,
  );
  const factors = moving.length + Number(model[economy].volatility > 0);
  return factors < 2 && (economy === "domestic" || hedged.includes("Hdf"));
}

function describeCurveRisk(all: readonly Findings[]): string {
  const currencies = currenciesOf(all.map(({ scenario }) => scenario));
  const flat = ECONOMIES.filter((economy) => all.some((each) => lacksCurveRisk(each, economy)));
  if (flat.length === 0) return "";
  const isEverywhere = all.every((each) => flat.some((economy) => lacksCurveRisk(each, economy)));
  const which = flat.length > 1 ? "per currency" : `for ${currencies[flat[0]!]} rates`;
  return (
    `${isEverywhere ? "The model has" : "In some scenarios the model has"} one factor ${which}, which leaves out curve risk: ` +
    "in it any contract hedges any swap, so a real hedge leaves more. model.factors adds that risk."
  );
}

/** What every reader of these scenarios should know. None of it is a fault, so none is a warning. */
export function notesOn(all: readonly Findings[]): string[] {
  return [describeParty(all.map(({ scenario }) => scenario)), describeCurveRisk(all)].filter(
    Boolean,
  );
}
