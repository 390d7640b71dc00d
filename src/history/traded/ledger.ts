// The backtest of docs/model.md over one window of traded prices. All is discounted to its first day.
import type { Backtest } from "../../compiler/backtest.js";
import { buildGrid, type Grid, stepsEvery } from "../../compiler/grid.js";
import type { Outcome, Outcomes } from "../../compiler/outcomes.js";
import type { Mandate } from "../../hedging/allocation.js";
import { listedAt } from "../../hedging/contracts.js";
import { targetPositions, type ValuedLeg } from "../../hedging/positions.js";
import { followsContracts } from "../../hedging/rules.js";
import { dynamicsOf } from "../../model/dynamics.js";
import { effectiveRate } from "../../model/effective-rate.js";
import { ECONOMIES, type Economy } from "../../model/model.js";
import { futuresPayoff, legPayoff } from "../../pricing/payoff.js";
import { LEGS, SAME_DATE } from "../../pricing/swap.js";
import { Holdings, type PlacedContract } from "./holdings.js";
import type { MarketDay, Marks, TradedPath } from "./marks.js";

/** Rebalancing this often is done on every day that the market was open. */
const DAILY = 1 / 252;

export function hasForeignRisk(backtest: Backtest): boolean {
  return effectiveRate(backtest).foreign !== 0 || backtest.swaps.some(({ gamma }) => gamma !== 0);
}

/** The errors of every hedge and frequency, as outcomes of a single path. */
export function replayLedger(backtest: Backtest, path: TradedPath, marks: Marks): Outcomes {
  const window = new TradedWindow(backtest, path, marks);
  const isExposed = hasForeignRisk(backtest);
  const domestic = window.hedged({ economy: "domestic" });
  const foreign = isExposed ? window.hedged({ economy: "foreign" }) : [];
  const coversForeign = isExposed && backtest.hedge.domesticOnly === "minimum-variance";
  const alone = coversForeign ? window.hedged({ economy: "domestic", coversForeign }) : domestic;

  const H0 = window.outcome([]);
  return domestic.map((holdings, schedule) => ({
    H0,
    Hd: window.outcome([alone[schedule]!]),
    Hdf: window.outcome(isExposed ? [holdings, foreign[schedule]!] : [holdings]),
  }));
}

class TradedWindow {
  readonly #grid: Grid;
  readonly #discounting;
  /** G at the end less G0, so far as the growth of G0 does not explain it. */
  readonly #swapGain: number;

  constructor(
    private readonly backtest: Backtest,
    private readonly path: TradedPath,
    private readonly marks: Marks,
  ) {
    this.#grid = buildGrid(backtest);
    this.#discounting = effectiveRate(backtest);
    this.#swapGain = this.#bookWorth(path.days.at(-1)!) - this.#bookWorth(path.days[0]!);
  }

  /** What each rebalancing schedule makes of one strip of futures. */
  hedged(mandate: Mandate): Holdings[] {
    const { hedge } = this.backtest;
    const { economy } = mandate;
    const { days } = this.path;
    const rules = {
      ...mandate,
      hedge,
      dynamics: dynamicsOf(hedge.model),
      discounting: this.#discounting,
    };
    const all = this.#grid.contracts[economy].map(({ start, end }, place) => ({
      start,
      end,
      place,
    }));
    const due = hedge.rebalance.map(({ rebalanceSteps }) => this.#rebalancingDays(rebalanceSteps));
    const accounts = due.map(() => new Holdings(hedge, economy));

    for (const day of days) {
      const { time } = day;
      const fx = economy === "foreign" ? day.fx : 1;
      const worth = fx * this.#discount(time);
      const quotes: PlacedContract[] = [];
      const quoted = (place: number): PlacedContract =>
        (quotes[place] ??= this.#quoted(economy, place, day));
      for (const account of accounts) account.settle(time + SAME_DATE, quoted, worth);

      const trading = accounts.filter((_, schedule) => due[schedule]!.has(day));
      if (day === days.at(-1)) for (const account of accounts) account.close(worth);
      else if (trading.length > 0) {
        const contracts = listedAt(all, time, hedge).map(({ place }) => quoted(place));
        const unpaid = this.#legs(day).filter(({ payoff }) => payoff.payment > time + SAME_DATE);
        const targets = targetPositions({ ...rules, time, contracts }, unpaid, fx);
        for (const account of trading) account.rebalance(contracts, targets, worth);
      }
    }
    return accounts;
  }

  outcome(accounts: readonly Holdings[]): Outcome {
    const growth = 1 / this.#discount(this.path.days.at(-1)!.time);
    const total = (name: "gains" | "cost" | "turnover" | "trades"): number =>
      accounts.reduce((sum, account) => sum + account[name], 0);
    const error = Float64Array.of((total("gains") - total("cost") - this.#swapGain) * growth);
    if (accounts.length === 0 || !followsContracts(this.backtest.hedge)) return { error };
    const trading = {
      cost: Float64Array.of(total("cost") * growth),
      turnover: Float64Array.of(total("turnover")),
      trades: Float64Array.of(total("trades")),
      largestPositions: accounts.map(({ largest }) => Float64Array.of(largest)),
    };
    return { error, trading };
  }

  /** The days nearest to the simulation's rebalancing times. */
  #rebalancingDays(steps: number): ReadonlySet<MarketDay> {
    const { days } = this.path;
    const due = stepsEvery(this.#grid, steps).slice(0, -1);
    if (due.length > 1 && steps / this.backtest.stepsPerYear <= DAILY) return new Set(days);
    const nearest = (time: number): MarketDay =>
      days.reduce((best, day) =>
        Math.abs(day.time - time) <= Math.abs(best.time - time) ? day : best,
      );
    return new Set(due.map((step) => nearest(this.#grid.times[step]!)));
  }

  #quoted(economy: Economy, place: number, day: MarketDay): PlacedContract {
    const contract = this.#grid.contracts[economy][place]!;
    const { start, end, fraction, grown } = contract;
    const price = end > day.time + SAME_DATE ? day.settlement(economy, end) : undefined;
    const quote =
      price === undefined
        ? grown * this.marks.price(futuresPayoff(contract, economy), day, this.path)
        : 1 + (fraction * (100 - price)) / 100;
    return { start, end, fraction, grown, quote, place };
  }

  /** Every leg at its value, or at what it paid. */
  #legs(day: MarketDay): ValuedLeg[] {
    return this.#grid.flows.flatMap((flow) =>
      LEGS.filter((leg) => flow[leg] !== 0).map((leg) => {
        const payoff = legPayoff(flow, leg, this.#discounting);
        return { payoff, value: flow[leg] * this.marks.price(payoff, day, this.path) };
      }),
    );
  }

  #bookWorth(day: MarketDay): number {
    return this.#legs(day).reduce(
      (sum, { payoff, value }) => sum + value * this.#discount(Math.min(payoff.payment, day.time)),
      0,
    );
  }

  /** exp(−∫r^β) from the first day. */
  #discount(time: number): number {
    let integral = this.#discounting.integratedSpread(0, time);
    for (const economy of ECONOMIES) {
      const weight = this.#discounting[economy];
      if (weight !== 0) integral += weight * this.path.logGrowth(economy, 0, time);
    }
    return Math.exp(-integral);
  }
}
