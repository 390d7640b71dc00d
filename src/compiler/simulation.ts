import { effectiveRate } from "../model/effective-rate.js";
import { UNIT_PAYOFF } from "../model/exponent.js";
import { ECONOMIES } from "../model/model.js";
import { grossNotional, LEGS } from "../pricing/swap.js";
import { initialState, legValues } from "../pricing/valuation.js";
import type { Ledger } from "./ledgers/account.js";
import type { Backtest } from "./backtest.js";
import { claimOn, LEG_RATE } from "./market/claim.js";
import { sumClaims } from "./series/claim-sums.js";
import { buildGrid } from "./grid.js";
import { Hedger } from "./ledgers/hedger.js";
import { type RealisedPath, MarketRows } from "./market/market-rows.js";
import { type Row, type Scaled, Tape } from "./tape/tape.js";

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
  #unpaidFrom = 0;

  constructor(backtest: Backtest, { traced = false, history }: SimulationOptions = {}) {
    const grid = buildGrid(backtest);
    const hasForeignRisk =
      effectiveRate(backtest).foreign !== 0 || grid.flows.some((flow) => flow.I2 !== 0);
    const economies = hasForeignRisk || traced ? ECONOMIES : ECONOMIES.slice(0, 1);
    this.notional = grossNotional(backtest.swaps);
    this.market = new MarketRows(this.tape, grid, backtest, economies, history);
    this.hedger = new Hedger(this.market, backtest, this.notional, traced);
    this.paid = this.tape.constant(0);

    const today = initialState(backtest.model);
    this.initialValue = 0;
    for (const flow of grid.flows) {
      const values = legValues(backtest, flow, today);
      for (const leg of LEGS) this.initialValue += (flow[leg] / this.notional) * values[leg];
    }
  }

  /** Writes the whole backtest, calling `afterStep` at time 0 and after every step. */
  run(afterStep?: () => void): this {
    for (let step = 0; step < this.market.grid.times.length; step++) {
      if (step > 0) this.market.advance();
      this.#pay();
      this.hedger.act();
      afterStep?.();
    }
    return this;
  }

  /** A new row: a discounted amount per unit of notional, grown to now, in domestic currency. */
  inCurrency(terms: readonly Scaled[], constant = 0): Row {
    const { tape, market } = this;
    const row = tape.combine(tape.allocate(), constant, terms);
    tape.divide(row, row, market.rows.domestic.discount);
    return tape.combine(row, 0, [[row, this.notional]]);
  }

  /** A new row: X − G at maturity, for the hedge that keeps these ledgers. */
  error(ledgers: readonly Ledger[]): Row {
    const terms: Scaled[] = [[this.paid, -1]];
    for (const { gains, desk } of ledgers) {
      terms.push([gains, 1]);
      if (desk) terms.push([desk.activity.cost, -1]);
    }
    return this.inCurrency(terms, this.initialValue);
  }

  #pay(): void {
    const { tape, market } = this;
    const first = this.#unpaidFrom;
    while (market.grid.flows[this.#unpaidFrom]?.endStep === market.step) this.#unpaidFrom++;
    if (this.#unpaidFrom === first) return;
    const due = market.grid.flows
      .slice(first, this.#unpaidFrom)
      .flatMap((flow) =>
        LEGS.map((leg) => claimOn(market, flow[leg], UNIT_PAYOFF, flow, LEG_RATE[leg])),
      );
    const amount = sumClaims(market, due);
    tape.dot(this.paid, this.paid, [[amount, market.rows.domestic.discount, 1 / this.notional]]);
    tape.release(amount);
  }
}

export interface SimulationOptions {
  /** Keeps what a Tracer needs: the foreign side in any case, and net positions. */
  readonly traced?: boolean;
  /** Follows this path in place of drawing one. */
  readonly history?: RealisedPath;
}
