// A scenario's keys, for the foot of the page.
import { counted } from "../../base/format.js";
import { flatten } from "../../scenario/keys.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { ScenarioView } from "../page-data.js";

const LONGEST_INPUT = 300;

/** JSON that can wrap between its values. */
function spaced(value: unknown): string {
  const short = (_: string, inner: unknown): unknown =>
    typeof inner === "number" ? Number(inner.toPrecision(8)) : inner;
  return JSON.stringify(value, short).replaceAll('"', "").replace(/[,:]/g, "$& ");
}

function inputText(value: unknown): string {
  if (typeof value === "string") return value;
  const isLong =
    Array.isArray(value) && (value.length > LONGEST_INPUT || spaced(value).length > LONGEST_INPUT);
  return isLong ? `${counted(value.length, "item")}, which run.json lists` : spaced(value);
}

/** The settings, with the choices that were left to their defaults spelt out. */
export function inputsOf({ settings, hedge }: Scenario): ScenarioView["inputs"] {
  const { aim, allocation, rebalance } = hedge;
  const chosen = { aim, allocation, rebalance: rebalance.map((each) => each.rebalance).join(", ") };
  return flatten({ ...settings, hedge: { ...settings.hedge, ...chosen } })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, inputText(value)]);
}
