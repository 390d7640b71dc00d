import { InputError } from "../base/errors.js";
import { type Curve, scaleCurve } from "../model/curve.js";
import type { Market } from "../model/effective-rate.js";
import { parRate } from "../pricing/valuation.js";
import type { QuoteSettings } from "../scenario/dated-schema.js";
import { list, number, type Quantity, section, text, word } from "../scenario/fields.js";
import { flatten, override, valueAt } from "../scenario/keys.js";
import { readOptions } from "../scenario/options.js";
import { PERCENT } from "../scenario/quantity.js";
import { readScenario, type Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions } from "../scenario/study.js";
import { groupBy, labelsOf, type ScenarioLabels, type Terms, termsOf } from "./labels.js";
import { bookValue, onlySwap } from "./prices.js";
import { checkFinite } from "./overflow.js";

/** How a measure moves when one input is scaled down and up: one bar of a tornado. */
export interface SensitivityRow extends ScenarioLabels, Terms {
  readonly measure: "value" | "parRate";
  /** The case whose measure is subtracted, if any. */
  readonly versus: string | null;
  readonly key: string;
  readonly shift: number;
  readonly base: number;
  /** The change in the measure. Null where the scaled input is impossible, such as β above 1. */
  readonly down: number | null;
  readonly up: number | null;
}

export interface SensitivityOptions extends ScenarioOptions {
  /** Default: value. The trade keeps its fixed rate while the inputs move. */
  readonly measure?: "value" | "parRate";
  /** Each input is scaled by 1 − shift and 1 + shift. Default 10%. */
  readonly shift?: Quantity;
  /** Two cases: measure the first less the second, on the second's trade. */
  readonly between?: readonly [string, string];
}

const optionsSchema = section({
  measure: word(["value", "parRate"]).default("value"),
  shift: number({ units: PERCENT, above: 0, percentFrom: 1 }).default(0.1),
  between: list(text(), 2, 2).optional(),
});

/** What has happened is no input to vary. */
const FACTS = /^model\.(domestic|foreign)\.(fixings|holidays)\b/;
const QUOTES = /^model\.(domestic|foreign)\.curve$/;

/** A futures quote is scaled as the rate that its price stands for. */
function scaleQuotes(quotes: readonly QuoteSettings[], factor: number): QuoteSettings[] {
  return quotes.map(({ tenor, rate, contract, price }) =>
    tenor ? { tenor, rate: rate! * factor } : { contract, price: 100 - (100 - price!) * factor },
  );
}

/** The market inputs that scaling changes. */
function inputKeys({ settings: { model, collateral } }: Scenario): string[] {
  return flatten({ model, collateral })
    .filter(([, value]) => Array.isArray(value) || (typeof value === "number" && value !== 0))
    .map(([key]) => key)
    .filter((key) => !FACTS.test(key));
}

function scaled(scenario: Scenario, key: string, factor: number): Market | undefined {
  const path = key.split(".");
  const value = valueAt(scenario.settings, path);
  if (value === undefined) return scenario;
  const moved = QUOTES.test(key)
    ? scaleQuotes(value as QuoteSettings[], factor)
    : scaleCurve(value as Curve, factor);
  const keys = override(scenario.settings, path, moved);
  return readScenario(keys, { problems: [], warnings: [] });
}

/** The scenarios to measure: one at a time, or the two cases at each point of the sweep. */
function subjects(scenarios: readonly Scenario[], between?: readonly string[]): Scenario[][] {
  if (!between) return scenarios.map((scenario) => [scenario]);
  return groupBy(scenarios, ({ swept }) => JSON.stringify(swept)).map((cases) =>
    between.map((name) => {
      const found = cases.find((scenario) => scenario.case === name);
      if (found) return found;
      const known =
        cases[0]!.case === null ? "it has none" : cases.map((each) => each.case).join(", ");
      throw new InputError({
        key: "between",
        message: `must name cases of the scenario: ${known} (got ${name})`,
      });
    }),
  );
}

/** One-at-a-time sensitivities to every market input, the largest first. */
export function sensitivity(
  scenario: ScenarioDocument,
  { set, ...options }: SensitivityOptions = {},
): SensitivityRow[] {
  const { measure, shift, between } = readOptions(optionsSchema, options);
  return subjects(readStudy(scenario, { set }).scenarios, between).flatMap((pair) => {
    const trade = pair.at(-1)!;
    const of = (market: Market): number =>
      measure === "value" ? bookValue(market, trade.swaps) : parRate(market, onlySwap(trade));
    const difference = ([first, second]: readonly Market[]): number =>
      of(first!) - (second ? of(second) : 0);
    const base = difference(pair);
    const change = (key: string, factor: number): number | null => {
      const markets = pair.map((each) => scaled(each, key, factor));
      return markets.every((market) => market !== undefined) ? difference(markets) - base : null;
    };
    const swing = ({ down, up }: SensitivityRow): number =>
      Math.max(Math.abs(down ?? 0), Math.abs(up ?? 0));
    return [...new Set(pair.flatMap(inputKeys))]
      .map((key) =>
        checkFinite(
          {
            ...labelsOf(pair[0]!),
            measure,
            versus: pair[1]?.case ?? null,
            key,
            shift,
            base,
            down: change(key, 1 - shift),
            up: change(key, 1 + shift),
            ...termsOf(pair[0]!),
          },
          trade,
        ),
      )
      .sort((a, b) => swing(b) - swing(a));
  });
}
