import { cholesky } from "../model/cholesky.js";
import { integrateCurve } from "../model/curve.js";
import { duration } from "../model/decay.js";
import { type EffectiveRate, effectiveRate, type Market } from "../model/effective-rate.js";
import { type Economy, type Model, type PerEconomy, perEconomy } from "../model/model.js";
import { rateTransition, shockCovariance } from "../model/transition.js";
import type { Grid } from "./grid.js";
import { GAIN_TOLERANCE, REACH, ROUNDING, seriesDegree } from "./precision.js";
import { FX_SHOCK, ONE, type Row, type Scaled, type Tape, ZERO } from "./tape.js";

/** A path that really happened, at every time of the grid. Integrals run from time 0. */
export interface RealisedPath {
  readonly rate: PerEconomy<readonly number[]>;
  readonly integral: PerEconomy<readonly number[]>;
  readonly fxSpot: readonly number[];
}

/** History owes the model nothing, so it gets a reach that rules out every shortened series. */
const UNBOUNDED = 1e3;

/** The law of one step's shocks. */
export interface StepLaw {
  readonly length: number;
  readonly covariance: readonly (readonly number[])[];
  readonly loadings: readonly (readonly number[])[];
}

/** Where an economy's rate and integral stand in a step's covariance. */
export const SHOCK_INDEX: PerEconomy<number> = { domestic: 0, foreign: 2 };

/** One economy's rows. Rates and integrals are deviations from their mean path. */
interface EconomyRows {
  rate: Row;
  earlierRate: Row;
  readonly stepIntegral: Row;
  readonly integral: Row;
  /** What one unit of this currency, received now, is worth at time 0 in domestic currency. */
  discount: Row;
  earlierDiscount: Row;
  /** How far log(discount) can have moved in the last step. */
  discountReach: number;
}

/** The simulated market: writes its steps on the tape, and knows its rows and their ranges. */
export class MarketRows {
  step = 0;
  law!: StepLaw;
  readonly model: Model;
  readonly rows: PerEconomy<EconomyRows>;
  readonly meanRate: PerEconomy<Float64Array>;
  readonly meanIntegral: PerEconomy<Float64Array>;
  readonly #discounting: EffectiveRate;
  readonly #marks = new Map<number, { rows: PerEconomy<Row>; until: number }>();
  readonly #lastUse = new Map<number, number>();
  readonly #inverseFx: { readonly row: Row; step: number };

  /** Without "foreign" among the `economies`, the foreign rate and Q are not simulated. */
  constructor(
    readonly tape: Tape,
    readonly grid: Grid,
    market: Market,
    readonly economies: readonly Economy[],
    private readonly history?: RealisedPath,
  ) {
    const { model } = market;
    this.model = model;
    this.#discounting = effectiveRate(market);
    this.meanRate = perEconomy(() => new Float64Array(grid.times.length));
    this.meanIntegral = perEconomy(() => new Float64Array(grid.times.length));
    for (const economy of economies) {
      grid.times.forEach((time, step) => {
        const mean = rateTransition(model[economy], 0, time);
        const { initialRate } = model[economy];
        this.meanRate[economy][step] = mean.decay * initialRate + mean.rateDrift;
        this.meanIntegral[economy][step] = mean.duration * initialRate + mean.integralDrift;
      });
    }
    this.rows = perEconomy((economy) => ({
      rate: tape.constant(0),
      earlierRate: tape.constant(0),
      stepIntegral: tape.constant(0),
      integral: tape.constant(0),
      discount: tape.constant(economy === "foreign" ? model.fx.spot : 1),
      earlierDiscount: tape.allocate(),
      discountReach: 0,
    }));
    this.#inverseFx = { row: tape.allocate(), step: -1 };
    for (const { startStep, endStep } of [...grid.flows, ...grid.contracts]) {
      this.#lastUse.set(startStep, Math.max(endStep, this.#lastUse.get(startStep) ?? 0));
    }
    this.#mark();
  }

  get time(): number {
    return this.grid.times[this.step]!;
  }

  /** The variance that a rate gains in `span` years. */
  variance(economy: Economy, span: number): number {
    const { volatility, meanReversion } = this.model[economy];
    return volatility * volatility * duration(2 * meanReversion, span);
  }

  reach(variance: number): number {
    return this.history ? UNBOUNDED : REACH * Math.sqrt(Math.max(variance, 0));
  }

  /** How far a rate can be from its mean by `time`. */
  rateReach(economy: Economy, time = this.time): number {
    return this.reach(this.variance(economy, time));
  }

  /** Both rates' reach now. A rate that is not simulated stays on its mean. */
  ratesReach(): PerEconomy<number> {
    return perEconomy((economy) =>
      this.economies.includes(economy) ? this.rateReach(economy) : 0,
    );
  }

  /** The integral's row as it stood at a step where a period, still running, began. */
  integralAt(economy: Economy, step: number): Row {
    return this.#marks.get(step)!.rows[economy];
  }

