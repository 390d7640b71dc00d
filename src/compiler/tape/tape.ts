import { InputError } from "../../base/errors.js";

/** One quantity for a whole tile of paths: the index of a row of kernel memory. */
export type Row = number;
/** k·row. */
export type Scaled = readonly [row: Row, k: number];
/** k·a·b. */
export type Product = readonly [a: Row, b: Row, k: number];

/** The most Hermite modes that one series may have. */
export const MAX_MODES = 20;
/** The rows that the market's step writes. assembly/market.ts says what each holds. */
export const STEP_ROWS = {
  domestic: { shock: 0, integralShock: 1, integral: 2, growth: 3, evenRate: 4, oddRate: 5 },
  foreign: { shock: 6, integralShock: 7, integral: 8, growth: 9, evenRate: 10, oddRate: 11 },
} as const;
export const ONE: Row = 12;
/** The first of MAX_MODES rows of zeros. */
export const ZERO: Row = 13;
const FIRST_FREE_ROW = ZERO + MAX_MODES;
const MAX_SLOTS = 2 ** 27;

/** In the order of OPERATIONS in assembly/index.ts, whose files give each one's equation. */
enum Opcode {
  advance,
  normals,
  exponential,
  polynomial,
  settle,
  modes,
  combine,
  dot,
  multiply,
  quotient,
  maximum,
  trade,
  control,
}

/** A move of the two shocks, each times its k, plus the drift. */
export interface Move {
  readonly shocks: readonly [Scaled, Scaled];
  readonly drift: number;
}

/** Σ coefficients[i][j]·xⁱ·yʲ, over i < lines and j < lengths[i]. */
export interface Polynomial {
  readonly lines: number;
  readonly lengths: Int32Array;
  readonly coefficients: readonly Float64Array[];
}

export type ModeRows = Readonly<Record<"to" | "from" | "plus" | "minus" | "rate", Row>>;

export interface TradeRows {
  readonly volume: Row;
  readonly trades: Row;
  readonly largest: Row;
}

/** Trade only on the paths where |gap| > width·unit. */
export interface Band {
  readonly gap: Row;
  readonly unit: Row;
  readonly width: number;
}

/** Writes the kernel's operations and hands out the rows that they work on. */
export class Tape {
  #reals = new Float64Array(1 << 12);
  #integers = new Int32Array(this.#reals.buffer);
  #length = 0;
  #rows = FIRST_FREE_ROW;
  readonly #spare: Row[] = [];

  constructor() {
    this.combine(ONE, 1, []);
    for (let row = ZERO; row < FIRST_FREE_ROW; row++) this.combine(row, 0, []);
  }

  /** In slots. */
  get length(): number {
    return this.#length;
  }

  get rows(): number {
    return this.#rows;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.#reals.buffer, 0, this.#length * Float64Array.BYTES_PER_ELEMENT);
  }

  /** The row released last, which is still in the cache. */
  allocate(): Row {
    return this.#spare.pop() ?? this.#rows++;
  }

  allocateConsecutive(count: number): Row {
    this.#rows += count;
    return this.#rows - count;
  }

  constant(value: number): Row {
    return this.combine(this.allocate(), value, []);
  }

  release(row: Row): void {
    if (row >= FIRST_FREE_ROW) this.#spare.push(row);
  }

  /** assembly/market.ts lists the coefficients. */
  advance(step: number, hasForeign: boolean, coefficients: readonly number[]): void {
    this.#integer(Opcode.advance)
      .#integer(Number(hasForeign))
      .#integer(step % 2);
    for (let at = 0; at < coefficients.length; at++) this.#real(coefficients[at]!);
  }

  /** Five new rows of normals, from a path's first generator or its second. */
  normals(isFurther: boolean): Row[] {
    this.#integer(Opcode.normals).#integer(Number(isFurther));
    const rows = Array.from({ length: 5 }, () => this.allocate());
    for (const row of rows) this.#integer(row);
    return rows;
  }

  /** to = factor·exp(exponent). */
  exponential(to: Row, factor: Row, exponent: Row, degree: number): Row {
    this.#integer(Opcode.exponential)
      .#integer(degree)
      .#integer(to)
      .#integer(factor)
      .#integer(exponent);
    return to;
  }

