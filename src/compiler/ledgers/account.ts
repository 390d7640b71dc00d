import type { Mandate } from "../../hedging/allocation.js";
import { followsContracts, type HedgeRules } from "../../hedging/rules.js";
import type { Prices } from "../market/prices.js";
import { ClaimSums } from "../series/claim-sums.js";
import type { Product, Row, Scaled } from "../tape/tape.js";
import { type CountedPosition, Desk } from "./desk.js";
import type { FuturesRows } from "./futures-rows.js";
import { Portfolio, type SumPositions } from "./portfolio.js";
import { type SummedPosition, Targets } from "./targets.js";

/** What one rebalancing schedule holds in an account, and has gained, discounted to time 0. */
export class Ledger {
  /** Up to the last date on which anyone traded. */
  readonly booked: Row;
  portfolio: Portfolio | undefined;

  constructor(
    readonly futures: FuturesRows,
    readonly desk: Desk | undefined,
  ) {
    this.booked = futures.market.tape.constant(0);
  }

  /** The gains since then. */
  unbooked(): Product[] {
    return (this.futures.hasMoved && this.portfolio?.gain()) || [];
  }

  /** Σφ, per unit of notional. */
  netPosition(): Scaled[] {
    return this.portfolio?.netPosition() ?? [];
  }
}

/** A schedule that rebalances now, and when it will next. */
export interface Due {
  readonly schedule: number;
  readonly horizon: number;
}

/** One strip of futures under one mandate, with a ledger for each rebalancing schedule. */
export class Account {
  readonly ledgers: readonly Ledger[];

  constructor(
    readonly futures: FuturesRows,
    private readonly mandate: Mandate,
    private readonly hedge: HedgeRules,
    private readonly notional: number,
    private readonly traced: boolean,
  ) {
    this.ledgers = hedge.rebalance.map(
      () =>
        new Ledger(
          futures,
          followsContracts(hedge) ? new Desk(futures, hedge, notional) : undefined,
        ),
    );
  }

  /** Books the gains of the interval that has just ended. */
  collect(): void {
    for (const ledger of this.ledgers) {
      const terms = ledger.unbooked();
      if (terms.length > 0) this.futures.market.tape.dot(ledger.booked, ledger.booked, terms);
    }
  }

  /** `legRows` holds the values of the legs, which all accounts share. */
  rebalance(due: readonly Due[], prices: Prices, legRows: ClaimSums): void {
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio?.release();
    const targets = new Targets(this.futures, prices, this.mandate, this.hedge, this.notional);
    if (followsContracts(this.hedge)) this.#tradeContracts(due, targets, legRows);
    else this.#holdExposure(due, targets);
  }

  close(): void {
    for (const ledger of this.ledgers) {
      ledger.desk?.close();
      ledger.portfolio = undefined;
    }
  }

  /** Free trading in any size: no single position is ever formed, only the sums that gains need. */
  #holdExposure(due: readonly Due[], targets: Targets): void {
    const { market, economy } = this.futures;
    const sums = new ClaimSums(market, market.exchangeRate(economy));
    const sum: SumPositions<SummedPosition> = (positions, weights, tolerance) =>
      sums.sum(positions, weights, tolerance);
    const horizon = Math.max(...due.map(({ horizon }) => horizon));
    const portfolio = new Portfolio(this.futures, targets.summed(), horizon, sum, this.traced);
    sums.release();
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio = portfolio.hold();
  }

  #tradeContracts(due: readonly Due[], targets: Targets, legRows: ClaimSums): void {
    const { tape } = this.futures.market;
    const orders = targets.counted(legRows);
    const sum: SumPositions<CountedPosition> = (positions, weights) =>
      tape.combine(
        tape.allocate(),
        0,
        positions.map(({ row }, index) => [row, weights[index]!]),
      );
    for (const { schedule, horizon } of due) {
      const ledger = this.ledgers[schedule]!;
      const held = ledger.desk!.rebalance(orders);
      ledger.portfolio = new Portfolio(this.futures, held, horizon, sum, this.traced).hold();
    }
    orders.release();
  }
}
