import type { ExposedLeg } from "../../hedging/allocation.js";
import { byFactor } from "../../model/dynamics.js";
import { logExpectation } from "../../model/exponent.js";
import { ECONOMIES, type Economy, type PerEconomy, perEconomy } from "../../model/model.js";
import { isSameLength, type Transition, transition } from "../../model/transition.js";
import {
  futuresPayoff,
  legPayoff,
  loadingsOf,
  type Payoff,
  type Pricer,
  randomExponent,
  weightsOf,
} from "../../pricing/payoff.js";
import { LEGS } from "../../pricing/swap.js";
import type { GridContract, GridFlow, GridPeriod } from "../grid.js";
import { type Claim, claimOn } from "./claim.js";
import type { MarketRows } from "./market-rows.js";

/** The value of one unpaid leg, with its amount. */
export interface LegClaim extends ExposedLeg {
  readonly claim: Claim;
}

/** A payoff whose exponent is carried from one date to a later one. */
export interface Carried {
  readonly payoff: Payoff;
  readonly period: GridPeriod;
  /** By factor, inside and outside the period. */
  readonly weights: Readonly<Record<"inside" | "outside", readonly number[]>>;
  /** ∫ from time 0 of the means: of its rate to the period's start and end, of discounting to payment. */
  readonly mean: Readonly<Record<"start" | "end" | "payment", number>>;
  time: number;
  /** The factors' part in the exponent's constant, at that time. */
  convexity: number;
}

/** What all prices share at one step. */
interface Moment {
  readonly step: number;
  readonly meanIntegral: PerEconomy<number>;
  readonly meanDiscounting: number;
  /** What must be added to each first factor for this model's rate to be the true one. */
  readonly offset: PerEconomy<number>;
  legs?: readonly LegClaim[];
}

/**
 * Legs and futures as claims under one model, at the market's step. Between two dates an exponent
 * loses just that interval's convexity, which is many times quicker to find than its closed form.
 */
export class Prices {
  #unpaid: { readonly flow: GridFlow; readonly amount: number; readonly carried: Carried }[];
  readonly #quotes = new Map<GridContract, Carried>();
  #law: Transition | undefined;
  #moment: Moment | undefined;

  constructor(
    private readonly market: MarketRows,
    readonly pricer: Pricer = market.pricer,
  ) {
    this.#unpaid = market.grid.flows.flatMap((flow) =>
      LEGS.filter((leg) => flow[leg] !== 0).map((leg) => ({
        flow,
        amount: flow[leg],
        carried: this.carry(legPayoff(flow, leg, pricer.discounting), flow),
      })),
    );
  }

  /** The unpaid legs, in order of payment. */
  legs(): readonly LegClaim[] {
    const now = this.#now();
    if (now.legs) return now.legs;
    if (this.#unpaid.length > 0 && this.#unpaid[0]!.flow.paymentStep <= now.step) {
      this.#unpaid = this.#unpaid.filter(({ flow }) => flow.paymentStep > now.step);
    }
    const legs: LegClaim[] = [];
    for (let at = 0; at < this.#unpaid.length; at++) {
      const { amount, carried } = this.#unpaid[at]!;
      const claim = this.claim(carried, amount);
      legs.push({ payoff: carried.payoff, loadings: claim.loadings, claim });
    }
    return (now.legs = legs);
  }

  /** 1 + δF, over what the contract had grown to at time 0. */
  quote(contract: GridContract, economy: Economy): Claim {
    let carried = this.#quotes.get(contract);
    if (!carried) {
      carried = this.carry(futuresPayoff(contract, economy), contract);
      this.#quotes.set(contract, carried);
    }
    return this.claim(carried, 1);
  }

  carry(payoff: Payoff, period: GridPeriod): Carried {
    const { pricer } = this;
    const { start, end, payment, compounds, discounting } = payoff;
    const accrual = (time: number): number =>
      compounds ? pricer.mean[compounds].integral(0, time) : 0;
    return {
      payoff,
      period,
      weights: {
        inside: byFactor(pricer.dynamics, weightsOf(payoff, true)),
        outside: byFactor(pricer.dynamics, weightsOf(payoff, false)),
      },
      mean: {
        start: accrual(start),
        end: accrual(end),
        payment: pricer.meanDiscounting(0, payment, discounting),
      },
      time: NaN,
      convexity: NaN,
    };
  }

  claim(carried: Carried, amount: number): Claim {
    const { market, pricer } = this;
    const { time } = market;
    const { payoff, period, mean } = carried;
    const { start, end, compounds, discounting } = payoff;
    const { meanIntegral, meanDiscounting, offset } = this.#now();
    const loadings = loadingsOf(pricer.dynamics, payoff, time);
    this.#bringForward(carried, loadings);

    const discounted =
      discounting === pricer.discounting
        ? meanDiscounting
        : pricer.meanDiscounting(0, time, discounting);
    let constant = carried.convexity + (discounted - mean.payment);
    if (compounds && end > time) {
      constant += mean.end - (start < time ? meanIntegral[compounds] : mean.start);
    }
    constant += loadings[0]! * offset.domestic + loadings[1]! * offset.foreign;
    return claimOn(market, amount, { constant, loadings }, period, compounds);
  }

  #bringForward(carried: Carried, loadings: readonly number[]): void {
    const { time } = this.market;
    const { dynamics } = this.pricer;
    const { payoff, weights, time: before } = carried;
    if (before === time) return;
    const isInside = before >= payoff.start && time <= payoff.end;
    const isOutside = time <= payoff.start || before >= payoff.end || !payoff.compounds;
    carried.time = time;
    if (Number.isNaN(before) || !(isInside || isOutside)) {
      carried.convexity = randomExponent(dynamics, payoff, time).constant;
      return;
    }
    if (!this.#law || !isSameLength(this.#law.length, time - before, time)) {
      this.#law = transition(dynamics, time - before);
    }
    const onIntegral = isInside ? weights.inside : weights.outside;
    carried.convexity -= logExpectation(this.#law, loadings, onIntegral, payoff.measure);
  }

  #now(): Moment {
    const { step, time, pricer: truth } = this.market;
    if (this.#moment?.step === step) return this.#moment;
    const { pricer } = this;
    const meanIntegral = perEconomy((economy) => pricer.mean[economy].integral(0, time));
    const { discounting } = pricer;
    return (this.#moment = {
      step,
      meanIntegral,
      meanDiscounting: ECONOMIES.reduce(
        (sum, economy) => sum + discounting[economy] * meanIntegral[economy],
        discounting.integratedSpread(0, time),
      ),
      offset: perEconomy((economy) =>
        pricer === truth ? 0 : truth.mean[economy].rate(time) - pricer.mean[economy].rate(time),
      ),
      legs: undefined,
    });
  }
}
