// One strip of futures held on plain numbers. The compiler's Desk does the same on rows.
import type { QuotedContract, TargetPosition } from "../../hedging/positions.js";
import { CONTRACT_SIZE, costPerContract, type HedgeRules } from "../../hedging/rules.js";
import type { Economy } from "../../model/model.js";

/** A change below this share of the position is rounding noise, and does not count as a trade. */
const NOISE = 1e-11;

/** A contract on one day. Its `place` in the list of all contracts is the same on every day. */
export interface PlacedContract extends QuotedContract {
  readonly place: number;
}

interface Position {
  contracts: number;
  /** As it was last settled. */
  marked: PlacedContract;
}

/** Amounts are in domestic currency at time 0. `worth` converts a unit of the contracts' currency. */
export class Holdings {
  gains = 0;
  cost = 0;
  turnover = 0;
  trades = 0;
  largest = 0;
  readonly #positions = new Map<number, Position>();

  constructor(
    private readonly hedge: HedgeRules,
    private readonly economy: Economy,
  ) {}

  /** Takes the day's variation margin. A contract that has ended then lapses, at no cost. */
  settle(time: number, quoted: (place: number) => PlacedContract, worth: number): void {
    for (const [place, position] of this.#positions) {
      const now = quoted(place);
      const move = (now.quote - position.marked.quote) / now.fraction;
      this.gains += position.contracts * CONTRACT_SIZE * move * worth;
      position.marked = now;
      if (now.end <= time) this.#positions.delete(place);
    }
  }

  /** Trades to the targets, one for each listed contract, unless it is within the band of them. */
  rebalance(
    listed: readonly PlacedContract[],
    targets: readonly TargetPosition[],
    worth: number,
  ): void {
    const { band, wholeContracts } = this.hedge;
    const gap = targets.reduce(
      (sum, { contracts, perBp }, at) => sum + (contracts - this.#held(listed[at]!)) * perBp,
      0,
    );
    if (band > 0 && Math.abs(gap) <= band) return;
    targets.forEach(({ contracts }, at) =>
      this.#trade(listed[at]!, wholeContracts ? Math.round(contracts) : contracts, worth),
    );
  }

  close(worth: number): void {
    for (const { marked } of this.#positions.values()) this.#trade(marked, 0, worth);
  }

  #held({ place }: PlacedContract): number {
    return this.#positions.get(place)?.contracts ?? 0;
  }

  #trade(contract: PlacedContract, contracts: number, worth: number): void {
    const change = Math.abs(contracts - this.#held(contract));
    this.cost += change * costPerContract(this.hedge.costs[this.economy]) * worth;
    this.turnover += change;
    this.trades += Number(change > NOISE * Math.abs(contracts));
    this.largest = Math.max(this.largest, Math.abs(contracts));
    this.#positions.set(contract.place, { contracts, marked: contract });
  }
}
