import { byFactor } from "../../model/dynamics.js";
import { type PerEconomy, perEconomy } from "../../model/model.js";
import { varianceOf } from "../../model/transition.js";
import type { MarketRows } from "../market/market-rows.js";
import { seriesDegree } from "../series/precision.js";
import { ONE, type Row } from "../tape/tape.js";

/**
 * Factors, very near 1, that turn an interval's discounted futures gains into an exact martingale move.
 *
 * A step's gain is discounted from its end, so its discount holds the shocks η of the rates' integrals.
 * Those are correlated with the gain, and give it a drift. The tilt exp(−Σ weight·η) over the interval
 * removes each step's own η. That of an earlier step is already known, and that of a later one is
 * independent, so neither brings a drift back.
 */
export class Tilts {
  readonly #rows: PerEconomy<Row>;
  readonly #variance = { domestic: 0, foreign: 0 };
  #isNew = true;

  constructor(private readonly market: MarketRows) {
    this.#rows = perEconomy(() => market.tape.allocate());
  }

  /** Adds the step that the market has just taken. */
  advance(): void {
    const { market } = this;
    for (const economy of market.economies) {
      const { weights } = market.rows[economy];
      const terms = market.stepShocks(weights).map(([row, k]) => [row, -k] as const);
      if (!this.#isNew) terms.push([this.#rows[economy], 1]);
      market.tape.combine(this.#rows[economy], 0, terms);
      const onIntegral = byFactor(market.pricer.dynamics, weights);
      this.#variance[economy] += varianceOf(
        market.law,
        onIntegral.map(() => 0),
        onIntegral,
      );
    }
    this.#isNew = false;
  }

  /** Ends the interval. The rows are valid until the next step. */
  take(): PerEconomy<Row> {
    const { market } = this;
    for (const economy of market.economies) {
      const row = this.#rows[economy];
      market.tape.exponential(row, ONE, row, seriesDegree(market.reach(this.#variance[economy])));
      this.#variance[economy] = 0;
    }
    this.#isNew = true;
    return this.#rows;
  }
}
