// A scenario's keys, for the foot of the page.
import { counted } from "../../base/format.js";
import { isMapping, type Mapping } from "../../scenario/keys.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { ScenarioView } from "../page-data.js";

/** A longer list, such as a book or years of fixings, is only counted. */
const MOST = { items: 40, characters: 600 };

/** JSON that can wrap between its values. */
function spaced(value: unknown): string {
  const short = (_: string, inner: unknown): unknown =>
    typeof inner === "number" ? Number(inner.toPrecision(8)) : inner;
  return JSON.stringify(value, short).replaceAll('"', "").replace(/[,:]/g, "$& ");
}

function textOf(value: unknown): string {
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? value : spaced(value);
  const { length } = Object.keys(value);
  const isShort = length <= MOST.items && spaced(value).length <= MOST.characters;
  return isShort ? spaced(value) : `${counted(length, "item")}, listed in run.json`;
}

function entriesOf(mapping: Mapping, prefix = ""): ScenarioView["inputs"] {
  return Object.entries(mapping).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const isSection = isMapping(value) && key !== "fixings";
    return isSection
      ? entriesOf(value, `${prefix}${key}.`)
      : [[prefix + key, textOf(value)] as const];
  });
}

/** The settings, with the choices that were left to their defaults spelt out. */
export function inputsOf({ settings, hedge }: Scenario): ScenarioView["inputs"] {
  const { aim, futures, allocation } = hedge;
  const rebalance = hedge.rebalance.map((each) => each.rebalance).join(", ");
  return entriesOf({
    ...settings,
    hedge: { ...settings.hedge, aim, futures, allocation, rebalance },
  });
}
