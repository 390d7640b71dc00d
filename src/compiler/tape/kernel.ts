import seedrandom from "seedrandom";
import type { Row, Tape } from "./tape.js";

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly TILE_PATHS: WebAssembly.Global;
  readonly ROW_BYTES: WebAssembly.Global;
  readonly ROWS_OFFSET: WebAssembly.Global;
  readonly SLOT_BYTES: WebAssembly.Global;
  seedWord(word: number, key: bigint, firstPath: number): void;
  setLivePaths(paths: number): void;
  play(from: number, to: number): void;
}

const PAGE_BYTES = 65536;
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** A 192-bit key for each of the two generators. The number 7 and the text "7" are the same seed. */
export function keyFromSeed(seed: number | string): bigint[] {
  const random = seedrandom(`${seed}\0`);
  const half = (): bigint => BigInt(random.int32() >>> 0);
  return Array.from({ length: 6 }, () => (half() << 32n) | half());
}

/** The one typed wrapper of the WebAssembly kernel. It plays a tape on one tile of paths at a time. */
export class Kernel {
  readonly tilePaths: number;
  readonly #exports: Exports;
  readonly #rowsOffset: number;
  readonly #rowLength: number;
  readonly #slotBytes: number;
  #loaded: Tape | undefined;
  #tapeOffset = 0;
  #rows = new Float64Array();

  constructor(module: WebAssembly.Module) {
    this.#exports = new WebAssembly.Instance(module).exports as unknown as Exports;
    this.tilePaths = this.#exports.TILE_PATHS.value as number;
    this.#rowsOffset = this.#exports.ROWS_OFFSET.value as number;
    this.#rowLength = (this.#exports.ROW_BYTES.value as number) / DOUBLE_BYTES;
    this.#slotBytes = this.#exports.SLOT_BYTES.value as number;
    // The first buffer that a thread detaches makes V8 discard all code that uses typed arrays.
    // Better now than when the first tape has been written.
    this.#rows = new Float64Array(this.#exports.memory.buffer);
    this.#exports.memory.grow(1);
  }

  /** Starts a tile of `paths` paths, giving each lane the random stream of its own. */
  start(key: readonly bigint[], firstPath: number, paths: number): void {
    this.#exports.setLivePaths(paths);
    key.forEach((word, index) => this.#exports.seedWord(index, word, firstPath));
  }

  /** Plays a finished tape, or the slots from `from` to `to` of it. */
  play(tape: Tape, from = 0, to = tape.length): void {
    if (tape !== this.#loaded) this.#load(tape);
    const start = this.#tapeOffset;
    this.#exports.play(start + from * this.#slotBytes, start + to * this.#slotBytes);
  }

  /** A view of the row's first `paths` values, valid until the next `play`. */
  row(row: Row, paths: number): Float64Array {
    const start = row * this.#rowLength;
    return this.#rows.subarray(start, start + paths);
  }

  value(row: Row, path: number): number {
    return this.#rows[row * this.#rowLength + path]!;
  }

  #load(tape: Tape): void {
    const { memory } = this.#exports;
    const { bytes } = tape;
    this.#tapeOffset = this.#rowsOffset + tape.rows * this.#rowLength * DOUBLE_BYTES;
    const missing = this.#tapeOffset + bytes.length - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    new Uint8Array(memory.buffer).set(bytes, this.#tapeOffset);
    this.#rows = new Float64Array(memory.buffer, this.#rowsOffset);
    this.#loaded = tape;
  }
}
