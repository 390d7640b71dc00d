import { allocate, type Mandate, sensitivity } from "./allocation.js";
import { CONTRACT_SIZE, followsContracts, type HedgeRules } from "./backtest.js";
import { type Claim, claimOn, perQuote, totalWeight } from "./claim.js";
import { ClaimSums, sumClaims } from "./claim-sums.js";
import { type CountedPosition, Desk, type Orders } from "./desk.js";
import type { Exponents } from "./exponent-table.js";
import { type FuturesRows, logSensitivity } from "./futures-rows.js";
import type { GridPeriod } from "./grid.js";
import { Portfolio, type Position, type SumPositions } from "./portfolio.js";
import type { Row } from "./tape.js";

/** What one rebalancing schedule holds in an account, and has gained, discounted to time 0. */
export interface Ledger {
  readonly gains: Row;
  readonly desk: Desk | undefined;
  portfolio?: Portfolio;
}

/** A schedule that rebalances now, and when it will next. */
export interface Due {
  readonly schedule: number;
  readonly horizon: number;
}

/** A position whose amount, before conversion to its currency, is a sum of claims. */
interface Target extends Position {
  readonly claims: readonly Claim[];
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

  rebalance(due: readonly Due[], exponents: Exponents): void {
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio?.release();
    if (followsContracts(this.hedge)) this.#tradeContracts(due, exponents);
    else this.#holdExposure(due, exponents);
  }

  close(): void {
    for (const { desk } of this.ledgers) desk?.close();
  }

  /** Free trading in any size: no single position is ever formed, only the sums that gains need. */
  #holdExposure(due: readonly Due[], exponents: Exponents): void {
    const { market, economy, meanReversion } = this.futures;
    // In units of exposure, an amount stays ordinary however far its contract is.
    const targets = this.#targets(exponents, (contract) =>
      logSensitivity(meanReversion, contract, market.time),
    );
    const sums = new ClaimSums(market, market.exchangeRate(economy));
    const sum: SumPositions<Target> = (terms, tolerance) =>
      sums.sum(
        terms.map(([{ claims }, k]) => [claims, k]),
        tolerance,
      );
    const horizon = Math.max(...due.map(({ horizon }) => horizon));
    const portfolio = new Portfolio(this.futures, targets, horizon, sum, this.traced);
    sums.release();
    for (const { schedule } of due) this.ledgers[schedule]!.portfolio = portfolio.hold();
  }

  #tradeContracts(due: readonly Due[], exponents: Exponents): void {
    const { market, economy } = this.futures;
    const { tape } = market;
    const targets = new Map<GridPeriod, CountedPosition>();
    const inContracts = ({ start, end }: GridPeriod): number =>
      Math.log(((end - start) * this.notional) / CONTRACT_SIZE);
    for (const { claims, ...position } of this.#targets(exponents, inContracts)) {
      const row = sumClaims(market, claims, market.exchangeRate(economy));
      targets.set(position.contract, { ...position, row });
    }

    const exposures = new Map<GridPeriod, Row>();
    const exposureOf: Orders["exposureOf"] = (contract) => {
      if (!exposures.has(contract)) {
        const { start, end } = contract;
        const k = sensitivity(this.hedge.model[economy].meanReversion, start, end, market.time);
        const quote = this.#believedQuote(exponents, contract, (k * CONTRACT_SIZE) / (end - start));
        exposures.set(contract, sumClaims(market, [quote]));
      }
      return exposures.get(contract)!;
    };

    const sum: SumPositions<CountedPosition> = (terms) =>
      tape.combine(
        tape.allocate(),
        0,
        terms.map(([{ row }, k]) => [row, k]),
      );
    for (const { schedule, horizon } of due) {
      const ledger = this.ledgers[schedule]!;
      const held = ledger.desk!.rebalance({ targets, exposureOf });
      ledger.portfolio = new Portfolio(this.futures, held, horizon, sum, this.traced).hold();
    }
    tape.release([...[...targets.values()].map(({ row }) => row), ...exposures.values()]);
  }

  /** Each contract's exposure divided by its own ∂(1 + δF)/∂r, both in the hedger's model. */
  #targets(exponents: Exponents, logUnitOf: (contract: GridPeriod) => number): Target[] {
    const { market, economy } = this.futures;
    const believedReversion = this.hedge.model[economy].meanReversion;
    const targets: Target[] = [];
    for (const [contract, exposure] of allocate(market, this.hedge, exponents, this.mandate)) {
      const logUnit = logUnitOf(contract);
      const logK = logSensitivity(believedReversion, contract, market.time);
      const scale = Math.exp(logUnit - logK) / this.notional;
      const quote = this.#believedQuote(exponents, contract, 1);
      const claims = exposure.map((claim) => perQuote(claim, quote, scale));
      targets.push({ contract, logUnit, claims, size: totalWeight(claims) });
    }
    return targets;
  }

  #believedQuote(exponents: Exponents, contract: GridPeriod, amount: number): Claim {
    const { market, economy } = this.futures;
    return claimOn(market, amount, exponents.futures(contract, economy), contract, economy);
  }
}
