import { LEG_RATE, Pricer } from "../pricing/payoff.js";
import { grossNotional, LEGS } from "../pricing/swap.js";
import { presentValue } from "../pricing/valuation.js";
import type { Backtest } from "./backtest.js";
import { buildGrid } from "./grid.js";
import type { Ledger } from "./ledgers/account.js";
import { Hedger } from "./ledgers/hedger.js";
import { type Claim, claimOn } from "./market/claim.js";
import { MarketRows } from "./market/market-rows.js";
import { Prices } from "./market/prices.js";
import type { RealisedPath } from "./market/realised-step.js";
import { sumClaims } from "./series/claim-sums.js";
import { ONE, type Product, type Row, type Scaled, Tape, ZERO } from "./tape/tape.js";

export interface SimulationOptions {
  /** Keeps what a Tracer needs: the foreign side in any case, and net positions. */
  readonly traced?: boolean;
  /** Follows this path in place of drawing one. */
  readonly history?: RealisedPath;
  /** Called now and then with the share of the tape's steps that is written. */
  readonly onProgress?: (share: number) => void;
}

/** Adds its own operations at time 0 and after every step. They change none of the errors. */
export interface Observer {
  record(): void;
}

const PROGRESS_REPORTS = 100;

/**
 * Writes a backtest on a tape, step by step. X and G both grow at r^β, so they are kept discounted
 * to time 0, per unit of notional: X = G0 + gains − costs, and G = value + cash flows paid.
 */
export class Simulation {
  readonly tape = new Tape();
  readonly market: MarketRows;
  readonly hedger: Hedger;
  readonly notional: number;
  /** The cash flows paid so far. */
  readonly paid: Row;
  /** G0. */
  readonly initialValue: number;
  readonly #onProgress: SimulationOptions["onProgress"];
  #unpaidFrom = 0;

  constructor(backtest: Backtest, { traced = false, history, onProgress }: SimulationOptions = {}) {
    const grid = buildGrid(backtest);
    const pricer = new Pricer(backtest);
    const hasForeignRisk =
      pricer.discounting.foreign !== 0 || grid.flows.some(({ I2 }) => I2 !== 0);
    this.notional = grossNotional(backtest.swaps);
    this.market = new MarketRows(this.tape, grid, pricer, {
      hasForeignRisk,
      whole: traced,
      history,
    });
    this.hedger = new Hedger(this.market, backtest, this.notional, { traced, hasForeignRisk });
    this.paid = this.tape.constant(0);
    this.initialValue = presentValue(pricer, grid.flows) / this.notional;
    this.#onProgress = onProgress;
  }

  /** Writes the whole backtest. */
  run(observers: readonly Observer[] = []): this {
    const { length } = this.market.grid.times;
    const reportEvery = Math.ceil(length / PROGRESS_REPORTS);
    for (let step = 0; step < length; step++) {
      if (step > 0) this.market.advance();
      this.#pay();
      this.hedger.act();
      for (const observer of observers) observer.record();
      if (step % reportEvery === 0) this.#onProgress?.(step / length);
    }
    return this;
  }

  /** A new row: G now. An observer that asks often passes prices of its own. */
  bookWorth(prices = new Prices(this.market)): Row {
    const claims: Claim[] = [];
    for (const { claim } of prices.legs()) claims.push(claim);
    return this.#addToPaid(this.tape.allocate(), claims);
  }

  /** A new row: the ledgers' gains less their costs, now. */
  profit(ledgers: readonly Ledger[]): Row {
    const terms: Product[] = [];
    for (const ledger of ledgers) {
      terms.push([ledger.booked, ONE, 1], ...ledger.unbooked());
      if (ledger.desk) terms.push([ledger.desk.activity.cost, ONE, -1]);
    }
    return this.tape.dot(this.tape.allocate(), ZERO, terms);
  }

  /** A new row: a discounted amount per unit of notional, grown to now, in domestic currency. */
  inCurrency(terms: readonly Scaled[], constant = 0): Row {
    const { tape, market, notional } = this;
    const scaled = terms.map(([row, k]): Scaled => [row, k * notional]);
    const { discount } = market.rows.domestic;
    return tape.quotient(tape.allocate(), constant * notional, scaled, ONE, discount);
  }

  #pay(): void {
    const { market } = this;
    const first = this.#unpaidFrom;
    while (market.grid.flows[this.#unpaidFrom]?.paymentStep === market.step) this.#unpaidFrom++;
    if (this.#unpaidFrom === first) return;
    const inFull = { constant: 0, loadings: market.reaches.map(() => 0) };
    const due = market.grid.flows
      .slice(first, this.#unpaidFrom)
      .flatMap((flow) =>
        LEGS.map((leg) => claimOn(market, flow[leg], inFull, flow, LEG_RATE[leg])),
      );
    this.#addToPaid(this.paid, due);
  }

  #addToPaid(to: Row, claims: readonly Claim[]): Row {
    const { tape, market } = this;
    const amount = sumClaims(market, claims);
    tape.dot(to, this.paid, [[amount, market.rows.domestic.discount, 1 / this.notional]]);
    tape.release(amount);
    return to;
  }
}