  /** Units of the economy's currency per unit of domestic currency. */
  exchangeRate(economy: Economy): Row {
    if (economy === "domestic") return ONE;
    if (this.#inverseFx.step !== this.step) {
      this.#inverseFx.step = this.step;
      this.tape.divide(
        this.#inverseFx.row,
        this.rows.domestic.discount,
        this.rows.foreign.discount,
      );
    }
    return this.#inverseFx.row;
  }

  advance(): void {
    const from = this.time;
    this.step++;
    this.#setLaw(this.time - from);
    for (const economy of this.economies) {
      const rows = this.rows[economy];
      [rows.rate, rows.earlierRate] = [rows.earlierRate, rows.rate];
      [rows.discount, rows.earlierDiscount] = [rows.earlierDiscount, rows.discount];
    }
    if (this.history) this.#follow(this.history);
    else this.#simulate();

    const { domestic, foreign } = this.#discounting;
    const spread = this.#discounting.integratedSpread(from, this.time);
    this.#grow("domestic", { domestic: -domestic, foreign: -foreign }, -spread);
    if (this.economies.includes("foreign")) {
      const weights = { domestic: 1 - domestic, foreign: -1 - foreign };
      this.#grow("foreign", weights, this.#fxDrift() - spread);
    }
    this.#mark();
  }

  /** Equal steps differ in the last bits of their times, and share one law. */
  #setLaw(length: number): void {
    if (this.law && Math.abs(length - this.law.length) <= 4 * Number.EPSILON * this.time) return;
    const covariance = shockCovariance(this.model, length);
    this.law = { length, covariance, loadings: cholesky(covariance) };
  }

  #simulate(): void {
    const { length, loadings } = this.law;
    this.tape.draw(this.economies.includes("foreign") ? 5 : 2);
    for (const economy of this.economies) {
      const b = this.model[economy].meanReversion;
      const mean = { decay: Math.exp(-b * length), duration: duration(b, length) };
      const rows = this.rows[economy];
      const own = economy === "foreign" ? loadings.slice(2) : loadings.slice(0, 2);
      this.tape.advance(rows.earlierRate, rows, mean, own);
    }
  }

  #follow({ rate, integral, fxSpot }: RealisedPath): void {
    const { step, tape } = this;
    const change = (path: ArrayLike<number>): number => path[step]! - path[step - 1]!;
    for (const economy of this.economies) {
      const rows = this.rows[economy];
      const meanIntegral = this.meanIntegral[economy];
      tape.combine(rows.rate, rate[economy][step]! - this.meanRate[economy][step]!, []);
      tape.combine(rows.integral, integral[economy][step]! - meanIntegral[step]!, []);
      tape.combine(rows.stepIntegral, change(integral[economy]) - change(meanIntegral), []);
    }
    const carry = change(integral.domestic) - change(integral.foreign) + this.#fxDrift();
    tape.combine(FX_SHOCK, Math.log(fxSpot[step]! / fxSpot[step - 1]!) - carry, []);
  }

  #fxDrift(): number {
    const from = this.grid.times[this.step - 1]!;
    const { basis, volatility } = this.model.fx;
    return (
      integrateCurve(basis, from, this.time) - (volatility * volatility * (this.time - from)) / 2
    );
  }

  /** discount' = discount·exp(weights·(∫rd, ∫rf) + drift), times the FX shock if foreign. */
  #grow(currency: Economy, weights: PerEconomy<number>, drift: number): void {
    const terms: Scaled[] = [];
    let mean = drift;
    let reach = 0;
    for (const economy of this.economies) {
      const meanIntegral = this.meanIntegral[economy];
      terms.push([this.rows[economy].stepIntegral, weights[economy]]);
      mean += weights[economy] * (meanIntegral[this.step]! - meanIntegral[this.step - 1]!);
      reach += Math.abs(weights[economy]) * this.rateReach(economy) * this.law.length;
    }
    if (currency === "foreign") {
      terms.push([FX_SHOCK, 1]);
      reach += this.reach(this.law.covariance[4]![4]!);
    }
    const rows = this.rows[currency];
    rows.discountReach = reach + Math.abs(mean);
    // The foreign discount multiplies nothing but futures gains and costs.
    const degree = seriesDegree(
      rows.discountReach,
      currency === "foreign" ? GAIN_TOLERANCE : ROUNDING,
    );
    this.tape.exponential(rows.discount, rows.earlierDiscount, { constant: mean, terms }, degree);
  }

  #mark(): void {
    const until = this.#lastUse.get(this.step);
    if (until === undefined) return;
    for (const [step, mark] of this.#marks) {
      if (mark.until >= this.step) continue;
      this.tape.release(Object.values(mark.rows));
      this.#marks.delete(step);
    }
    const copy = (economy: Economy): Row =>
      this.economies.includes(economy)
        ? this.tape.combine(this.tape.allocate(), 0, [[this.rows[economy].integral, 1]])
        : ZERO;
    this.#marks.set(this.step, { rows: perEconomy(copy), until });
  }
}
