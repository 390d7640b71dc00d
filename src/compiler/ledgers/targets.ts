// An allocation on rows: the positions that it asks for now, on every path.
import { allocate } from "../../hedging/allocate.js";
import { type Allocation, type Mandate, sensitivity } from "../../hedging/allocation.js";
import { listedAt } from "../../hedging/contracts.js";
import { BASIS_POINT, CONTRACT_SIZE, type HedgeRules } from "../../hedging/rules.js";
import type { GridContract } from "../grid.js";
import { type Claim, type ClaimSum, perQuote, sizeOfSum } from "../market/claim.js";
import type { LegClaim, Prices } from "../market/prices.js";
import type { ClaimSums } from "../series/claim-sums.js";
import { type Row, type Scaled, ZERO } from "../tape/tape.js";
import type { CountedPosition, Orders } from "./desk.js";
import type { FuturesRows } from "./futures-rows.js";
import type { Position } from "./portfolio.js";

/** A position whose amount, before conversion to its currency, is a sum of claims. */
export type SummedPosition = Position & ClaimSum;

interface Holding extends ClaimSum {
  readonly claims: Claim[];
  readonly weights: number[];
}

export class Targets {
  readonly #contracts: readonly GridContract[];
  readonly #allocation: Allocation | undefined;
  /** By place among the contracts: what it holds itself, and what each contract before it holds. */
  readonly #own: (Holding | undefined)[] = [];
  readonly #eachBefore: (Holding | undefined)[] = [];

  constructor(
    private readonly futures: FuturesRows,
    private readonly prices: Prices,
    mandate: Mandate,
    hedge: HedgeRules,
    private readonly notional: number,
  ) {
    const { time, grid } = futures.market;
    const { dynamics, discounting } = prices.pricer;
    const { economy, coversForeign } = mandate;
    const contracts = (this.#contracts = listedAt(grid.contracts[economy], time, hedge));
    if (contracts.length === 0) return;
    const setting = { time, contracts, hedge, dynamics, discounting, economy, coversForeign };
    const allocation = (this.#allocation = allocate(setting));
    const addTo =
      (holdings: (Holding | undefined)[]) => (place: number, leg: LegClaim, weight: number) => {
        const holding = holdings[place];
        if (!holding) return void (holdings[place] = { claims: [leg.claim], weights: [weight] });
        holding.claims.push(leg.claim);
        holding.weights.push(weight);
      };
    for (let place = 0; place < contracts.length; place++) {
      this.#own.push(undefined);
      this.#eachBefore.push(undefined);
    }
    const holdings = { add: addTo(this.#own), addToEachBefore: addTo(this.#eachBefore) };
    for (const leg of prices.legs()) allocation.place(leg, holdings);
  }

  /** For the paper's free hedge: each holding over its quote, per unit of notional, still as claims. */
  summed(): SummedPosition[] {
    const { market, economy } = this.futures;
    const positions: SummedPosition[] = [];
    this.#own.forEach((holding, place) => {
      if (!holding) return;
      const contract = this.#contracts[place]!;
      const quote = this.prices.quote(contract, economy);
      const claims = holding.claims.map((claim, at) =>
        perQuote(market, claim, quote, holding.weights[at]! / this.notional),
      );
      const size = sizeOfSum({ claims }, market);
      positions.push({ contract, logUnit: this.#logUnit(contract), size, claims });
    });
    return positions;
  }

  /** In numbers of contracts, each in a row. `sums` shares the legs' rows between the currencies. */
  counted(sums: ClaimSums): Orders & { release(): void } {
    const { market, economy } = this.futures;
    const { tape, time } = market;
    const owned: Row[] = [];
    const quotes = new Map<GridContract, Row>();
    const quoteOf = (contract: GridContract): Row => {
      // Without modes the true quote of every held contract is at hand.
      if (!this.futures.modes && this.prices.pricer === market.pricer)
        return this.futures.follow(contract);
      if (!quotes.has(contract)) {
        owned.push(sums.sum([{ claims: [this.prices.quote(contract, economy)] }], [1]));
        quotes.set(contract, owned.at(-1)!);
      }
      return quotes.get(contract)!;
    };

    const targets = new Map<GridContract, CountedPosition>();
    // From the far end, so that what later legs put on all earlier contracts is added up once.
    const carried = { row: ZERO, size: 0 };
    for (let place = this.#contracts.length - 1; place >= 0; place--) {
      const contract = this.#contracts[place]!;
      const own = this.#own[place];
      if (own || carried.row !== ZERO) {
        const scale = Math.exp(-this.#logUnit(contract)) / holdingOfOne(contract);
        const terms: Scaled[] = carried.row === ZERO ? [] : [[carried.row, scale]];
        const temporary = own ? sums.addTerms(terms, [own], [scale]) : ZERO;
        const [fx, quote] = [market.exchangeRate(economy), quoteOf(contract)];
        const row = tape.quotient(tape.allocate(), 0, terms, fx, quote);
        const size = scale * (carried.size + (own ? sizeOfSum(own, market) : 0));
        const logUnit = Math.log(this.notional / holdingOfOne(contract));
        targets.set(contract, { contract, logUnit, size, row });
        owned.push(row);
        tape.release(temporary);
      }
      const passedOn = this.#eachBefore[place];
      if (!passedOn) continue;
      const terms: Scaled[] = carried.row === ZERO ? [] : [[carried.row, 1]];
      const temporary = sums.addTerms(terms, [passedOn], [1]);
      carried.row = tape.combine(carried.row === ZERO ? tape.allocate() : carried.row, 0, terms);
      carried.size += sizeOfSum(passedOn, market);
      tape.release(temporary);
    }
    tape.release(carried.row);

    const fading = this.#allocation?.fading;
    return {
      targets,
      perBp: (contract) => [
        quoteOf(contract),
        holdingOfOne(contract) * sensitivity(contract, time, fading) * BASIS_POINT,
      ],
      release: () => owned.forEach((row) => tape.release(row)),
    };
  }

  #logUnit(contract: GridContract): number {
    return this.#allocation!.logUnit?.(contract) ?? 0;
  }
}

/** What one contract gains, in its currency, per unit of its quote's row. */
function holdingOfOne({ grown, fraction }: GridContract): number {
  return (CONTRACT_SIZE * grown) / fraction;
}
