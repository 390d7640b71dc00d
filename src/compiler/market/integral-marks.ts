import { type Economy, type PerEconomy, perEconomy } from "../../model/model.js";
import { type Row, ZERO } from "../tape/tape.js";
import type { MarketRows } from "./market-rows.js";

/** Copies of each rate's integral, from the steps where periods start or end, until they have paid. */
export class IntegralMarks {
  readonly #marks = new Map<number, PerEconomy<Row>>();
  readonly #lastUse = new Map<number, number>();

  constructor(private readonly market: MarketRows) {
    const keep = (step: number, until: number): void => {
      if (until > step) this.#lastUse.set(step, Math.max(until, this.#lastUse.get(step) ?? 0));
    };
    const { flows, contracts } = market.grid;
    for (const { startStep, endStep } of contracts.domestic) keep(startStep, endStep);
    for (const { startStep, endStep, paymentStep } of flows) {
      keep(startStep, paymentStep);
      keep(endStep, paymentStep);
    }
  }

  at(economy: Economy, step: number): Row {
    return this.#marks.get(step)![economy];
  }

  /** To be called at time 0 and after every step. */
  update(): void {
    const { tape, step, economies, rows } = this.market;
    if (!this.#lastUse.has(step)) return;
    for (const [earlier, mark] of this.#marks) {
      if (this.#lastUse.get(earlier)! >= step) continue;
      for (const row of Object.values(mark)) tape.release(row);
      this.#marks.delete(earlier);
    }
    const copy = (economy: Economy): Row =>
      economies.includes(economy)
        ? tape.combine(tape.allocate(), 0, [[rows[economy].integral, 1]])
        : ZERO;
    this.#marks.set(step, perEconomy(copy));
  }
}
