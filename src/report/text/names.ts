// The names that sentences, tables and charts share.
import { plain } from "../../base/format.js";
import type { Backtest } from "../../compiler/backtest.js";
import type { Hedge, Schedule } from "../../hedging/rules.js";
import type { PerEconomy } from "../../model/model.js";
import type { FrontierRow } from "../../studies/frontier.js";

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** The text that all the items have, if they have the same. */
export function shared<Item>(
  items: readonly Item[],
  textOf: (item: Item) => string,
): string | undefined {
  const first = textOf(items[0]!);
  return items.every((item) => textOf(item) === first) ? first : undefined;
}

export function partyOf({ hedge }: Backtest): "holder" | "seller" {
  return hedge.aim === "offset" ? "holder" : "seller";
}

/** "the seller's P&L". */
export function whosePnl(scenarios: readonly Backtest[]): string {
  return `the ${shared(scenarios, partyOf) ?? "holder's or seller"}'s P&L`;
}

/** What each hedge trades: "no futures", "USD futures", "USD and EUR futures". */
export type FuturesNames = Readonly<Record<Hedge, string>>;

export function currenciesOf(scenarios: readonly Backtest[]): PerEconomy<string> {
  return {
    domestic: shared(scenarios, ({ model }) => model.domestic.currency) ?? "domestic",
    foreign: shared(scenarios, ({ model }) => model.foreign.currency) ?? "foreign",
  };
}

export function futuresOf(scenarios: readonly Backtest[]): FuturesNames {
  const { domestic, foreign } = currenciesOf(scenarios);
  return { H0: "no futures", Hd: `${domestic} futures`, Hdf: `${domestic} and ${foreign} futures` };
}

/** "USD futures (Hd)". */
export function hedgeName(hedge: Hedge, futures: FuturesNames): string {
  return `${futures[hedge]} (${hedge})`;
}

/** "weekly", "every 10 steps", "never". */
export function howOften(rebalance: string): string {
  return /^\d/.test(rebalance) ? `every ${rebalance.replace(/^1 /, "")}` : rebalance;
}

export function rebalanced({ rebalance }: Pick<Schedule, "rebalance">): string {
  return rebalance === "never" ? "never rebalanced" : `rebalanced ${howOften(rebalance)}`;
}

export function ruleName(rule: FrontierRow, futures: FuturesNames): string {
  if (rule.hedge === "H0") return "no hedge";
  const band = rule.band > 0 ? ` with a band of ${plain(rule.band)}` : "";
  return `${futures[rule.hedge]} ${rebalanced(rule)}${band}`;
}
