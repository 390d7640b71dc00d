import type { Hedge } from "../../hedging/rules.js";
import type { Economy } from "../../model/model.js";
import { Pricer } from "../../pricing/payoff.js";
import type { Backtest } from "../backtest.js";
import { type GridContract, stepsEvery } from "../grid.js";
import type { MarketRows } from "../market/market-rows.js";
import { Prices } from "../market/prices.js";
import { ClaimSums } from "../series/claim-sums.js";
import { Account, type Due, type Ledger } from "./account.js";
import { FuturesRows } from "./futures-rows.js";

/** Runs every hedge at every frequency beside the market: who holds what, and when they trade. */
export class Hedger {
  readonly #strips: readonly FuturesRows[];
  readonly #accountsOf: Readonly<Record<Hedge, readonly Account[]>>;
  readonly #accounts: readonly Account[];
  readonly #dueAt = new Map<number, Due[]>();
  /** The steps at which gains are booked, the last one first. */
  readonly #stops: number[];
  readonly #believed: Prices;

  /** A `traced` hedger's ledgers can give their net positions. */
  constructor(
    private readonly market: MarketRows,
    { hedge, model, collateral }: Backtest,
    notional: number,
    { traced, hasForeignRisk }: Record<"traced" | "hasForeignRisk", boolean>,
  ) {
    const { grid, economies } = market;
    const { times } = grid;
    this.#strips = economies.map((economy) => new FuturesRows(market, economy));
    const open = (economy: Economy, coversForeign: boolean): Account => {
      const strip = this.#strips[economies.indexOf(economy)]!;
      return new Account(strip, { economy, coversForeign }, hedge, notional, traced);
    };
    const Hdf = economies.map((economy) => open(economy, false));
    const coversForeign = hasForeignRisk && hedge.domesticOnly === "minimum-variance";
    const Hd = coversForeign ? [open("domestic", true)] : Hdf.slice(0, 1);
    this.#accountsOf = { H0: [], Hd, Hdf };
    this.#accounts = [...new Set([...Hdf, ...Hd])];

    hedge.rebalance.forEach(({ rebalanceSteps }, schedule) => {
      const steps = stepsEvery(grid, rebalanceSteps);
      steps.slice(0, -1).forEach((step, index) => {
        const due = { schedule, horizon: times[steps[index + 1]!]! };
        if (!this.#dueAt.has(step)) this.#dueAt.set(step, []);
        this.#dueAt.get(step)!.push(due);
      });
    });
    this.#stops = [...this.#dueAt.keys(), times.length - 1].sort((a, b) => b - a);
    const isRight = JSON.stringify(hedge.model) === JSON.stringify(model);
    const pricer = isRight ? market.pricer : new Pricer({ model: hedge.model, collateral });
    this.#believed = new Prices(market, pricer);
  }

  /** The ledgers whose sum is one hedge at one frequency: the domestic one first. */
  ledgers(hedge: Hedge, schedule: number): Ledger[] {
    return this.#accountsOf[hedge].map((account) => account.ledgers[schedule]!);
  }

  /** To be called at time 0 and after each step of the market. */
  act(): void {
    const { step } = this.market;
    if (step > 0) for (const strip of this.#strips) strip.advance();
    if (step !== this.#stops.at(-1)) return;
    this.#stops.pop();
    const nextStop = this.#stops.at(-1);
    const due = this.#dueAt.get(step);
    const legRows = new ClaimSums(this.market);
    for (const account of this.#accounts) {
      account.collect();
      if (due) account.rebalance(due, this.#believed, legRows);
      if (nextStop === undefined) account.close();
    }
    legRows.release();
    if (nextStop !== undefined) for (const strip of this.#strips) this.#open(strip, nextStop);
  }

  /** Tells a strip which of its contracts anyone holds, and the largest size of each mode. */
  #open(strip: FuturesRows, end: number): void {
    const held = new Set<GridContract>();
    const largest: number[] = [];
    for (const { futures, ledgers } of this.#accounts) {
      if (futures !== strip) continue;
      for (const { portfolio } of ledgers) {
        portfolio?.near.forEach(({ position }) => held.add(position.contract));
        portfolio?.modeSizes.forEach((size, n) => (largest[n] = Math.max(size, largest[n] ?? 0)));
      }
    }
    strip.open(end, held, largest);
  }
}
