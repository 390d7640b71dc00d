import { duration } from "../../model/decay.js";
import { evaluateExponent } from "../../model/exponent.js";
import { type Economy, perEconomy } from "../../model/model.js";
import { futuresExponent } from "../../pricing/futures.js";
import { claimOn } from "../market/claim.js";
import { sumClaims } from "../series/claim-sums.js";
import type { GridPeriod } from "../grid.js";
import type { MarketRows } from "../market/market-rows.js";
import { seriesDegree, GAIN_TOLERANCE } from "../series/precision.js";
import { MAX_MODES, type ModeRows, type Row, type Scaled, STEP_ROWS, ZERO } from "../tape/tape.js";

/** Contracts are mostly equally long, and asked about one after another. */
let latest = { b: NaN, length: NaN, logDuration: NaN };

/** The logarithm of ∂log(1 + δF)/∂r, which stays finite where the sensitivity underflows. */
export function logQuoteLoading(b: number, { start, end }: GridPeriod, time: number): number {
  const from = Math.max(start, time);
  if (b !== latest.b || end - from !== latest.length) {
    latest = { b, length: end - from, logDuration: Math.log(duration(b, end - from)) };
  }
  return latest.logDuration - b * (from - time);
}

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
 *
 * A near contract is followed on its own. The far ones, which have not started, are all
 * exp(k·x − k²·Var x / 2) for the same Gaussian x, so their gains are combinations of the gains
 * Σ W'·ΔHₙ of a few Hermite modes, W being the discount. Summed by parts, that is
 * W·Hₙ at the two ends less Σ ΔW·Hₙ between them, where ΔW is small and fewer modes suffice.
 */
export class FuturesRows {
  readonly meanReversion: number;
  readonly #followed = new Map<GridPeriod, Followed>();
  readonly #initialQuotes = new Map<GridPeriod, number>();
  /** The modes' sums so far, and their gains once the interval's last term has been added. */
  readonly #sums: Row;
  readonly #gains: Row;
  /** Under the contracts' own measure, x drifts at this rate. */
  readonly #quanto: number;
  #interval = { start: 0, end: 0, modeSizes: [] as readonly number[] };

  constructor(
    readonly market: MarketRows,
    readonly economy: Economy,
  ) {
    const { model, tape } = market;
    const { meanReversion, volatility } = model[economy];
    this.meanReversion = meanReversion;
    this.#sums = tape.allocateConsecutive(MAX_MODES);
    this.#gains = tape.allocateConsecutive(MAX_MODES);
    this.#quanto =
      economy === "foreign" ? volatility * model.fx.volatility * model.correlation.foreignFx : 0;
  }

  /** 1 + δF at time 0. */
  initialQuote(contract: GridPeriod): number {
    let quote = this.#initialQuotes.get(contract);
    if (quote === undefined) {
      const { model } = this.market;
      const rates = perEconomy((economy) => model[economy].initialRate);
      quote = Math.exp(evaluateExponent(futuresExponent(model, this.economy, contract, 0), rates));
      this.#initialQuotes.set(contract, quote);
    }
    return quote;
  }

  /** How large the modes' variable can be by `time`. */
  modeReach(time: number): number {
    return this.market.rateReach(this.economy, time) + Math.abs(this.#shift(time));
  }

  /** Follows the contract from now until it expires. */
  follow(contract: GridPeriod): void {
    if (this.#followed.has(contract)) return;
    const { market, economy } = this;
    const exponent = futuresExponent(market.model, economy, contract, market.time);
    const quote = sumClaims(market, [claimOn(market, 1, exponent, contract, economy)]);
    this.#followed.set(contract, {
      quote,
      gain: market.tape.allocate(),
      logLoading: 0,
      logUnit: 0,
    });
  }

