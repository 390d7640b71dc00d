/** An accrual period, in years from today. It pays at its end. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** A differential swap: each period the payer receives δ·(Rd − γ·Rf − fixedRate)·notional. */
export interface Swap {
  /** T0 < … < Tn, in years from today. */
  readonly dates: readonly number[];
  readonly fixedRate: number;
  readonly gamma: number;
  readonly notional: number;
  readonly side: "payer" | "receiver";
}

/** I1 pays exp(∫rd) at the period's end, I2 pays exp(∫rf), and I3 pays 1. */
export const LEGS = ["I1", "I2", "I3"] as const;
export type Leg = (typeof LEGS)[number];

/** What one period pays: an amount of each leg, in domestic currency, positive if received. */
export interface CashFlow extends Period, Readonly<Record<Leg, number>> {}

/** Dates closer than this (30 ms) are the same date. */
export const SAME_DATE = 1e-9;

export function periodsOf(dates: readonly number[]): Period[] {
  return dates.slice(1).map((end, index) => ({ start: dates[index]!, end }));
}

export function cashFlows({ dates, fixedRate, gamma, notional, side }: Swap): CashFlow[] {
  const amount = side === "payer" ? notional : -notional;
  return periodsOf(dates).map(({ start, end }) => {
    const fixed = 1 - gamma + (end - start) * fixedRate;
    return { start, end, I1: amount, I2: -amount * gamma, I3: -amount * fixed };
  });
}

/** The cash flows of a book, one per distinct period, in order of payment. */
export function netCashFlows(swaps: readonly Swap[]): CashFlow[] {
  const byPeriod = new Map<string, CashFlow[]>();
  for (const flow of swaps.flatMap(cashFlows)) {
    const key = `${Math.round(flow.start / SAME_DATE)} ${Math.round(flow.end / SAME_DATE)}`;
    const flows = byPeriod.get(key);
    if (flows) flows.push(flow);
    else byPeriod.set(key, [flow]);
  }
  return [...byPeriod.values()]
    .map((flows) => ({
      ...flows[0]!,
      I1: net(flows, "I1"),
      I2: net(flows, "I2"),
      I3: net(flows, "I3"),
    }))
    .sort((a, b) => a.end - b.end || a.start - b.start);
}

/** Amounts that offset each other net to exactly zero, in whatever order they were booked. */
function net(flows: readonly CashFlow[], leg: Leg): number {
  const sum = flows.reduce((total, flow) => total + flow[leg], 0);
  const gross = flows.reduce((total, flow) => total + Math.abs(flow[leg]), 0);
  return Math.abs(sum) <= 4 * Number.EPSILON * gross ? 0 : sum;
}

export function grossNotional(swaps: readonly Swap[]): number {
  return swaps.reduce((total, swap) => total + swap.notional, 0);
}

export function lastDate(swaps: readonly Swap[]): number {
  return swaps.reduce((last, swap) => Math.max(last, swap.dates.at(-1)!), 0);
}
