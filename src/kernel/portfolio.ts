import { type FuturesRows, logQuoteLoading } from "./futures-rows.js";
import type { GridPeriod } from "./grid.js";
import { GAIN_TOLERANCE } from "./precision.js";
import { MAX_MODES, type Product, type Row, type Scaled, ZERO } from "./tape.js";

/** A position that gains its amount times Δ(1 + δF) / exp(logUnit). */
export interface Position {
  readonly contract: GridPeriod;
  readonly logUnit: number;
  /** The size of the amount, in domestic currency per unit of notional. */
  readonly size: number;
}

/** Writes Σ weight·(a position's amount) into a new row, within a tolerance. */
export type SumPositions<P extends Position> = (
  positions: readonly P[],
  weights: readonly number[],
  tolerance: number,
) => Row;

/** However calm the rates, positions are worked out well enough for a move of this size. */
const SMALLEST_MOVE = 1e-3;

/** The far positions that matter to a mode, their weights in it, and what it can add to wealth. */
interface Mode<P> {
  readonly positions: P[];
  readonly weights: number[];
  size: number;
}

/** The modes that the positions need until `horizon`; undefined if a series would be too long. */
function seriesFor<P extends Position>(
  futures: FuturesRows,
  far: readonly P[],
  horizon: number,
): Mode<P>[] | undefined {
  const reach = futures.modeReach(horizon);
  const series: Mode<P>[] = [];
  for (const position of far) {
    const logK = logQuoteLoading(futures.meanReversion, position.contract, horizon);
    const k = Math.exp(logK);
    // Mode n has the weight (1 + δF₀)·kⁿ/n! per unit of the contract.
    let weight = futures.initialQuote(position.contract) * Math.exp(logK - position.logUnit);
    let size = position.size * weight * reach;
    for (let n = 1; !(size <= GAIN_TOLERANCE / far.length); n++) {
      if (n > MAX_MODES) return undefined;
      const mode = (series[n - 1] ??= { positions: [], weights: [], size: 0 });
      mode.positions.push(position);
      mode.weights.push(weight);
      mode.size += size;
      weight *= k / (n + 1);
      size *= (k * reach) / (n + 1);
    }
  }
  return series.slice(0, series.findLastIndex(({ size }) => size > GAIN_TOLERANCE) + 1);
}

/**
 * Futures positions held from now until `horizon` at the latest, in the form in which their gains
 * are cheapest: a row for each contract that starts by then, and a row per mode for all the others.
 */
export class Portfolio<P extends Position = Position> {
  readonly modeSizes: readonly number[];
  readonly #near: { readonly position: Position; readonly row: Row }[];
  readonly #moments: Row[];
  readonly #farPosition: Row;
  #holders = 0;

  /** `traced` keeps the far contracts' net position too, which no gain depends on. */
  constructor(
    private readonly futures: FuturesRows,
    positions: readonly P[],
    private readonly horizon: number,
    sum: SumPositions<P>,
    traced: boolean,
  ) {
    const { market, economy, meanReversion } = futures;
    const waiting = positions.filter(({ contract }) => contract.start >= horizon);
    const series = seriesFor(futures, waiting, horizon);
    const near = series ? positions.filter(({ contract }) => contract.start < horizon) : positions;

    const span = horizon - market.time;
    const move = Math.max(market.reach(market.variance(economy, span)), SMALLEST_MOVE);
    this.#near = near.map((position) => {
      futures.follow(position.contract);
      const logK = logQuoteLoading(meanReversion, position.contract, market.time);
      const perUnit = Math.exp(logK - position.logUnit + meanReversion * span);
      return { position, row: sum([position], [1], GAIN_TOLERANCE / (move * perUnit)) };
    });

    const reach = futures.modeReach(horizon);
    this.modeSizes = (series ?? []).map(({ size }) => size);
    this.#moments = (series ?? []).map(({ positions, weights }, lower) =>
      sum(
        positions,
        weights,
        GAIN_TOLERANCE / (reach ** lower * Math.min(reach, (lower + 1) * move)),
      ),
    );
    this.#farPosition = traced && series ? sum(waiting, waiting.map(rateUnits), 0) : ZERO;
  }

  /** The discounted gain over the interval that has just ended. */
  gain(): Product[] {
    const terms: Product[] = [];
    const add = (row: Row, gain: Scaled | undefined): void => {
      if (gain && row !== ZERO) terms.push([row, gain[0], gain[1]]);
    };
    for (const { position, row } of this.#near) {
      add(row, this.futures.contractGain(position.contract, position.logUnit));
    }
    this.#moments.forEach((row, index) => add(row, this.futures.modeGain(index + 1, this.horizon)));
    return terms;
  }

  /** Σφ over the contracts that have not expired, per unit of notional. */
  netPosition(): Scaled[] {
    const live = this.#near.filter(({ position }) => {
      return position.contract.endStep > this.futures.market.step;
    });
    return [
      [this.#farPosition, 1],
      ...live.map(({ position, row }): Scaled => [row, rateUnits(position)]),
    ];
  }

  /** Frequencies that rebalance on the same date share a portfolio, and the last one frees it. */
  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    const near = this.#near.map(({ row }) => row);
    this.futures.market.tape.release([...near, ...this.#moments, this.#farPosition]);
  }
}

/** φ per unit of a position's amount, φ being what gains φ·ΔF. */
function rateUnits({ contract, logUnit }: Position): number {
  return (contract.end - contract.start) * Math.exp(-logUnit);
}
