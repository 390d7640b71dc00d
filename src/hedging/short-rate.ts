// The paper's allocation: contracts offset ∂V/∂r, the exposure to each currency's first factor.
import { duration } from "../model/decay.js";
import { FIRST_FACTOR } from "../model/dynamics.js";
import { SAME_DATE } from "../pricing/swap.js";
import {
  type Allocation,
  type ExposedLeg,
  logSensitivity,
  sensitivity,
  type Setting,
} from "./allocation.js";

/** With very fast mean reversion, a contract that has not started barely moves. */
const CARRIER_MAY_BE_WEAKER_BY = 4;

export function shortRate(setting: Setting): Allocation {
  const { dynamics, economy, coversForeign, hedge } = setting;
  const b = dynamics.factors[FIRST_FACTOR[economy]]!.meanReversion;
  // ρ12·σ̂/σ of domestic exposure offsets a unit of foreign exposure best.
  const variance = dynamics.covariance[0]![0]!;
  const foreignShare = coversForeign && variance > 0 ? dynamics.covariance[0]![1]! / variance : 0;
  return (hedge.futures === "matched" ? matched : listed)(setting, b, foreignShare);
}

function foreignExposure({ loadings }: ExposedLeg): number {
  return loadings[FIRST_FACTOR.foreign]!;
}

/** Each period's own contract carries all its exposure. */
function matched(setting: Setting, b: number, foreignShare: number): Allocation {
  const { time, contracts, economy, discounting } = setting;
  // Then a floating leg moves just as its contract does, however little that is.
  const onlyFloats = discounting[economy] === 0 && foreignShare === 0;
  let own = 0;
  return {
    fading: b,
    logUnit: (contract) => (onlyFloats ? 0 : logSensitivity(contract, time, b)),
    place(leg, holdings) {
      const { start, end, compounds } = leg.payoff;
      if (end <= time + SAME_DATE) return;
      // Legs come in the order of their contracts, so this rarely takes more than a step.
      while (contracts[own]!.end !== end || contracts[own]!.start !== start) {
        own = (own + 1) % contracts.length;
      }
      const weight = onlyFloats
        ? Number(compounds === economy)
        : leg.loadings[FIRST_FACTOR[economy]]! + foreignShare * foreignExposure(leg);
      if (weight !== 0) holdings.add(own, leg, weight);
    },
  };
}

/** Floating exposure goes to the contracts that overlap it, and all the rest to one carrier. */
function listed(setting: Setting, b: number, foreignShare: number): Allocation {
  const { time, contracts, economy, discounting } = setting;
  const [front, second] = [0, 1].map((place) => sensitivity(contracts[place]!, time, b));
  // The first contract that has not started is, unlike the front one, far from expiring.
  const carrier = front! > CARRIER_MAY_BE_WEAKER_BY * second! ? 0 : 1;
  const lastEnd = contracts.at(-1)!.end;
  return {
    fading: b,
    place(leg, holdings) {
      const { start, end, payment, compounds } = leg.payoff;
      let rest = foreignShare * foreignExposure(leg);
      rest -= discounting[economy] * duration(b, payment - time);
      if (compounds === economy) {
        contracts.forEach((contract, place) => {
          const from = Math.max(contract.start, time);
          const overlap = { start: Math.max(from, start), end: Math.min(contract.end, end) };
          if (overlap.end - overlap.start <= SAME_DATE) return;
          // Measured from the contract's start, where neither sensitivity underflows.
          const share = sensitivity(overlap, from, b) / sensitivity(contract, from, b);
          holdings.add(place, leg, share);
        });
        if (end > lastEnd) rest += sensitivity({ start: Math.max(lastEnd, start), end }, time, b);
      }
      if (rest !== 0) holdings.add(carrier, leg, rest / (carrier === 0 ? front! : second!));
    },
  };
}
