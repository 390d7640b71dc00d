import type { Economy } from "../../model/model.js";
import { Account, type Due, type Ledger, type Statement } from "./account.js";
import type { Backtest, Hedge, HedgeRules } from "../backtest.js";
import { FuturesRows } from "./futures-rows.js";
import { rebalancingSteps } from "../grid.js";
import type { MarketRows } from "../market/market-rows.js";
import { PriceTable } from "../market/price-table.js";

/** How much domestic exposure offsets a unit of foreign exposure best: ρ12·σ̂/σ. */
function minimumVarianceShare({ domesticOnly, model }: HedgeRules): number {
  if (domesticOnly === "replicating" || model.domestic.volatility === 0) return 0;
  return (model.correlation.domesticForeign * model.foreign.volatility) / model.domestic.volatility;
}

/** Runs every hedge at every frequency beside the market: who holds what, and when they trade. */
export class Hedger {
  readonly #strips: readonly FuturesRows[];
  readonly #accountsOf: Readonly<Record<Hedge, readonly Account[]>>;
  readonly #accounts: readonly Account[];
  readonly #dueAt = new Map<number, Due[]>();
  /** The steps at which gains are booked, the last one first. */
  readonly #stops: number[];
  readonly #believed: PriceTable;

  /** A `traced` hedger can give `statements` of its net positions. */
  constructor(
    private readonly market: MarketRows,
    { hedge, collateral }: Backtest,
    notional: number,
    traced: boolean,
  ) {
    const { grid, economies } = market;
    const { times } = grid;
    this.#strips = economies.map((economy) => new FuturesRows(market, economy));
    const open = (economy: Economy, foreignShare: number): Account => {
      const strip = this.#strips[economies.indexOf(economy)]!;
      return new Account(strip, { economy, foreignShare }, hedge, notional, traced);
    };
    const Hdf = economies.map((economy) => open(economy, 0));
    const share = economies.includes("foreign") ? minimumVarianceShare(hedge) : 0;
    const Hd = share === 0 ? Hdf.slice(0, 1) : [open("domestic", share)];
    this.#accountsOf = { H0: [], Hd, Hdf };
    this.#accounts = [...new Set([...Hdf, ...Hd])];

    hedge.rebalance.forEach(({ rebalanceSteps }, schedule) => {
      const steps = rebalancingSteps(grid, rebalanceSteps);
      steps.slice(0, -1).forEach((step, index) => {
        const due = { schedule, horizon: times[steps[index + 1]!]! };
        if (!this.#dueAt.has(step)) this.#dueAt.set(step, []);
        this.#dueAt.get(step)!.push(due);
      });
    });
    const dates = [...this.#dueAt.keys()].sort((a, b) => a - b);
    this.#stops = [...dates, times.length - 1].reverse();
    this.#believed = new PriceTable(market, { model: hedge.model, collateral }, dates);
  }

  /** The ledgers whose sum is one hedge at one frequency: the domestic one first. */
  ledgers(hedge: Hedge, schedule: number): Ledger[] {
    return this.#accountsOf[hedge].map((account) => account.ledgers[schedule]!);
  }

  /** For Hd's one account, and for each of Hdf's: a statement per schedule. */
  statements(): { Hd: Statement[]; Hdf: Statement[][] } {
    const Hdf = this.#accountsOf.Hdf.map((account) => account.statements());
    const alone = this.#accountsOf.Hd[0]!;
    return { Hd: alone === this.#accountsOf.Hdf[0] ? Hdf[0]! : alone.statements(), Hdf };
  }

  /** To be called at time 0 and after each step of the market. */
  act(): void {
    const { step } = this.market;
    if (step > 0) for (const strip of this.#strips) strip.advance();
    if (step !== this.#stops.at(-1)) return;
    this.#stops.pop();
    const nextStop = this.#stops.at(-1);
    const due = this.#dueAt.get(step);
    for (const account of this.#accounts) {
      account.collect();
      if (due) account.rebalance(due, this.#believed);
      if (nextStop === undefined) account.close();
    }
    if (nextStop === undefined) return;
    for (const strip of this.#strips) strip.open(nextStop, this.#modeSizes(strip));
  }

  /** The largest size of each mode among all who hold the strip. */
  #modeSizes(strip: FuturesRows): number[] {
    const largest: number[] = [];
    for (const { futures, ledgers } of this.#accounts) {
      if (futures !== strip) continue;
      for (const { portfolio } of ledgers) {
        portfolio?.modeSizes.forEach((size, n) => (largest[n] = Math.max(size, largest[n] ?? 0)));
      }
    }
    return largest;
  }
}
