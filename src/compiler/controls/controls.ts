import type { Hedge } from "../../hedging/rules.js";
import type { Backtest } from "../backtest.js";
import { stepsEvery } from "../grid.js";
import type { Ledger } from "../ledgers/account.js";
import { type Carried, Prices } from "../market/prices.js";
import { sumClaims } from "../series/claim-sums.js";
import type { Observer, Simulation } from "../simulation.js";
import { ONE, type Product, type Row } from "../tape/tape.js";
import { ExposureControl } from "./exposure-control.js";
import { Tilts } from "./tilts.js";

/** The control is brought up to date about weekly, but at least this often in all. */
const INTERVALS = { perYear: 50, fewest: 25 };

interface Martingale {
  readonly ledgers: readonly Ledger[];
  /** M. */
  readonly level: Row;
  /** C. */
  readonly control: Row;
}

/**
 * Control variates for each hedge's squared error.
 *
 * The discounted error is very nearly a martingale M, and the error is M over the discount factor.
 * With W the conditional expectation of that factor's inverse square at the end,
 *
 *   C = Σ 2·W·M·ΔM + Σ M²·ΔW
 *
 * has mean zero and is nearly the squared error. ΔM must have a conditional mean of exactly zero, so
 * it leaves costs out, and futures gains enter it through `Tilts`.
 */
export class Controls implements Observer {
  readonly #steps: ReadonlySet<number>;
  readonly #prices: Prices;
  /** E exp(2·∫r^β) from now to the end. */
  readonly #growthSquared: Carried;
  readonly #tilts: Tilts;
  readonly #exposure: ExposureControl;
  readonly #unhedged: Martingale;
  readonly #hedged: readonly Readonly<Record<"Hd" | "Hdf", Martingale>>[];
  /** As they stood when the interval began: W, G, and each ledger's gains. */
  #earlier: { weight: Row; worth: Row; gains: ReadonlyMap<Ledger, Row> } | undefined;

  constructor(
    private readonly simulation: Simulation,
    { hedge, stepsPerYear }: Backtest,
  ) {
    const { tape, market, hedger } = simulation;
    const { grid, pricer } = market;
    const every = Math.min(
      stepsPerYear / INTERVALS.perYear,
      grid.regularSteps.length / INTERVALS.fewest,
    );
    this.#steps = new Set(stepsEvery(grid, Math.max(1, Math.floor(every))));
    this.#prices = new Prices(market);
    const { domestic, foreign, basis, integratedSpread } = pricer.discounting;
    const today = { start: 0, end: 0, startStep: 0, endStep: 0 };
    const discounting = {
      domestic: -2 * domestic,
      foreign: -2 * foreign,
      basis: -2 * basis,
      integratedSpread: (from: number, to: number) => -2 * integratedSpread(from, to),
    };
    const payment = grid.times.at(-1)!;
    this.#growthSquared = this.#prices.carry(
      { ...today, payment, compounds: undefined, discounting, measure: "domestic" },
      today,
    );
    this.#tilts = new Tilts(market);
    this.#exposure = new ExposureControl(market);

    const open = (ledgers: readonly Ledger[]): Martingale => ({
      ledgers,
      level: tape.constant(0),
      control: tape.constant(0),
    });
    this.#unhedged = open([]);
    this.#hedged = hedge.rebalance.map((_, schedule) => ({
      Hd: open(hedger.ledgers("Hd", schedule)),
      Hdf: open(hedger.ledgers("Hdf", schedule)),
    }));
  }

  record(): void {
    const { tape, market } = this.simulation;
    if (market.step > 0) this.#tilts.advance();
    if (!this.#steps.has(market.step)) return;

    const { discount } = market.rows.domestic;
    const weight = sumClaims(market, [this.#prices.claim(this.#growthSquared, 1)]);
    const squared = tape.multiply(tape.allocate(), discount, discount);
    tape.quotient(weight, 0, [[weight, 1]], ONE, squared);
    tape.release(squared);
    const worth = this.simulation.bookWorth(this.#prices);
    const gains = new Map<Ledger, Row>();
    for (const { Hd, Hdf } of this.#hedged) {
      for (const ledger of [...Hd.ledgers, ...Hdf.ledgers]) {
        if (!gains.has(ledger))
          gains.set(ledger, tape.dot(tape.allocate(), ledger.booked, ledger.unbooked()));
      }
    }
    if (this.#earlier) this.#closeInterval(weight, worth, gains);
    this.#earlier = { weight, worth, gains };
    this.#exposure.add(this.#prices.legs());
  }

  /** New rows, at the end: C, M and, where there is exposure that Hd cannot hedge, its control. */
  variates(hedge: Hedge, schedule: number): Row[] {
    const { tape, notional } = this.simulation;
    const { control, level } = hedge === "H0" ? this.#unhedged : this.#hedged[schedule]![hedge];
    return [
      tape.combine(tape.allocate(), 0, [[control, notional * notional]]),
      tape.combine(tape.allocate(), 0, [[level, notional]]),
      ...(hedge === "H0" ? [] : this.#exposure.variates()),
    ];
  }

  #closeInterval(weight: Row, worth: Row, gains: ReadonlyMap<Ledger, Row>): void {
    const { tape } = this.simulation;
    const earlier = this.#earlier!;
    const tilt = this.#tilts.take();
    const unhedged = tape.combine(earlier.worth, 0, [
      [earlier.worth, 1],
      [worth, -1],
    ]);
    const move = tape.allocate();
    tape.control(this.#unhedged.control, this.#unhedged.level, unhedged, earlier.weight, weight);
    for (const { Hd, Hdf } of this.#hedged) {
      for (const { ledgers, level, control } of [Hd, Hdf]) {
        const terms = ledgers.flatMap((ledger): Product[] => [
          [gains.get(ledger)!, tilt[ledger.futures.economy], 1],
          [earlier.gains.get(ledger)!, tilt[ledger.futures.economy], -1],
        ]);
        tape.control(control, level, tape.dot(move, unhedged, terms), earlier.weight, weight);
      }
    }
    for (const row of [move, unhedged, earlier.weight, ...earlier.gains.values()])
      tape.release(row);
  }
}
