// Today's orders for whoever holds the book. They are the positions with which its backtest opens.
import { InputError } from "../base/errors.js";
import { money, percent, plain } from "../base/format.js";
import { dateAt } from "../calendar/dates.js";
import { openingPositions, type TargetPosition } from "../hedging/positions.js";
import { CONTRACT_SIZE, costPerContract } from "../hedging/rules.js";
import { ECONOMIES, type Economy } from "../model/model.js";
import type { Swap } from "../pricing/swap.js";
import { section } from "../scenario/fields.js";
import { readOptions } from "../scenario/options.js";
import type { Scenario } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type ScenarioOptions, type Study } from "../scenario/study.js";
import { oversized } from "./cautions.js";
import {
  heldLots,
  type HeldPosition,
  type PlacedPosition,
  positionsSchema,
} from "./held-positions.js";
import { labelsOf, type ScenarioLabels } from "./labels.js";
import { checkFinite } from "./overflow.js";

/** One listed contract. Lots are positive where bought, and amounts are in the contract's currency. */
export interface TicketRow extends ScenarioLabels {
  readonly asOf: string;
  readonly currency: string;
  readonly contract: string;
  /** Its period, as dates. */
  readonly start: string;
  readonly end: string;
  /** The position to hold. It is a whole number only under `hedge.wholeContracts`. */
  readonly contracts: number;
  readonly held: number;
  /** contracts − held. */
  readonly trade: number;
  /** The model's, as 100 less the rate in percent. */
  readonly price: number;
  /** The period has begun and there are no fixings, so today's rate stands in for its past days. */
  readonly priceIsEstimated: boolean;
  /**
   * What the book and the futures gain together if the forward rate rises 1 bp over the period,
   * before and after the trade. The last listed period stands for all later ones too.
   */
  readonly exposureBefore: number;
  readonly exposureAfter: number;
  /** The half spread and the fees of the trade. */
  readonly cost: number;
  readonly warning: string | null;
}

export interface HedgeOptions extends ScenarioOptions {
  /** The futures that are held already. */
  readonly positions?: readonly HeldPosition[];
}

/** A ticket is for one day, so the limits on a backtest's size must not refuse it. */
const TODAY_ONLY = { "hedge.rebalance": "never" } as const;

/** A strip is too short once this share of the book's notional-years lies beyond it. */
const MOST_BEYOND = 0.25;

function shortStrip(swaps: readonly Swap[], end: number, asOf: string): string | undefined {
  const notionalYears = (from: number): number =>
    swaps.reduce(
      (sum, { notional, dates }) =>
        sum + notional * Math.max(dates.at(-1)! - Math.max(dates[0]!, from), 0),
      0,
    );
  const share = notionalYears(end) / notionalYears(0);
  if (!(share > MOST_BEYOND)) return undefined;
  const last = swaps.reduce((latest, { dates }) => Math.max(latest, dates.at(-1)!), 0);
  return (
    `the listed contracts end on ${dateAt(asOf, end)}, but the book runs to ${dateAt(asOf, last)}, ` +
    `and ${percent(share)} of its notional-years lie beyond them. Nearer contracts carry that ` +
    "exposure, so a change in the curve's slope is not hedged; raise hedge.listed"
  );
}

/** Positions that are absurdly large, or all below one lot for want of notional. */
function sizeWarning(
  scenario: Scenario,
  economy: Economy,
  targets: readonly TargetPosition[],
): string | false {
  const { contract, contracts } = targets.reduce((a, b) =>
    Math.abs(b.contracts) > Math.abs(a.contracts) ? b : a,
  );
  const lots = Math.abs(contracts);
  const notional = scenario.swaps.reduce((sum, swap) => sum + swap.notional, 0);
  if (economy === "domestic" && lots < 0.5 && notional < 4 * CONTRACT_SIZE) {
    return (
      `a notional of ${plain(notional)} is too small for one lot, which hedges 1 million for a ` +
      "quarter; give the notional in full, such as 100m"
    );
  }
  const shareLeft = Math.min(contract.end / (contract.end - contract.start), 1);
  return oversized(scenario, economy, lots, shareLeft);
}

