import { logSensitivity, sensitivity } from "../../hedging/allocation.js";
import type { Economy } from "../../model/model.js";
import { covarianceWithFx, varianceOf } from "../../model/transition.js";
import { futuresPayoff } from "../../pricing/payoff.js";
import type { GridContract } from "../grid.js";
import { claimOn } from "../market/claim.js";
import type { FactorRows, MarketRows } from "../market/market-rows.js";
import { sumClaims } from "../series/claim-sums.js";
import { FarModes } from "../series/far-modes.js";
import { GAIN_TOLERANCE, seriesDegree } from "../series/precision.js";
import { type Row, type Scaled, ZERO } from "../tape/tape.js";

/**
 * A contract that stays less sensitive than this for a whole interval is followed as if it reached
 * this, and its gain is scaled back. It is linear either way, and nothing underflows.
 */
const LOG_LEAST_SENSITIVITY = -230;

interface Followed {
  readonly quote: Row;
  readonly gain: Row;
  /** The log sensitivity when the current interval began. */
  logLoading: number;
  /** The gain is in units of exp(logUnit): 1, but for the least sensitive contracts. */
  logUnit: number;
}

/**
 * What one economy's futures gain, discounted to time 0, over an interval in which nobody trades.
 * All hedges and frequencies share these rows.
 */
export class FuturesRows {
  /** If the currency has one factor, only the near contracts are followed one by one. */
  readonly modes: FarModes | undefined;
  readonly #factors: readonly FactorRows[];
  readonly #followed = new Map<GridContract, Followed>();
  readonly #initialQuotes = new Map<GridContract, number>();
  /** By factor: the loadings of the contract that is being settled. */
  readonly #onEnd: number[];
  readonly #onIntegral: number[];
  #intervalStart = 0;

  constructor(
    readonly market: MarketRows,
    readonly economy: Economy,
  ) {
    this.#factors = market.factorsMoving(economy);
    this.#onEnd = market.reaches.map(() => 0);
    this.#onIntegral = market.reaches.map(() => 0);
    const [first, second] = this.#factors;
    this.modes = second ? undefined : new FarModes(market, economy, first!);
  }

  /** Whether the interval has had a step, so that there are gains. */
  get hasMoved(): boolean {
    return this.market.step > this.#intervalStart;
  }

  initialQuote(contract: GridContract): number {
    let quote = this.#initialQuotes.get(contract);
    if (quote === undefined) {
      quote = this.market.pricer.today(futuresPayoff(contract, this.economy));
      this.#initialQuotes.set(contract, quote);
    }
    return quote;
  }

  /** How far the rate's factors can move in `span` years. */
  moveReach(span: number): number {
    const { market } = this;
    return this.#factors.reduce(
      (sum, { index }) => sum + market.reach(market.variance(index, span)),
      0,
    );
  }

  /** The logarithm of a contract's largest loading on a factor, from now until `time`. */
  logPeak(contract: GridContract, time: number): number {
    const { factors } = this.market.pricer.dynamics;
    // A contract is most sensitive as it starts.
    const peak = Math.max(this.market.time, Math.min(contract.start, time));
    let largest = -Infinity;
    for (const { index } of this.#factors) {
      largest = Math.max(largest, logSensitivity(contract, peak, factors[index]!.meanReversion));
    }
    return largest;
  }

  /** Follows the contract for as long as someone holds it. Returns the row of its quote. */
  follow(contract: GridContract): Row {
    const known = this.#followed.get(contract);
    if (known) return known.quote;
    const { market, economy } = this;
    const exponent = market.pricer.exponent(futuresPayoff(contract, economy), market.time);
    const quote = sumClaims(market, [claimOn(market, 1, exponent, contract, economy)]);
    this.#followed.set(contract, {
      quote,
      gain: market.tape.allocate(),
      logLoading: 0,
      logUnit: 0,
    });
    return quote;
  }

  /** Starts an interval that lasts until the step `end`. */
  open(end: number, held: ReadonlySet<GridContract>, modeSizes: readonly number[]): void {
    const { step, time, tape, grid } = this.market;
    this.#intervalStart = step;
    this.modes?.open(end, modeSizes);
    for (const [contract, followed] of this.#followed) {
      if (contract.endStep > step && held.has(contract)) {
        followed.logLoading = this.logPeak(contract, time);
        const logPeak = this.logPeak(contract, grid.times[end]!);
        followed.logUnit = Math.min(0, logPeak - LOG_LEAST_SENSITIVITY);
      } else {
        tape.release(followed.quote);
        tape.release(followed.gain);
        this.#followed.delete(contract);
      }
    }
  }

  /** Adds the step that the market has just taken. */
  advance(): void {
    for (const [contract, followed] of this.#followed) {
      if (contract.endStep >= this.market.step) this.#settle(contract, followed);
    }
    this.modes?.advance();
  }

  /** The interval's Σ W'·Δ(1 + δF) / exp(logUnit); nothing if the contract expired before it. */
  contractGain(contract: GridContract, logUnit: number): Scaled | undefined {
    const followed = this.#followed.get(contract);
    return followed && [followed.gain, Math.exp(followed.logUnit - logUnit)];
  }

  /** log(1 + δF) moves by Σ k·ξ, plus η while it accrues, less what makes it a martingale. */
  #settle(contract: GridContract, { quote, gain, logLoading, logUnit }: Followed): void {
    const { market, economy } = this;
    const { step, time, law, tape } = market;
    const accrues = Number(contract.startStep < step);
    const onEnd = this.#onEnd;
    const onIntegral = this.#onIntegral;
    const shocks = this.#factors.map(({ index, shock }): Scaled => {
      const b = market.pricer.dynamics.factors[index]!.meanReversion;
      onEnd[index] = logUnit
        ? Math.exp(logSensitivity(contract, time, b) - logUnit)
        : sensitivity(contract, time, b);
      onIntegral[index] = accrues;
      return [shock, onEnd[index]];
    });
    const variance = varianceOf(law, onEnd, onIntegral);
    const quanto = economy === "foreign" ? covarianceWithFx(law, onEnd, onIntegral) : 0;
    const drift = -variance / 2 - quanto;
    const reach = market.reach(variance) + Math.abs(drift);

    const onRate: Scaled = [market.integralShock[economy], accrues];
    // The operation takes two shocks, so any more are added up first.
    const more =
      shocks.length + accrues > 2
        ? tape.combine(tape.allocate(), 0, [...shocks.slice(1), ...(accrues ? [onRate] : [])])
        : ZERO;
    const earlierGain = step === this.#intervalStart + 1 ? ZERO : gain;
    tape.settle(
      { gain, earlierGain, quote, discount: market.rows[economy].discount },
      { shocks: [shocks[0]!, more === ZERO ? (shocks[1] ?? onRate) : [more, 1]], drift },
      seriesDegree(reach, Math.exp(logLoading - logUnit) * GAIN_TOLERANCE),
    );
    tape.release(more);
  }
}
