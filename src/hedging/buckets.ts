// Allocations that need no model: each contract's period is a bucket of the forward curve, and a rise
// ε over its own bucket moves its 1 + δF by (1 + δF)·length·ε.
import { SAME_DATE } from "../pricing/swap.js";
import { type Allocation, sensitivity, type Setting } from "./allocation.js";

/** Each contract offsets its own bucket. The first and last also take what lies before and beyond. */
export function strip({ time, contracts, economy, discounting }: Setting): Allocation {
  const lengths = contracts.map((contract) => sensitivity(contract, time));
  const edges = [time, ...contracts.slice(1).map(({ start }) => start), Infinity];
  const bucketOf = (date: number): number => {
    let bucket = 0;
    while (edges[bucket + 1]! + SAME_DATE < date) bucket++;
    return bucket;
  };
  const beforeFirst = contracts[0]!.start - time;
  const discounts = -discounting[economy];
  return {
    fading: 0,
    place(leg, holdings) {
      const { start, end, payment, compounds } = leg.payoff;
      if (compounds === economy) {
        for (let bucket = bucketOf(start); edges[bucket]! < end; bucket++) {
          const overlap = Math.min(end, edges[bucket + 1]!) - Math.max(start, edges[bucket]!);
          if (overlap > SAME_DATE) holdings.add(bucket, leg, overlap / lengths[bucket]!);
        }
      }
      if (discounts === 0) return;
      const last = bucketOf(payment);
      holdings.add(last, leg, (discounts * (payment - edges[last]!)) / lengths[last]!);
      if (last === 0) return;
      holdings.addToEachBefore(last, leg, discounts);
      if (beforeFirst > SAME_DATE) holdings.add(0, leg, (discounts * beforeFirst) / lengths[0]!);
    },
  };
}

/** One contract offsets a parallel move of the whole curve. */
export function stack({ time, contracts, economy, discounting, hedge }: Setting): Allocation {
  const chosen = hedge.contracts[0]! - 1;
  const length = sensitivity(contracts[chosen]!, time);
  return {
    fading: 0,
    place(leg, holdings) {
      const { payoff } = leg;
      const floats = payoff.compounds === economy ? sensitivity(payoff, time) : 0;
      const exposure = floats - discounting[economy] * (payoff.payment - time);
      if (exposure !== 0) holdings.add(chosen, leg, exposure / length);
    },
  };
}