/** `targets` are the hedger's. `buckets` are those of a strip in the true model: the book's exposure. */
function linesOf(
  scenario: Scenario,
  economy: Economy,
  [targets, buckets]: readonly [readonly TargetPosition[], readonly TargetPosition[]],
  lots: readonly number[],
): TicketRow[] {
  const { hedge, model, settings, swaps } = scenario;
  const asOf = settings.asOf!;
  const fx = economy === "foreign" ? model.fx.spot : 1;
  const gap = Math.abs(
    targets.reduce((sum, { contracts, perBp }, at) => sum + (contracts - lots[at]!) * perBp, 0),
  );
  const staysPut = hedge.band > 0 && gap <= hedge.band;
  const { currency } = model[economy];
  const warningOfLast = staysPut
    ? `nothing is traded in ${currency}: the net exposure of ${money(gap, model.domestic.currency)} ` +
      `per bp is within hedge.band, ${plain(hedge.band)}`
    : shortStrip(swaps, buckets.at(-1)!.contract.end, asOf);
  const warningOfFirst = sizeWarning(scenario, economy, targets);

  return buckets.map(({ contract, contracts: exposure, perBp }, place) => {
    const held = lots[place]!;
    const target = targets[place]!.contracts;
    const contracts = staysPut ? held : hedge.wholeContracts ? Math.round(target) + 0 : target;
    const row: TicketRow = {
      ...labelsOf(scenario),
      asOf,
      currency,
      contract: contract.name!,
      start: dateAt(asOf, contract.start),
      end: dateAt(asOf, contract.end),
      contracts,
      held,
      trade: contracts - held,
      price: 100 * (1 - (contract.quote - 1) / contract.fraction),
      priceIsEstimated: contract.start < 0 && !settings.model[economy].fixings,
      exposureBefore: ((exposure - held) * perBp) / fx,
      exposureAfter: ((exposure - contracts) * perBp) / fx,
      cost: Math.abs(contracts - held) * costPerContract(hedge.costs[economy]),
      warning:
        (place === 0 && warningOfFirst) || (place === buckets.length - 1 && warningOfLast) || null,
    };
    return checkFinite(row, scenario);
  });
}

function ticketOf(scenario: Scenario, positions: readonly PlacedPosition[]): TicketRow[] {
  const { settings, hedge, model } = scenario;
  if (settings.asOf === undefined) {
    const message = "is required for a ticket, since today's date decides which contracts exist";
    throw new InputError({ key: "asOf", message });
  }
  if (hedge.futures !== "quarterly") {
    const message = "must be quarterly for a ticket, since no exchange lists matched contracts";
    throw new InputError({ key: "hedge.futures", message });
  }
  const targets = openingPositions(scenario);
  const buckets =
    hedge.allocation === "strip" && hedge.model === model
      ? targets
      : openingPositions({ ...scenario, hedge: { ...hedge, allocation: "strip", model } });
  const exposed = ECONOMIES.filter((each) => buckets[each].some(({ contracts }) => contracts));
  const lots = heldLots(positions, scenario, exposed);
  return ECONOMIES.filter(
    (each) => each === "domestic" || exposed.includes(each) || lots[each].some(Boolean),
  ).flatMap((each) => linesOf(scenario, each, [targets[each], buckets[each]], lots[each]));
}

export function ticket({ scenarios }: Study, positions: readonly PlacedPosition[]): TicketRow[] {
  return scenarios.flatMap((scenario) => ticketOf(scenario, positions));
}

const optionsSchema = section({ positions: positionsSchema.default([]) });

/** The futures that the holder of each scenario's book needs today, and the trades that get there. */
export function hedge(
  scenario: ScenarioDocument,
  { set, ...options }: HedgeOptions = {},
): TicketRow[] {
  const { positions } = readOptions(optionsSchema, options);
  return ticket(readStudy(scenario, { set: { ...TODAY_ONLY, ...set } }), positions);
}
