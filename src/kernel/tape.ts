import { InputError } from "../errors.js";

/** One quantity for a whole tile of paths: the index of a row of kernel memory. */
export type Row = number;
/** k·row. */
export type Scaled = readonly [row: Row, k: number];
/** k·a·b. */
export type Product = readonly [a: Row, b: Row, k: number];

/** constant + Σ terms, for at most three terms. */
export interface Affine {
  readonly constant: number;
  readonly terms: readonly Scaled[];
}

/** The most Hermite modes that one series may have. */
export const MAX_MODES = 20;
/** Rows 0 to 4 take a step's normals, and the last of them then holds σ̄·ΔZ3. */
export const FX_SHOCK: Row = 4;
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

  release(rows: Iterable<Row>): void {
    for (const row of rows) if (row >= FIRST_FREE_ROW) this.#spare.push(row);
  }

  draw(wanted: number): void {
    this.#integer(Opcode.draw).#integer(wanted);
  }

  /** `loadings` are the economy's rows of the step's Cholesky factor: two, or three with FX. */
  advance(
    from: Row,
    to: RateRows,
    mean: { decay: number; duration: number },
    loadings: readonly (readonly number[])[],
  ): void {
    this.#integer(Opcode.advance).#integer(Number(loadings.length > 2));
    this.#integer(from).#integer(to.rate).#integer(to.stepIntegral).#integer(to.integral);
    this.#real(mean.decay).#real(mean.duration);
    for (let shock = 0; shock < 3; shock++) {
      for (let normal = 0; normal < 3 + shock; normal++) this.#real(loadings[shock]?.[normal] ?? 0);
    }
  }

  /** to = factor·exp(exponent). */
  exponential(to: Row, factor: Row, exponent: Affine, degree: number): Row {
    this.#integer(Opcode.exponential)
      .#integer(degree)
      .#integer(to)
      .#integer(factor)
      .#affine(exponent);
    return to;
  }

  /** to = from + factor·Σ lines[i][j]·xⁱ·yʲ. */
  polynomial(
    to: Row,
    { from, factor, x, y }: Record<"from" | "factor" | "x" | "y", Row>,
    lines: readonly (readonly number[])[],
  ): Row {
    this.#integer(Opcode.polynomial).#integer(to).#integer(from).#integer(factor);
    this.#integer(x).#integer(y).#integer(lines.length);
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
    unit: number,
    move: Affine,
    degree: number,
  ): void {
    this.#integer(Opcode.settle).#integer(degree).#integer(rows.gain).#integer(rows.earlierGain);
    this.#integer(rows.quote).#integer(rows.discount).#real(unit).#affine(move);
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
    this.#integer(Opcode.combine).#integer(to).#real(constant).#integer(terms.length);
    this.#scaled(terms, terms.length);
    return to;
  }

  dot(to: Row, from: Row, terms: readonly Product[]): Row {
    this.#integer(Opcode.dot).#integer(to).#integer(from).#integer(terms.length);
    for (const [a, b, k] of terms) this.#integer(a).#integer(b).#real(k);
    return to;
  }

  divide(to: Row, numerator: Row, denominator: Row): Row {
    this.#integer(Opcode.divide).#integer(to).#integer(numerator).#integer(denominator);
    return to;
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

  #affine({ constant, terms }: Affine): this {
    const used = terms.filter((term) => term[1] !== 0);
    return this.#integer(used.length).#real(constant).#scaled(used, 3);
  }

  #scaled(terms: readonly Scaled[], count: number): this {
    for (let index = 0; index < count; index++) {
      const term = terms[index];
      this.#integer(term ? term[0] : ZERO).#real(term ? term[1] : 0);
    }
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
    const integers = new Int32Array(4 * this.#length);
    integers.set(this.#integers);
    this.#integers = integers;
    this.#reals = new Float64Array(integers.buffer);
  }
}
