import { duration } from "../../model/decay.js";
import type { Economy } from "../../model/model.js";
import type { FactorRows, MarketRows } from "../market/market-rows.js";
import { MAX_MODES, type ModeRows, type Row, type Scaled, ZERO } from "../tape/tape.js";
import { GAIN_TOLERANCE } from "./precision.js";

/**
 * The gains of all far contracts at once, for a currency with one factor x.
 *
 * Contracts that have not started are all exp(k·x − k²·Var x / 2), so their gains are combinations
 * of the gains Σ W'·ΔHₙ of a few Hermite modes, W being the discount. Summed by parts, that is W·Hₙ at
 * an interval's two ends less Σ ΔW·Hₙ between them, where ΔW is small and fewer modes suffice.
 */
export class FarModes {
  readonly meanReversion: number;
  /** The modes' sums so far, and their gains once the interval's last term has been added. */
  readonly #sums: Row;
  readonly #gains: Row;
  /** Under the contracts' own measure, x drifts at this rate. */
  readonly #quanto: number;
  #interval = { start: 0, end: 0, sizes: [] as readonly number[] };
  #summedTo = 0;

  constructor(
    private readonly market: MarketRows,
    private readonly economy: Economy,
    private readonly factor: FactorRows,
  ) {
    const { factors, withFx } = market.pricer.dynamics;
    this.meanReversion = factors[factor.index]!.meanReversion;
    this.#sums = market.tape.allocateConsecutive(MAX_MODES);
    this.#gains = market.tape.allocateConsecutive(MAX_MODES);
    this.#quanto = economy === "foreign" ? withFx[factor.index]! : 0;
  }

  /** How large the modes' variable can be by `time`. */
  reach(time: number): number {
    const { market, factor } = this;
    return market.reach(market.variance(factor.index, time)) + Math.abs(this.#shift(time));
  }

  /** Starts an interval. `sizes[n − 1]` bounds what mode n can add to anyone's wealth. */
  open(end: number, sizes: readonly number[]): void {
    this.#interval = { start: this.market.step, end, sizes };
  }

  /** Adds the step that the market has just taken. */
  advance(): void {
    const { step, rows } = this.market;
    const { discount, earlierDiscount, discountReach } = rows[this.economy];
    const isFirst = step === this.#interval.start + 1;
    const matters = (size: number): boolean => isFirst || size * discountReach > GAIN_TOLERANCE;
    this.#add(this.#interval.sizes.findLastIndex(matters) + 1, step - 1, {
      to: this.#sums,
      from: isFirst ? ZERO : this.#sums,
      plus: isFirst ? ZERO : earlierDiscount,
      minus: discount,
      rate: this.factor.earlierValue,
    });
  }

  /** Mode n's gain in the interval so far, for x scaled as it will have decayed by `horizon`. */
  gain(n: number, horizon: number): Scaled {
    const { step, rows, grid } = this.market;
    if (this.#summedTo !== step) {
      this.#summedTo = step;
      const ends = { plus: rows[this.economy].discount, minus: ZERO, rate: this.factor.value };
      this.#add(this.#interval.sizes.length, step, { to: this.#gains, from: this.#sums, ...ends });
    }
    const end = grid.times[this.#interval.end]!;
    return [this.#gains + n - 1, Math.exp(-n * this.meanReversion * (horizon - end))];
  }

  #shift(time: number): number {
    return this.#quanto * duration(this.meanReversion, time);
  }

  #add(order: number, step: number, rows: ModeRows): void {
    if (order === 0) return;
    const { market } = this;
    const { times } = market.grid;
    const time = times[step]!;
    const scale = Math.exp(-this.meanReversion * (times[this.#interval.end]! - time));
    market.tape.modes(order, rows, {
      scale,
      shift: -scale * this.#shift(time),
      variance: scale * scale * market.variance(this.factor.index, time),
    });
  }
}
