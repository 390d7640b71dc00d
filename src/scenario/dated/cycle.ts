import { DAYS_IN_YEAR } from "../../calendar/conventions.js";
import { DAYS_PER_YEAR } from "../../calendar/dates.js";
import { immCycle } from "../../calendar/imm.js";
import { type PerEconomy, perEconomy } from "../../model/model.js";
import type { Contract } from "../../pricing/futures.js";
import { contractName } from "../../readers/quotes/contract-names.js";
import { grownIn, timeOf, type Today } from "./today.js";

/** Every IMM contract that is among the first `listed` at some time up to `until`, in years. */
export function cycleOf(today: Today, until: number, listed: number): PerEconomy<Contract[]> {
  const periods = immCycle(today.asOf, today.asOf + Math.ceil(until * DAYS_PER_YEAR), listed);
  return perEconomy((economy) => {
    const { product, dayCount } = today.conventions[economy];
    return periods.map((period) => ({
      name: contractName({ product, month: period.month, year: period.year }),
      start: timeOf(today, period.start),
      end: timeOf(today, period.end),
      fraction: (period.end - period.start) / DAYS_IN_YEAR[dayCount],
      grown: grownIn(today, economy, period),
    }));
  });
}
