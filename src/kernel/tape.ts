import { InputError } from "../errors.js";

/** One quantity for a whole tile of paths: the index of a row of kernel memory. */
export type Row = number;
/** k·row. */
export type Scaled = readonly [row: Row, k: number];
/** k·a·b. */
export type Product = readonly [a: Row, b: Row, k: number];

/** The most Hermite modes that one series may have. */
export const MAX_MODES = 20;
export const NORMALS: readonly Row[] = [0, 1, 2, 3, 4];
export const ONE: Row = 5;
/** The first of MAX_MODES rows of zeros. */
export const ZERO: Row = 6;
const FIRST_FREE_ROW = ZERO + MAX_MODES;
const MAX_SLOTS = 2 ** 27;

/** In the order of OPERATIONS in assembly/index.ts, whose files give each one's equation. */
enum Opcode {
  draw,
  advance,
  exponential,
  polynomial,
  settle,
  modes,
  combine,
  dot,
  divide,
  trade,
}

export interface RateRows {
  readonly rate: Row;
  readonly stepIntegral: Row;
  readonly integral: Row;
}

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

  release(rows: Iterable<Row>): void {
    for (const row of rows) if (row >= FIRST_FREE_ROW) this.#spare.push(row);
  }

  draw(wanted: number): void {
    this.#integer(Opcode.draw).#integer(wanted);
  }

  /** The loadings are the rate's and the integral's rows of the step's Cholesky factor. */
  advance(
    from: Row,
    to: RateRows,
    mean: { decay: number; duration: number },
    rateLoadings: readonly number[],
    integralLoadings: readonly number[],
  ): void {
    this.#integer(Opcode.advance).#integer(Number(rateLoadings.length > 1));
    this.#row(from).#row(to.rate).#row(to.stepIntegral).#row(to.integral);
    this.#real(mean.decay).#real(mean.duration);
    for (let index = 0; index < 3; index++) this.#real(rateLoadings[index] ?? 0);
    for (let index = 0; index < 4; index++) this.#real(integralLoadings[index] ?? 0);
  }

  /** to = factor·exp(constant + Σ terms), for at most three terms. */
  exponential(
    to: Row,
    factor: Row,
    constant: number,
    terms: readonly Scaled[],
    degree: number,
  ): Row {
    this.#integer(Opcode.exponential).#integer(degree).#row(to);
    this.#row(factor).#real(constant).#scaled(terms, 3);
    return to;
  }

  /** to = from + factor·Σ lines[i][j]·xⁱ·yʲ. */
  polynomial(
    to: Row,
    { from, factor, x, y }: Record<"from" | "factor" | "x" | "y", Row>,
    lines: readonly (readonly number[])[],
  ): Row {
    this.#integer(Opcode.polynomial).#row(to).#row(from).#row(factor);
    this.#row(x).#row(y).#integer(lines.length);
    for (let i = lines.length - 1; i >= 0; i--) {
      const line = lines[i]!;
      const length = Math.max(line.length, 1);
      this.#integer(length);
      for (let j = length - 1; j >= 0; j--) this.#real(line[j] ?? 0);
    }
    return to;
  }

  settle(
    rows: Record<"gain" | "earlierGain" | "quote" | "discount", Row>,
    move: { unit: number; drift: number; terms: readonly Scaled[] },
    degree: number,
  ): void {
    this.#integer(Opcode.settle).#integer(degree).#row(rows.gain).#row(rows.earlierGain);
    this.#row(rows.quote).#row(rows.discount).#real(move.unit).#real(move.drift);
    this.#scaled(move.terms, 3);
  }

  modes(
    order: number,
    rows: Record<"to" | "from" | "plus" | "minus" | "rate", Row>,
    { scale, shift, variance }: Record<"scale" | "shift" | "variance", number>,
  ): void {
    this.#integer(Opcode.modes).#integer(order).#row(rows.to).#row(rows.from);
    this.#row(rows.plus).#row(rows.minus).#row(rows.rate);
    this.#real(scale).#real(shift).#real(variance);
  }

  combine(to: Row, constant: number, terms: readonly Scaled[]): Row {
    this.#integer(Opcode.combine).#row(to).#real(constant).#integer(terms.length);
    this.#scaled(terms, terms.length);
    return to;
  }

  dot(to: Row, from: Row, terms: readonly Product[]): Row {
    this.#integer(Opcode.dot).#row(to).#row(from).#integer(terms.length);
    for (const [a, b, k] of terms) this.#row(a).#row(b).#real(k);
    return to;
  }

  divide(to: Row, numerator: Row, denominator: Row): Row {
    this.#integer(Opcode.divide).#row(to).#row(numerator).#row(denominator);
    return to;
  }

  trade(
    orders: readonly (readonly [held: Row, target: Row])[],
    { volume, trades, largest }: TradeRows,
    whole: boolean,
    band: Band = { gap: ONE, unit: ONE, width: 0 },
  ): void {
    this.#integer(Opcode.trade).#integer(Number(whole));
    this.#row(band.gap).#row(band.unit).#real(band.width);
    this.#row(volume).#row(trades).#row(largest).#integer(orders.length);
    for (const [held, target] of orders) this.#row(held).#row(target);
  }

  #scaled(terms: readonly Scaled[], count: number): this {
    for (let index = 0; index < count; index++) {
      const term = terms[index];
      this.#row(term ? term[0] : ZERO).#real(term ? term[1] : 0);
    }
    return this;
  }

  #row(row: Row): this {
    return this.#integer(32768 + row * 512);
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
    const integers = new Int32Array(4 * this.#length);
    integers.set(this.#integers);
    this.#integers = integers;
    this.#reals = new Float64Array(integers.buffer);
  }
}
