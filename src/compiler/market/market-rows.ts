import { integrateCurve } from "../../model/curve.js";
import { duration } from "../../model/decay.js";
import { type EffectiveRate, effectiveRate, type Market } from "../../model/effective-rate.js";
import { type Economy, type Model, type PerEconomy, perEconomy } from "../../model/model.js";
import { type StepLaw, stepLaw } from "../../model/step-law.js";
import { isSameLength, rateTransition } from "../../model/transition.js";
import type { Grid } from "../grid.js";
import { GAIN_TOLERANCE, REACH, ROUNDING, seriesDegree } from "../series/precision.js";
import { type EconomyStep, ONE, type Row, STEP_ROWS, type Tape, ZERO } from "../tape/tape.js";

/** A path that really happened, at every time of the grid. Integrals run from time 0. */
export interface RealisedPath {
  readonly rate: PerEconomy<readonly number[]>;
  readonly integral: PerEconomy<readonly number[]>;
  readonly fxSpot: readonly number[];
}

/** History owes the model nothing, so it gets a reach that rules out every shortened series. */
const UNBOUNDED = 1e3;

function change(path: ArrayLike<number>, step: number): number {
  return path[step]! - path[step - 1]!;
}

/** One economy's rows. Rates and integrals are deviations from their mean path. */
interface EconomyRows extends EconomyStep {
  rate: Row;
  earlierRate: Row;
  readonly integral: Row;
  /** What one unit of this currency, received now, is worth at time 0 in domestic currency. */
  discount: Row;
  earlierDiscount: Row;
  drift: number;
  /** How far log(discount) can have moved in the last step. */
  discountReach: number;
}

/** The simulated market: writes its steps on the tape, and knows its rows and their ranges. */
export class MarketRows {
  step = 0;
  time = 0;
  /** How far each rate can be from its mean now. One that is not simulated stays on it. */
  ratesReach: PerEconomy<number>;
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
      rate: tape.combine(STEP_ROWS[economy].evenRate, 0, []),
      earlierRate: STEP_ROWS[economy].oddRate,
      integral: tape.combine(STEP_ROWS[economy].integral, 0, []),
      discount: tape.constant(economy === "foreign" ? model.fx.spot : 1),
      earlierDiscount: tape.allocate(),
      weight: this.#discounting[economy],
      drift: 0,
      discountReach: 0,
    }));
    this.ratesReach = this.#ratesReach();
    this.#inverseFx = { row: tape.allocate(), step: -1 };
    for (const { startStep, endStep } of [...grid.flows, ...grid.contracts]) {
      this.#lastUse.set(startStep, Math.max(endStep, this.#lastUse.get(startStep) ?? 0));
    }
    this.#mark();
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
  rateReach(economy: Economy, time: number): number {
    return this.reach(this.variance(economy, time));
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
    this.time = this.grid.times[++this.step]!;
    this.ratesReach = this.#ratesReach();
    this.#setLaw(this.time - from);
    for (const economy of this.economies) {
      const rows = this.rows[economy];
      const { rate, discount } = rows;
      rows.rate = rows.earlierRate;
      rows.earlierRate = rate;
      rows.discount = rows.earlierDiscount;
      rows.earlierDiscount = discount;
    }
    this.#setDrifts(from);
    if (this.history) this.#follow(this.history);
    else this.tape.advance(this.step, this.law, this.rows, this.economies.includes("foreign"));
    for (const economy of this.economies) this.#grow(economy);
    this.#mark();
  }

  #ratesReach(): PerEconomy<number> {
    return {
      domestic: this.rateReach("domestic", this.time),
      foreign: this.economies.includes("foreign") ? this.rateReach("foreign", this.time) : 0,
    };
  }

  #setLaw(length: number): void {
    if (this.law && isSameLength(length, this.law.length, this.time)) return;
    this.law = stepLaw(this.model, length);
  }

  #setDrifts(from: number): void {
    const { step, time, rows, meanIntegral } = this;
    const { basis, volatility } = this.model.fx;
    const domestic = change(meanIntegral.domestic, step);
    const foreign = change(meanIntegral.foreign, step);
    const spread = this.#discounting.integratedSpread(from, time);
    rows.domestic.drift = -(
      rows.domestic.weight * domestic +
      rows.foreign.weight * foreign +
      spread
    );
    const convexity = (volatility * volatility * (time - from)) / 2;
    rows.foreign.drift = domestic - foreign + integrateCurve(basis, from, time) - convexity;
  }

  /** Writes into the step's rows what really happened. */
  #follow({ rate, integral, fxSpot }: RealisedPath): void {
    const { step, tape } = this;
    let growth = this.rows.domestic.drift;
    for (const economy of this.economies) {
      const { meanReversion, duration, onNoise } = this.law[economy];
      const rows = this.rows[economy];
      const meanIntegral = this.meanIntegral[economy];
      const deviation = (at: number): number => rate[economy][at]! - this.meanRate[economy][at]!;
      const overStep = change(integral[economy], step) - change(meanIntegral, step);
      const noise = deviation(step) - deviation(step - 1) + meanReversion * overStep;
      const residual = overStep - duration * deviation(step - 1) - onNoise * noise;
      tape.combine(rows.rate, deviation(step), []);
      tape.combine(rows.integral, integral[economy][step]! - meanIntegral[step]!, []);
      tape.combine(STEP_ROWS[economy].noise, noise, []);
      tape.combine(STEP_ROWS[economy].residual, residual, []);
      growth -= rows.weight * overStep;
    }
    tape.combine(STEP_ROWS.domestic.growth, growth, []);
    tape.combine(
      STEP_ROWS.foreign.growth,
      growth + Math.log(fxSpot[step]! / fxSpot[step - 1]!),
      [],
    );
  }

  /** discount' = discount·exp(growth). */
  #grow(currency: Economy): void {
    const { law, rows } = this;
    const isForeign = currency === "foreign";
    let reach = isForeign ? this.reach(law.fxVariance) : 0;
    reach += Math.abs(rows.domestic.drift + (isForeign ? rows.foreign.drift : 0));
    for (const economy of this.economies) {
      const inFx = !isForeign ? 0 : economy === "domestic" ? 1 : -1;
      reach += Math.abs(inFx - rows[economy].weight) * this.ratesReach[economy] * law.length;
    }
    const own = rows[currency];
    own.discountReach = reach;
    // The foreign discount multiplies nothing but futures gains and costs.
    const degree = seriesDegree(reach, isForeign ? GAIN_TOLERANCE : ROUNDING);
    this.tape.exponential(own.discount, own.earlierDiscount, STEP_ROWS[currency].growth, degree);
  }

  #mark(): void {
    const until = this.#lastUse.get(this.step);
    if (until === undefined) return;
    for (const [step, mark] of this.#marks) {
      if (mark.until >= this.step) continue;
      for (const row of Object.values(mark.rows)) this.tape.release(row);
      this.#marks.delete(step);
    }
    const copy = (economy: Economy): Row =>
      this.economies.includes(economy)
        ? this.tape.combine(this.tape.allocate(), 0, [[this.rows[economy].integral, 1]])
        : ZERO;
    this.#marks.set(this.step, { rows: perEconomy(copy), until });
  }
}
