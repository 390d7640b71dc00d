import { allocate, type Mandate, quoteLoading } from "./allocation.js";
import { CONTRACT_SIZE, followsContracts, type HedgeRules } from "../backtest.js";
import { type Claim, perQuote, sizeOfSum } from "../market/claim.js";
import { ClaimSums, sumClaims } from "../series/claim-sums.js";
import { type CountedPosition, Desk, type Orders } from "./desk.js";
import { type FuturesRows, logQuoteLoading } from "./futures-rows.js";
import type { GridPeriod } from "../grid.js";
import { Portfolio, type Position, type SumPositions } from "./portfolio.js";
import type { PriceTable } from "../market/price-table.js";
import { ONE, type Row } from "../tape/tape.js";

/** What one rebalancing schedule holds in an account, and has gained, discounted to time 0. */
export interface Ledger {
  readonly gains: Row;
  readonly desk: Desk | undefined;
  portfolio?: Portfolio;
}

/** New rows with a ledger's standing: gains less costs, discounted, and the net position Σφ. */
export interface Statement {
  readonly profit: Row;
  readonly position: Row;
}

/** A schedule that rebalances now, and when it will next. */
export interface Due {
  readonly schedule: number;
  readonly horizon: number;
}

/** A position whose amount, before conversion to its currency, is a sum of claims. */
interface Target extends Position {
  readonly claims: Claim[];
  /** Every claim is an exposure times `scale`, over this quote. */
  readonly quote: Claim;
  readonly scale: number;
  size: number;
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
    this.ledgers = hedge.rebalance.map(() => ({
      gains: futures.market.tape.constant(0),
      desk: followsContracts(hedge) ? new Desk(futures, hedge, notional) : undefined,
    }));
  }

  /** Books the gains of the interval that has just ended. */
  collect(): void {
    for (const { gains, portfolio } of this.ledgers) {
      const terms = portfolio?.gain() ?? [];
      if (terms.length > 0) this.futures.market.tape.dot(gains, gains, terms);
    }
  }

  rebalance(due: readonly Due[], prices: PriceTable): void {
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio?.release();
    if (followsContracts(this.hedge)) this.#tradeContracts(due, prices);
    else this.#holdExposure(due, prices);
  }

  close(): void {
    for (const ledger of this.ledgers) {
      ledger.desk?.close();
      ledger.portfolio = undefined;
    }
  }

  statements(): Statement[] {
    const { tape } = this.futures.market;
    const hasUnbookedGains = this.futures.peek();
    return this.ledgers.map(({ gains, desk, portfolio }) => {
      const terms = hasUnbookedGains && portfolio ? portfolio.gain() : [];
      if (desk) terms.push([desk.activity.cost, ONE, -1]);
      return {
        profit: tape.dot(tape.allocate(), gains, terms),
        position: tape.combine(tape.allocate(), 0, portfolio?.netPosition() ?? []),
      };
    });
  }

  /** Free trading in any size: no single position is ever formed, only the sums that gains need. */
  #holdExposure(due: readonly Due[], prices: PriceTable): void {
    const { market, economy, meanReversion } = this.futures;
    // In units of exposure, an amount stays ordinary however far its contract is.
    const targets = this.#targets(prices, (contract) =>
      logQuoteLoading(meanReversion, contract, market.time),
    );
    const sums = new ClaimSums(market, market.exchangeRate(economy));
    const sum: SumPositions<Target> = (positions, weights, tolerance) =>
      sums.sum(positions, weights, tolerance);
    const horizon = Math.max(...due.map(({ horizon }) => horizon));
    const portfolio = new Portfolio(this.futures, targets, horizon, sum, this.traced);
    sums.release();
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio = portfolio.hold();
  }

  #tradeContracts(due: readonly Due[], prices: PriceTable): void {
    const { market, economy } = this.futures;
    const { tape } = market;
    const targets = new Map<GridPeriod, CountedPosition>();
    const inContracts = ({ start, end }: GridPeriod): number =>
      Math.log(((end - start) * this.notional) / CONTRACT_SIZE);
    for (const { claims, contract, logUnit, size } of this.#targets(prices, inContracts)) {
      const row = sumClaims(market, claims, market.exchangeRate(economy));
      targets.set(contract, { contract, logUnit, size, row });
    }

    const exposures = new Map<GridPeriod, Row>();
    const exposureOf: Orders["exposureOf"] = (contract) => {
      if (!exposures.has(contract)) {
        const { start, end } = contract;
        const k = quoteLoading(this.hedge.model[economy].meanReversion, start, end, market.time);
        const quote = prices.quote(contract, economy, (k * CONTRACT_SIZE) / (end - start));
        exposures.set(contract, sumClaims(market, [quote]));
      }
      return exposures.get(contract)!;
    };

    const sum: SumPositions<CountedPosition> = (positions, weights) =>
      tape.combine(
        tape.allocate(),
        0,
        positions.map(({ row }, index) => [row, weights[index]!]),
      );
    for (const { schedule, horizon } of due) {
      const ledger = this.ledgers[schedule]!;
      const held = ledger.desk!.rebalance({ targets, exposureOf });
      ledger.portfolio = new Portfolio(this.futures, held, horizon, sum, this.traced).hold();
    }
    targets.forEach(({ row }) => tape.release(row));
    exposures.forEach((row) => tape.release(row));
  }

  /** Each contract's exposure divided by its own ∂(1 + δF)/∂r, both in the hedger's model. */
  #targets(prices: PriceTable, logUnitOf: (contract: GridPeriod) => number): Target[] {
    const { market, economy } = this.futures;
    const believedReversion = this.hedge.model[economy].meanReversion;
    const targets: Target[] = [];
    const open = (contract: GridPeriod): Target => {
      const logUnit = logUnitOf(contract);
      const logK = logQuoteLoading(believedReversion, contract, market.time);
      const scale = (logUnit === logK ? 1 : Math.exp(logUnit - logK)) / this.notional;
      const quote = prices.quote(contract, economy);
      const target = { contract, logUnit, size: 0, claims: [], quote, scale };
      targets.push(target);
      return target;
    };
    // A matched contract's legs come one after another, and a listed strip is short.
    const find = (contract: GridPeriod): Target | undefined => {
      if (this.hedge.futures === "quarterly")
        return targets.find((each) => each.contract === contract);
      const last = targets[targets.length - 1];
      return last?.contract === contract ? last : undefined;
    };
    allocate(market, this.hedge, prices, this.mandate, (contract, claim, loading) => {
      if (loading === 0) return;
      const { claims, quote, scale } = find(contract) ?? open(contract);
      claims.push(perQuote(market, claim, quote, scale * loading));
    });
    for (const target of targets) target.size = sizeOfSum(target.claims, market.ratesReach);
    return targets;
  }
}