  polynomial(to: Row, x: Row, y: Row, { lines, lengths, coefficients }: Polynomial): Row {
    this.#integer(Opcode.polynomial).#integer(to).#integer(x).#integer(y).#integer(lines);
    for (let i = lines - 1; i >= 0; i--) {
      const length = lengths[i]!;
      if (length === 0) this.#integer(1).#real(0);
      else this.#integer(length);
      for (let j = length - 1; j >= 0; j--) this.#real(coefficients[i]![j]!);
    }
    return to;
  }

  settle(
    rows: Record<"gain" | "earlierGain" | "quote" | "discount", Row>,
    { shocks, drift }: Move,
    degree: number,
  ): void {
    this.#integer(Opcode.settle).#integer(degree).#integer(rows.gain).#integer(rows.earlierGain);
    this.#integer(rows.quote).#integer(rows.discount).#terms(shocks).#real(drift);
  }

  modes(
    order: number,
    rows: ModeRows,
    { scale, shift, variance }: Record<"scale" | "shift" | "variance", number>,
  ): void {
    this.#integer(Opcode.modes).#integer(order).#integer(rows.to).#integer(rows.from);
    this.#integer(rows.plus).#integer(rows.minus).#integer(rows.rate);
    this.#real(scale).#real(shift).#real(variance);
  }

  combine(to: Row, constant: number, terms: readonly Scaled[]): Row {
    this.#integer(Opcode.combine).#integer(to).#real(constant).#integer(terms.length).#terms(terms);
    return to;
  }

  /** to = (constant + Σ k·row)·factor / divisor. */
  quotient(to: Row, constant: number, terms: readonly Scaled[], factor: Row, divisor: Row): Row {
    this.#integer(Opcode.quotient).#integer(to).#real(constant).#integer(terms.length);
    this.#terms(terms).#integer(factor).#integer(divisor);
    return to;
  }

  dot(to: Row, from: Row, terms: readonly Product[]): Row {
    this.#integer(Opcode.dot).#integer(to).#integer(from).#integer(terms.length);
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      this.#integer(term[0]).#integer(term[1]).#real(term[2]);
    }
    return to;
  }

  multiply(to: Row, a: Row, b: Row): Row {
    this.#integer(Opcode.multiply).#integer(to).#integer(a).#integer(b);
    return to;
  }

  maximum(to: Row, a: Row, b: Row): Row {
    this.#integer(Opcode.maximum).#integer(to).#integer(a).#integer(b);
    return to;
  }

  control(total: Row, martingale: Row, move: Row, earlierWeight: Row, weight: Row): void {
    this.#integer(Opcode.control).#integer(total).#integer(martingale).#integer(move);
    this.#integer(earlierWeight).#integer(weight);
  }

  trade(
    orders: readonly (readonly [held: Row, target: Row])[],
    { volume, trades, largest }: TradeRows,
    whole: boolean,
    band: Band = { gap: ONE, unit: ONE, width: 0 },
  ): void {
    this.#integer(Opcode.trade).#integer(Number(whole));
    this.#integer(band.gap).#integer(band.unit).#real(band.width);
    this.#integer(volume).#integer(trades).#integer(largest).#integer(orders.length);
    for (const [held, target] of orders) this.#integer(held).#integer(target);
  }

  #terms(terms: readonly Scaled[]): this {
    for (let at = 0; at < terms.length; at++) this.#integer(terms[at]![0]).#real(terms[at]![1]);
    return this;
  }

  #integer(value: number): this {
    if (this.#length === this.#reals.length) this.#grow();
    this.#integers[2 * this.#length++] = value;
    return this;
  }

  #real(value: number): this {
    if (this.#length === this.#reals.length) this.#grow();
    this.#reals[this.#length++] = value;
    return this;
  }

  #grow(): void {
    if (this.#length >= MAX_SLOTS) {
      throw new InputError(
        "its tables would take more than 1 GiB; rebalance less often, or use fewer periods",
      );
    }
    const integers = new Int32Array(2 * Math.min(4 * this.#length, MAX_SLOTS));
    integers.set(this.#integers);
    this.#integers = integers;
    this.#reals = new Float64Array(integers.buffer);
  }
}
