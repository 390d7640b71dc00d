import { costPerContract, type HedgeRules } from "../../hedging/rules.js";
import type { GridContract } from "../grid.js";
import { type Band, type Product, type Row, type Scaled, ZERO } from "../tape/tape.js";
import type { FuturesRows } from "./futures-rows.js";
import type { Position } from "./portfolio.js";

/** A position in numbers of contracts, with the row that holds them. */
export interface CountedPosition extends Position {
  readonly row: Row;
}

/** The positions that the hedge asks for on one date. */
export interface Orders {
  readonly targets: ReadonlyMap<GridContract, CountedPosition>;
  /** What one contract gains per bp, in its currency, as the hedger sees it. */
  perBp(contract: GridContract): Scaled;
}

/** What trading has taken so far. The cost is discounted to time 0, per unit of notional. */
export interface Activity {
  readonly cost: Row;
  readonly turnover: Row;
  readonly trades: Row;
  readonly largest: Row;
}

/** The contracts that one schedule holds in one strip: bands, rounding and costs act here. */
export class Desk {
  readonly activity: Activity;
  readonly #held = new Map<GridContract, CountedPosition>();

  constructor(
    private readonly futures: FuturesRows,
    private readonly hedge: HedgeRules,
    private readonly notional: number,
  ) {
    const zero = (): Row => futures.market.tape.constant(0);
    this.activity = { cost: zero(), turnover: zero(), trades: zero(), largest: zero() };
  }

  /** Trades towards the orders, and returns what is then held. */
  rebalance(orders: Orders): CountedPosition[] {
    const { tape } = this.futures.market;
    for (const [contract, target] of orders.targets) {
      const held = this.#held.get(contract);
      // Under a band, a path may still hold any of the earlier targets.
      const size = Math.max(target.size, held?.size ?? 0);
      this.#held.set(contract, {
        contract,
        logUnit: target.logUnit,
        size,
        row: held?.row ?? tape.constant(0),
      });
    }
    this.#trade(orders);
    // Without a band, every path has now sold what has no target.
    if (this.hedge.band === 0) this.#forget((contract) => !orders.targets.has(contract));
    return [...this.#held.values()];
  }

  /** Contracts that outlive the backtest are sold. */
  close(): void {
    this.#trade();
  }

  #forget(isGone: (contract: GridContract) => boolean): void {
    for (const [contract, { row }] of this.#held) {
      if (!isGone(contract)) continue;
      this.futures.market.tape.release(row);
      this.#held.delete(contract);
    }
  }

  #trade(orders?: Orders): void {
    const { market, economy } = this.futures;
    const { tape } = market;
    this.#forget(({ endStep }) => endStep <= market.step);
    const pairs = [...this.#held.values()].map(
      ({ contract, row }) => [row, orders?.targets.get(contract)?.row ?? ZERO] as const,
    );
    const band = orders && this.hedge.band > 0 ? this.#band(orders) : undefined;
    const { cost, turnover, trades, largest } = this.activity;
    const volume = tape.allocate();
    tape.trade(pairs, { volume, trades, largest }, this.hedge.wholeContracts, band);
    tape.combine(turnover, 0, [
      [turnover, 1],
      [volume, 1],
    ]);
    const price = costPerContract(this.hedge.costs[economy]) / this.notional;
    if (price > 0) tape.dot(cost, cost, [[volume, market.rows[economy].discount, price]]);
    tape.release(volume);
    if (band) tape.release(band.gap);
  }

  #band(orders: Orders): Band {
    const { market, economy } = this.futures;
    const terms = [...this.#held.values()].flatMap(({ contract, row }): Product[] => {
      const [quote, k] = orders.perBp(contract);
      return [
        [orders.targets.get(contract)?.row ?? ZERO, quote, k],
        [row, quote, -k],
      ];
    });
    const gap = market.tape.dot(market.tape.allocate(), ZERO, terms);
    return { gap, unit: market.exchangeRate(economy), width: this.hedge.band };
  }
}
