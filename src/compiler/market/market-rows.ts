import { integrateCurve } from "../../model/curve.js";
import { duration } from "../../model/decay.js";
import type { Weights } from "../../model/dynamics.js";
import {
  ECONOMIES,
  type Economy,
  type Moves,
  type PerEconomy,
  perEconomy,
} from "../../model/model.js";
import { type StepLaw, stepLaw } from "../../model/step-law.js";
import { isSameLength } from "../../model/transition.js";
import type { Pricer } from "../../pricing/payoff.js";
import type { Grid } from "../grid.js";
import { GAIN_TOLERANCE, REACH, ROUNDING, seriesDegree } from "../series/precision.js";
import { ONE, type Row, type Scaled, STEP_ROWS, type Tape, ZERO } from "../tape/tape.js";
import { IntegralMarks } from "./integral-marks.js";
import { realisedStep, type RealisedPath } from "./realised-step.js";
import { drawnStep } from "./drawn-step.js";

/** History owes the model nothing, so it gets a reach that rules out every shortened series. */
const UNBOUNDED = 1e3;

/** A factor that is simulated. Any other stays at 0. */
export interface FactorRows {
  /** Its place in the model's list. */
  readonly index: number;
  readonly moves: Moves;
  value: Row;
  earlierValue: Row;
  /** The last step's ξ. */
  readonly shock: Row;
}

interface EconomyRows {
  /** ∫ from time 0 of the rate's deviation from its mean path. */
  readonly integral: Row;
  /** What one unit of this currency, received now, is worth at time 0 in domestic currency. */
  discount: Row;
  earlierDiscount: Row;
  /** The weight of each rate's integral in the growth of log(discount). */
  readonly weights: Weights;
  /** What was certain in that growth over the last step, and how large all of it can have been. */
  drift: number;
  discountReach: number;
}

export interface MarketOptions {
  /** Whether any price depends on the foreign rate. */
  readonly hasForeignRisk: boolean;
  /** Simulates the foreign side and the basis even if no price depends on them. */
  readonly whole?: boolean;
  /** Follows this path in place of drawing one. */
  readonly history?: RealisedPath;
}

/** The simulated market: writes its steps on the tape, and knows its rows and their ranges. */
export class MarketRows {
  step = 0;
  time = 0;
  law!: StepLaw;
  /** By place in the model's list: how far each factor can be from 0 now. */
  readonly reaches: number[];
  readonly economies: readonly Economy[];
  readonly factors: readonly FactorRows[];
  /** If prices depend on two factors at most, those two: claims then merge into polynomials. */
  readonly plane: readonly [x: FactorRows, y: FactorRows] | undefined;
  readonly rows: PerEconomy<EconomyRows>;
  /** The last step's η, summed over the factors that move each rate. */
  readonly integralShock: Readonly<Record<Moves, Row>>;
  /** By step: ∫ from time 0 of each rate's mean path. */
  readonly meanIntegral: PerEconomy<Float64Array>;
  readonly marks: IntegralMarks;
  readonly #isRealised: boolean;
  readonly #writeStep: () => void;
  readonly #inverseFx: { readonly row: Row; step: number };

