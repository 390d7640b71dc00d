import type { Conventions } from "../../calendar/conventions.js";
import { DAYS_PER_YEAR } from "../../calendar/dates.js";
import type { Economy, PerEconomy } from "../../model/model.js";

/** What it takes to turn dated trades and contracts into times and amounts. Days count from 1970. */
export interface Today {
  readonly asOf: number;
  readonly conventions: PerEconomy<Conventions>;
  /** What 1 has compounded to between two days, the later of them `asOf` at most. */
  grown(economy: Economy, from: number, to: number): number;
}

export function timeOf({ asOf }: Pick<Today, "asOf">, day: number): number {
  return (day - asOf) / DAYS_PER_YEAR;
}

/** What a period has compounded 1 to so far. */
export function grownIn(
  today: Today,
  economy: Economy,
  { start, end }: { readonly start: number; readonly end: number },
): number {
  return start < today.asOf ? today.grown(economy, start, Math.min(end, today.asOf)) : 1;
}