  /** Starts an interval. `modeSizes[n − 1]` bounds what mode n can add to anyone's wealth. */
  open(end: number, modeSizes: readonly number[]): void {
    const { step, time, tape, grid } = this.market;
    this.#interval = { start: step, end, modeSizes };
    for (const [contract, followed] of this.#followed) {
      if (contract.endStep > step) {
        followed.logLoading = logQuoteLoading(this.meanReversion, contract, time);
        // A contract is most sensitive as it starts.
        const peak = Math.max(time, Math.min(contract.start, grid.times[end]!));
        const logPeak = logQuoteLoading(this.meanReversion, contract, peak);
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
    const { step, rows } = this.market;
    const { discount, earlierDiscount, discountReach, earlierRate } = rows[this.economy];
    const { start, end, modeSizes } = this.#interval;
    for (const [contract, followed] of this.#followed) {
      if (contract.endStep >= step) this.#settle(contract, followed);
    }
    const isFirst = step === start + 1;
    const matters = (size: number): boolean => isFirst || size * discountReach > GAIN_TOLERANCE;
    this.#addModes(modeSizes.findLastIndex(matters) + 1, step - 1, {
      to: this.#sums,
      from: isFirst ? ZERO : this.#sums,
      plus: isFirst ? ZERO : earlierDiscount,
      minus: discount,
      rate: earlierRate,
    });
    if (step === end) this.peek();
  }

  /** Brings the modes' gains up to now. False if the interval has only just begun. */
  peek(): boolean {
    const { step, rows } = this.market;
    if (step === this.#interval.start) return false;
    const { discount, rate } = rows[this.economy];
    const last = { to: this.#gains, from: this.#sums, plus: discount, minus: ZERO, rate };
    this.#addModes(this.#interval.modeSizes.length, step, last);
    return true;
  }

  /** The interval's Σ W'·Δ(1 + δF) / exp(logUnit); nothing if the contract expired before it. */
  contractGain(contract: GridPeriod, logUnit: number): Scaled | undefined {
    const followed = this.#followed.get(contract);
    return followed && [followed.gain, Math.exp(followed.logUnit - logUnit)];
  }

  /** The interval's gain of mode n, for x scaled as it will have decayed by `horizon`. */
  modeGain(n: number, horizon: number): Scaled {
    const end = this.market.grid.times[this.#interval.end]!;
    return [this.#gains + n - 1, Math.exp(-n * this.meanReversion * (horizon - end))];
  }

  #shift(time: number): number {
    return this.#quanto * duration(this.meanReversion, time);
  }

  #addModes(order: number, step: number, rows: ModeRows): void {
    if (order === 0) return;
    const { market, economy } = this;
    const { times } = market.grid;
    const time = times[step]!;
    const scale = Math.exp(-this.meanReversion * (times[this.#interval.end]! - time));
    market.tape.modes(order, rows, {
      scale,
      shift: -scale * this.#shift(time),
      variance: scale * scale * market.variance(economy, time),
    });
  }

  /** log(1 + δF) moves by k·(rate's shock) + (integral's shock, if accruing) less its convexity. */
  #settle(contract: GridPeriod, { quote, gain, logLoading, logUnit }: Followed): void {
    const { market, economy, meanReversion: b } = this;
    const { step, time, law } = market;
    const rate = law[economy];
    const k = Math.exp(logQuoteLoading(b, contract, time) - logUnit);
    const onIntegral = contract.startStep < step ? 1 : 0;
    // The integral's shock is onNoise·s + r, and the rate's is (duration/length)·s − b·r.
    const onNoise = (k * rate.duration) / law.length + onIntegral * rate.onNoise;
    const onResidual = onIntegral - k * b;
    const variance =
      onNoise * onNoise * rate.noiseVariance + onResidual * onResidual * rate.residualVariance;
    const drift = -variance / 2 - this.#quanto * onNoise * law.length;

    const reach = market.reach(variance) + Math.abs(drift);
    const earlierGain = step === this.#interval.start + 1 ? ZERO : gain;
    const { discount } = market.rows[economy];
    market.tape.settle(
      { gain, earlierGain, quote, discount, noise: STEP_ROWS[economy].noise },
      { onNoise, onResidual, drift },
      seriesDegree(reach, Math.exp(logLoading - logUnit) * GAIN_TOLERANCE),
    );
  }
}
