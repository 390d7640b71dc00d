// An allocation on plain numbers, for one state of the market. The compiler does the same on rows.
import { type PerEconomy, perEconomy } from "../model/model.js";
import type { Contract } from "../pricing/futures.js";
import { futuresPayoff, legPayoff, loadingsOf, type Payoff, Pricer } from "../pricing/payoff.js";
import { LEGS, netCashFlows } from "../pricing/swap.js";
import { allocate } from "./allocate.js";
import { type ExposedLeg, sensitivity, type Setting } from "./allocation.js";
import { contractsOf, type HedgedBook, listedAt } from "./contracts.js";
import { BASIS_POINT, CONTRACT_SIZE } from "./rules.js";

export interface QuotedContract extends Contract {
  /** 1 + δF, with all that has accrued. */
  readonly quote: number;
}

/** An unpaid leg, and what its amount is worth in domestic currency. */
export interface ValuedLeg {
  readonly payoff: Payoff;
  readonly value: number;
}

export interface TargetPosition {
  readonly contract: QuotedContract;
  /** Unrounded. Each gains 25 per bp of the contract's rate as the book does, so its holder buys them. */
  readonly contracts: number;
  /** What one of them gains, in domestic currency, per bp of the move that the band measures. */
  readonly perBp: number;
}

/** The position in each listed contract. `fx` is the domestic value of a unit of their currency. */
export function targetPositions(
  setting: Setting & { readonly contracts: readonly QuotedContract[] },
  legs: readonly ValuedLeg[],
  fx: number,
): TargetPosition[] {
  const { time, dynamics } = setting;
  const contracts: readonly QuotedContract[] = setting.contracts;
  if (contracts.length === 0) return [];
  const allocation = allocate(setting);
  const held = new Float64Array(contracts.length);
  for (const { payoff, value } of legs) {
    allocation.place<ExposedLeg>(
      { payoff, loadings: loadingsOf(dynamics, payoff, time) },
      {
        add: (place, _, weight) => void (held[place]! += weight * value),
        addToEachBefore(last, _, weight) {
          for (let place = 0; place < last; place++) held[place]! += weight * value;
        },
      },
    );
  }
  return contracts.map((contract, place) => {
    const holdingOfOne = (fx * CONTRACT_SIZE * contract.quote) / contract.fraction;
    const unit = Math.exp(allocation.logUnit?.(contract) ?? 0);
    return {
      contract,
      contracts: held[place]! && held[place]! / unit / holdingOfOne,
      perBp: holdingOfOne * sensitivity(contract, time, allocation.fading) * BASIS_POINT,
    };
  });
}

/** What Hdf asks for today, with the legs and quotes of the hedger's model. */
export function openingPositions(book: HedgedBook): PerEconomy<TargetPosition[]> {
  const { hedge, collateral, model } = book;
  const pricer = new Pricer({ model: hedge.model, collateral });
  const { dynamics, discounting } = pricer;
  // The hedger's model starts from the true rates.
  const truth = new Pricer(book).mean;
  const gaps = perEconomy((economy) => truth[economy].rate(0) - pricer.mean[economy].rate(0));
  const worth = (payoff: Payoff): number => {
    const { constant, loadings } = pricer.exponent(payoff, 0);
    return Math.exp(constant + loadings[0]! * gaps.domestic + loadings[1]! * gaps.foreign);
  };

  const flows = netCashFlows(book.swaps);
  const legs = flows.flatMap((flow) =>
    LEGS.filter((leg) => flow[leg] !== 0).map((leg) => {
      const payoff = legPayoff(flow, leg, discounting);
      return { payoff, value: flow[leg] * worth(payoff) };
    }),
  );
  const all = contractsOf(book, flows, 0);
  return perEconomy((economy) => {
    const contracts = listedAt(all[economy], 0, hedge).map((contract) => ({
      ...contract,
      quote: contract.grown * worth(futuresPayoff(contract, economy)),
    }));
    const setting = { time: 0, economy, contracts, hedge, dynamics, discounting };
    return targetPositions(setting, legs, economy === "foreign" ? model.fx.spot : 1);
  });
}
