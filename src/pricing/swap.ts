import type { PerEconomy } from "../model/model.js";

/** An accrual period, in years from today. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** What calendars, day counts and past fixings make of one period. */
export interface Booking {
  readonly payment: number;
  /** The year fraction of the fixed rate. */
  readonly fraction: number;
  /** The year fraction of the spread. */
  readonly floatingFraction: number;
  /** What 1 has compounded to by today, at each overnight rate. */
  readonly grown: PerEconomy<number>;
}

/** A differential swap: each period the payer receives δ·(Rd + spread − γ·Rf − fixedRate)·notional. */
export interface Swap {
  readonly id?: string;
  /** T0 < … < Tn, in years from today. Those of a seasoned swap begin in the past. */
  readonly dates: readonly number[];
  /** One for each period. Without it, a period pays at its end and δ is its length. */
  readonly booked?: readonly Booking[];
  readonly fixedRate: number;
  readonly spread?: number;
  readonly gamma: number;
  readonly notional: number;
  readonly side: "payer" | "receiver";
}

export interface Coupon extends Period, Booking {}

/** I1 pays exp(∫rd) over the period, I2 pays exp(∫rf), and I3 pays 1. */
export const LEGS = ["I1", "I2", "I3"] as const;
export type Leg = (typeof LEGS)[number];

/** A period from today on, and when it pays. One that has ended unpaid starts and ends at 0. */
export interface PaidPeriod extends Period {
  readonly payment: number;
}

/** What one period pays: an amount of each leg, in domestic currency, positive if received. */
export interface CashFlow extends PaidPeriod, Readonly<Record<Leg, number>> {}

/** Dates closer than this (30 ms) are the same date. */
export const SAME_DATE = 1e-9;

const NOT_STARTED = { domestic: 1, foreign: 1 } as const;

export function couponsOf({ dates, booked }: Pick<Swap, "dates" | "booked">): Coupon[] {
  return dates.slice(1).map((end, index) => {
    const start = dates[index]!;
    const {
      payment = end,
      fraction = end - start,
      floatingFraction = fraction,
      grown = NOT_STARTED,
    } = booked?.[index] ?? {};
    return { start, end, payment, fraction, floatingFraction, grown };
  });
}

/** Interest from before today is part of the amounts. */
export function cashFlowOf(swap: Swap, coupon: Coupon): CashFlow {
  const { fixedRate, spread = 0, gamma, notional, side } = swap;
  const { start, end, payment, fraction, floatingFraction, grown } = coupon;
  const amount = side === "payer" ? notional : -notional;
  return {
    start: Math.max(start, 0),
    end: Math.max(end, 0),
    payment,
    I1: amount * grown.domestic,
    I2: -amount * gamma * grown.foreign,
    I3: -amount * (1 - gamma + fraction * fixedRate - floatingFraction * spread),
  };
}

export function cashFlows(swap: Swap): CashFlow[] {
  return couponsOf(swap).map((coupon) => cashFlowOf(swap, coupon));
}

export function oppositeSide(swap: Swap): Swap {
  return { ...swap, side: swap.side === "payer" ? "receiver" : "payer" };
}

/** The cash flows of a book, one per distinct period, in order of payment. */
export function netCashFlows(swaps: readonly Swap[]): CashFlow[] {
  const ticks = (time: number): number => Math.round(time / SAME_DATE);
  const byPeriod = new Map<string, CashFlow[]>();
  for (const flow of swaps.flatMap(cashFlows)) {
    const key = `${ticks(flow.start)} ${ticks(flow.end)} ${ticks(flow.payment)}`;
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
    .sort((a, b) => a.payment - b.payment || a.end - b.end || a.start - b.start);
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

/** The book's last payment. */
export function lastDate(swaps: readonly Swap[]): number {
  return swaps.reduce(
    (last, { dates, booked }) => Math.max(last, booked?.at(-1)?.payment ?? dates.at(-1) ?? 0),
    0,
  );
}