  constructor(
    readonly tape: Tape,
    readonly grid: Grid,
    readonly pricer: Pricer,
    { hasForeignRisk, whole = false, history }: MarketOptions,
  ) {
    const { dynamics, discounting, mean } = pricer;
    this.#isRealised = history !== undefined;
    this.economies = hasForeignRisk || whole ? ECONOMIES : ECONOMIES.slice(0, 1);
    const priced = { domestic: true, foreign: hasForeignRisk, basis: discounting.basis !== 0 };
    this.factors = dynamics.factors.flatMap(({ moves, volatility }, index) => {
      const isNeeded = priced[moves] || this.economies.includes("foreign");
      const isRandom = index < ECONOMIES.length || (volatility > 0 && !history);
      return isNeeded && isRandom ? [this.#openFactor(index, moves)] : [];
    });
    const [x, y = x, third] = this.factors.filter(({ moves }) => priced[moves]);
    this.plane = third ? undefined : [x!, y!];
    this.reaches = dynamics.factors.map(() => 0);
    this.integralShock = {
      domestic: STEP_ROWS.domestic.integralShock,
      foreign: STEP_ROWS.foreign.integralShock,
      basis: this.factorsMoving("basis").length > 0 ? tape.allocate() : ZERO,
    };

    this.meanIntegral = perEconomy((economy) =>
      Float64Array.from(grid.times, (time) => mean[economy].integral(0, time)),
    );
    // log Q grows by ∫(rd − rf + basis), on top of the domestic discount.
    const inFx = { domestic: 0, foreign: 1 };
    this.rows = perEconomy((economy) => ({
      integral: tape.combine(STEP_ROWS[economy].integral, 0, []),
      discount: tape.constant(economy === "foreign" ? pricer.market.model.fx.spot : 1),
      earlierDiscount: tape.allocate(),
      weights: {
        domestic: inFx[economy] - discounting.domestic,
        foreign: -inFx[economy] - discounting.foreign,
        basis: inFx[economy] - discounting.basis,
      },
      drift: 0,
      discountReach: 0,
    }));
    this.#inverseFx = { row: tape.allocate(), step: -1 };
    this.#writeStep = history ? realisedStep(this, history) : drawnStep(this);
    this.marks = new IntegralMarks(this);
    this.#arrive();
  }

  factorsMoving(moves: Moves): FactorRows[] {
    return this.factors.filter((factor) => factor.moves === moves);
  }

  /** The variance that a factor gains in `span` years. */
  variance(index: number, span: number): number {
    const { volatility, meanReversion } = this.pricer.dynamics.factors[index]!;
    return volatility * volatility * duration(2 * meanReversion, span);
  }

  reach(variance: number): number {
    return this.#isRealised ? UNBOUNDED : REACH * Math.sqrt(Math.max(variance, 0));
  }

  /** How far a rate can be from its mean now. */
  rateReach(moves: Moves): number {
    let reach = 0;
    for (const factor of this.factors)
      if (factor.moves === moves) reach += this.reaches[factor.index]!;
    return reach;
  }

  /** Σ weight·η over the last step. */
  stepShocks(weights: Weights): Scaled[] {
    const moved = new Set(this.factors.map(({ moves }) => moves));
    return [...moved].flatMap((moves): Scaled[] =>
      weights[moves] === 0 ? [] : [[this.integralShock[moves], weights[moves]]],
    );
  }

  /** Σ weight·∫(a rate's deviation) over the last step. */
  stepIntegral(weights: Weights): Scaled[] {
    const terms = this.stepShocks(weights);
    for (const { index, moves, earlierValue } of this.factors) {
      if (weights[moves] !== 0)
        terms.push([earlierValue, weights[moves] * this.law.duration[index]!]);
    }
    return terms;
  }

  /** Units of the economy's currency per unit of domestic currency. */
  exchangeRate(economy: Economy): Row {
    if (economy === "domestic") return ONE;
    const { row, step } = this.#inverseFx;
    if (step === this.step) return row;
    this.#inverseFx.step = this.step;
    return this.tape.quotient(row, 1, [], this.rows.domestic.discount, this.rows.foreign.discount);
  }

  advance(): void {
    const from = this.time;
    this.time = this.grid.times[++this.step]!;
    if (!this.law || !isSameLength(this.time - from, this.law.length, this.time)) {
      this.law = stepLaw(this.pricer.dynamics, this.time - from);
    }
    for (const factor of this.factors) {
      const { value, earlierValue } = factor;
      factor.value = earlierValue;
      factor.earlierValue = value;
    }
    this.#setDrifts(from);
    this.#writeStep();
    this.#arrive();
    for (const economy of this.economies) this.#grow(economy);
  }

  /** The paper's two factors have the rows that the kernel's `advance` writes. */
  #openFactor(index: number, moves: Moves): FactorRows {
    const { tape } = this;
    const first = ECONOMIES[index];
    const { evenRate, oddRate, shock } = first
      ? STEP_ROWS[first]
      : { evenRate: tape.allocate(), oddRate: tape.allocate(), shock: tape.allocate() };
    return { index, moves, value: tape.combine(evenRate, 0, []), earlierValue: oddRate, shock };
  }

  #arrive(): void {
    for (const { index } of this.factors) {
      this.reaches[index] = this.reach(this.variance(index, this.time));
    }
    this.marks.update();
  }

  #setDrifts(from: number): void {
    const { step, time, rows, meanIntegral } = this;
    const { discounting, market } = this.pricer;
    const { basis, volatility } = market.model.fx;
    const domestic = meanIntegral.domestic[step]! - meanIntegral.domestic[step - 1]!;
    const foreign = meanIntegral.foreign[step]! - meanIntegral.foreign[step - 1]!;
    const spread = discounting.integratedSpread(from, time);
    const convexity = (volatility * volatility * (time - from)) / 2;
    const fx = domestic - foreign + integrateCurve(basis, from, time) - convexity;
    rows.domestic.drift = -(
      discounting.domestic * domestic +
      discounting.foreign * foreign +
      spread
    );
    rows.foreign.drift = rows.domestic.drift + fx;
  }

  /** discount' = discount·exp(growth). */
  #grow(currency: Economy): void {
    const { length } = this.law;
    const own = this.rows[currency];
    const isForeign = currency === "foreign";
    const fxVariance = this.pricer.dynamics.fxVolatility ** 2 * length;
    let reach = Math.abs(own.drift) + (isForeign ? this.reach(fxVariance) : 0);
    for (const { index, moves } of this.factors) {
      reach += Math.abs(own.weights[moves]) * this.reaches[index]! * length;
    }
    const { discount, earlierDiscount } = own;
    own.discount = earlierDiscount;
    own.earlierDiscount = discount;
    own.discountReach = reach;
    // The foreign discount multiplies nothing but futures gains and costs.
    const degree = seriesDegree(reach, isForeign ? GAIN_TOLERANCE : ROUNDING);
    this.tape.exponential(own.discount, discount, STEP_ROWS[currency].growth, degree);
  }
}
