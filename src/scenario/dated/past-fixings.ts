import { type Conventions, DAYS_IN_YEAR } from "../../calendar/conventions.js";
import { isoDate } from "../../calendar/dates.js";

export interface Compounded {
  readonly growth: number;
  /** The business days that had no fixing, and were compounded at the stand-in rate. */
  readonly missing: readonly string[];
}

/** One currency's overnight fixings, by date. */
export class PastFixings {
  readonly #compounded = new Map<string, Compounded>();

  /** `standIn` is a continuous rate per calendar day. */
  constructor(
    private readonly fixings: Readonly<Record<string, number>>,
    private readonly conventions: Conventions,
    private readonly standIn = 0,
  ) {}

  /** Π (1 + fixing·days/basis). A day that is no business day earns the fixing before it. */
  compound(from: number, to: number): Compounded {
    const key = `${from} ${to}`;
    const known = this.#compounded.get(key);
    if (known) return known;
    const { calendar, dayCount } = this.conventions;
    const missing: string[] = [];
    let growth = 1;
    for (let day = calendar.preceding(from); day < to;) {
      const next = calendar.advance(day, 1);
      const days = Math.min(next, to) - Math.max(day, from);
      const fixing = this.fixings[isoDate(day)];
      if (fixing === undefined) missing.push(isoDate(day));
      growth *=
        fixing === undefined
          ? Math.exp(this.standIn * days)
          : 1 + (fixing * days) / DAYS_IN_YEAR[dayCount];
      day = next;
    }
    this.#compounded.set(key, { growth, missing });
    return { growth, missing };
  }
}

/** "no fixing for 2026-03-20", or "no fixings for 14 business days from … to …". */
export function describeMissing(missing: Iterable<string>): string {
  const dates = [...new Set(missing)].sort();
  if (dates.length <= 5) return `no fixing for ${dates.join(", ")}`;
  return `no fixings for ${dates.length} business days from ${dates[0]} to ${dates.at(-1)}`;
}
