import type { DayCount } from "../fixings/fixings.js";

/** A row of a book, as a scenario's `swaps` takes it. What the row leaves blank is left out. */
export interface BookedSwap {
  readonly id?: string;
  /** A date (YYYY-MM-DD), a tenor such as `5Y`, or years. */
  readonly start?: string | number;
  readonly maturity: string | number;
  readonly paymentsPerYear?: number;
  /** In decimals, like `spread`. */
  readonly fixedRate?: number | "par";
  readonly notional?: number;
  readonly side?: "payer" | "receiver";
  readonly gamma?: number;
  readonly spread?: number;
  readonly dayCount?: DayCount;
  readonly paymentLag?: number;
  readonly endOfMonth?: boolean;
}

export interface Book {
  readonly swaps: readonly BookedSwap[];
  /** The line of each swap. */
  readonly lines: readonly number[];
  /** Of all the swaps, if the file names it. */
  readonly currency?: string;
  readonly source?: string;
  readonly warnings: readonly string[];
}
