import { logSensitivity } from "../../hedging/allocation.js";
import type { GridContract } from "../grid.js";
import { GAIN_TOLERANCE } from "../series/precision.js";
import { MAX_MODES, type Product, type Row, type Scaled, ZERO } from "../tape/tape.js";
import type { FuturesRows } from "./futures-rows.js";

/** A position that gains its amount times Δ(1 + δF) / exp(logUnit). */
export interface Position {
  readonly contract: GridContract;
  readonly logUnit: number;
  /** The size of the amount, in domestic currency per unit of notional. */
  readonly size: number;
  /** The amount's row, if it has one already. */
  readonly row?: Row;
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

/** The modes that the positions need until `horizon`; undefined if there can be no short series. */
function seriesFor<P extends Position>(
  futures: FuturesRows,
  far: readonly P[],
  horizon: number,
): Mode<P>[] | undefined {
  const { modes } = futures;
  if (!modes) return undefined;
  const reach = modes.reach(horizon);
  const series: Mode<P>[] = [];
  for (const position of far) {
    const logK = logSensitivity(position.contract, horizon, modes.meanReversion);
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
  readonly modeSizes: number[] = [];
  readonly near: { readonly position: Position; readonly row: Row }[] = [];
  readonly #moments: Row[] = [];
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
    const { market, modes } = futures;
    const waiting = positions.filter(({ contract }) => contract.start >= horizon);
    const series = seriesFor(futures, waiting, horizon);
    const near = series ? positions.filter(({ contract }) => contract.start < horizon) : positions;

    const move = Math.max(futures.moveReach(horizon - market.time), SMALLEST_MOVE);
    for (const position of near) {
      futures.follow(position.contract);
      const perUnit = Math.exp(futures.logPeak(position.contract, horizon) - position.logUnit);
      const row = position.row ?? sum([position], [1], GAIN_TOLERANCE / (move * perUnit));
      this.near.push({ position, row });
    }

    const reach = modes?.reach(horizon) ?? 0;
    series?.forEach(({ positions, weights, size }, lower) => {
      const modeMove = reach ** lower * Math.min(reach, (lower + 1) * move);
      this.modeSizes.push(size);
      this.#moments.push(sum(positions, weights, GAIN_TOLERANCE / modeMove));
    });
    const units: number[] = [];
    if (traced && series) for (const position of waiting) units.push(rateUnits(position));
    this.#farPosition = units.length > 0 ? sum(waiting, units, 0) : ZERO;
  }

  /** The discounted gain over the interval so far. */
  gain(): Product[] {
    const terms: Product[] = [];
    for (const { position, row } of this.near) {
      const gain = this.futures.contractGain(position.contract, position.logUnit);
      if (gain && row !== ZERO) terms.push([row, gain[0], gain[1]]);
    }
    for (let n = 1; n <= this.#moments.length; n++) {
      const row = this.#moments[n - 1]!;
      const gain = this.futures.modes!.gain(n, this.horizon);
      if (row !== ZERO) terms.push([row, gain[0], gain[1]]);
    }
    return terms;
  }

  /** Σφ over the contracts that have not expired, per unit of notional. */
  netPosition(): Scaled[] {
    const terms: Scaled[] = [[this.#farPosition, 1]];
    for (const { position, row } of this.near) {
      if (position.contract.endStep > this.futures.market.step)
        terms.push([row, rateUnits(position)]);
    }
    return terms;
  }

  /** Frequencies that rebalance on the same date share a portfolio, and the last one frees it. */
  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    const { tape } = this.futures.market;
    for (const { position, row } of this.near) if (row !== position.row) tape.release(row);
    for (const row of this.#moments) tape.release(row);
    tape.release(this.#farPosition);
  }
}

/** φ per unit of a position's amount, φ being what gains φ·ΔF. */
function rateUnits({ contract, logUnit }: Position): number {
  return (contract.fraction / contract.grown) * Math.exp(-logUnit);
}
