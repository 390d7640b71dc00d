import { describe, expect, it } from "vitest";
import { keyFromSeed } from "../../src/compiler/tape/kernel.js";
import { Tape } from "../../src/compiler/tape/tape.js";
import { kernelModule } from "../../src/runner/kernel-module.js";
import { density, normalsOfPath, sfc64, SLOTS, widths } from "../support/generator.js";
import { integrate } from "../support/quadrature.js";
import { kernel, largestGap, mean } from "../support/scenarios.js";

// From NumPy 2.4's SFC64: a state, its next eight words, and the state after them.
const SFC64 = {
  before: [0xcf43647bc4d66b6n, 0x13043302450c272dn, 0xbfa864c899fabc92n, 0x1n],
  words: [
    0x1ff8694a01598de4n,
    0xcff1de918f1527cdn,
    0xea219ab73d6083c1n,
    0xb7d5d6924b700092n,
    0xcc6b3cad4028ce45n,
    0xb53bddb3bca41612n,
    0x1f4d6bb627981b2cn,
    0xedd6dca84825e2afn,
  ],
  after: [0x41df970a38805ee6n, 0x19403a18579acc33n, 0x296ed169a40c3f27n, 0x9n],
};
// The reference implementation's outputs, as the Rust crate rand_xoshiro records them.
const SPLITMIX_SEED = 1477776061723855037n;
const SPLITMIX = [
  1985237415132408290n,
  2979275885539914483n,
  13511426838097143398n,
  8488337342461049707n,
  15141737807933549159n,
];

const tape = new Tape();
const drawStarts = tape.length;
const normalRows = tape.normals(false);

/** `steps` × 5 normals for each of 512 paths, as one array per path. */
function draw(seed, firstPath, steps) {
  const paths = Array.from({ length: 512 }, () => new Float64Array(5 * steps));
  kernel.start(keyFromSeed(seed), firstPath, 512);
  for (let step = 0; step < steps; step++) {
    kernel.play(tape, drawStarts);
    normalRows.forEach((index, n) => {
      const row = kernel.row(index, 512);
      for (let path = 0; path < 512; path++) paths[path][5 * step + n] = row[path];
    });
  }
  return paths;
}

const raw = new WebAssembly.Instance(kernelModule()).exports;

describe("known answers from the release build", () => {
  raw.memory.grow(8);
  const tile = raw.TILE_PATHS.value;
  raw.setLivePaths(tile);
  const words = (offset, row) =>
    new BigUint64Array(raw.memory.buffer, offset.value + row * raw.ROW_BYTES.value, tile);

  it("SplitMix64 seeds consecutive paths", () => {
    words(raw.GENERATOR_OFFSET, 2).fill(0xdeadn);
    raw.seedWord(2, SPLITMIX_SEED, 0);
    expect([...words(raw.GENERATOR_OFFSET, 2).subarray(0, 5)]).toEqual(SPLITMIX);
  });

  it.each([0, 1, tile - 2, tile - 1])("SFC64 in lane %i, beside other states", (lane) => {
    const step = tape.bytes.subarray(8 * drawStarts);
    const at = raw.memory.buffer.byteLength - step.length;
    new Uint8Array(raw.memory.buffer).set(step, at);
    const state = [0, 1, 2].map((word) => words(raw.GENERATOR_OFFSET, word));
    state.forEach((row, word) => {
      raw.seedWord(word, BigInt(word), 0);
      row[lane] = SFC64.before[word];
    });
    for (let count = 0; count < 2; count++) raw.play(at, at + step.length);
    expect(state.map((row) => row[lane])).toEqual(SFC64.after.slice(0, 3));
  });

  it("SFC64 in the scalar generator", () => {
    const state = [...SFC64.before];
    expect(SFC64.words.map(() => sfc64(state))).toEqual(SFC64.words);
  });

  it("normals equal the scalar ziggurat's, through its slivers and its tail", () => {
    const paths = draw("text seed", 1024, 80);
    let gap = 0;
    paths.forEach((values, path) => {
      const next = normalsOfPath(keyFromSeed("text seed"), 1024 + path);
      const expected = Array.from({ length: 80 }, next).flat();
      gap = Math.max(gap, largestGap(values, expected));
    });
    expect(gap).toBeLessThan(1e-13);
    expect(paths.some((values) => values.some((value) => Math.abs(value) > widths[0]))).toBe(true);
  });
});

// It is 0.15% of all draws, so that a fault in it would hide among the normals below.
describe("what the ziggurat's layers leave over", () => {
  const count = 2_000_000;
  const draws = Float64Array.from({ length: count }, (_, seed) =>
    raw.remainder(BigInt(seed) << 32n),
  );
  const layers = widths.length - 1;
  const total = (Math.sqrt(Math.PI / 2) * (SLOTS - layers)) / SLOTS;

  /** Pearson's statistic of the draws' sizes, in standard deviations above its mean. */
  function misfit(edges) {
    const sizes = draws.map(Math.abs).sort();
    let [statistic, below] = [0, 0];
    for (let bin = 1; bin < edges.length; bin++) {
      const [from, to] = [edges[bin - 1], edges[bin]];
      const covered = from < widths[0] ? density(widths.findLast((width) => width > from)) : 0;
      const expected = (count * integrate((x) => density(x) - covered, from, to, 4)) / total;
      const first = below;
      while (sizes[below] < to) below++;
      statistic += (below - first - expected) ** 2 / expected;
    }
    const bins = edges.length - 1;
    return (statistic - bins) / Math.sqrt(2 * bins);
  }

  const corners = widths.toReversed();
  const tail = [0.05, 0.1, 0.2, 0.4, 0.7, 1.2].map((excess) => widths[0] + excess);

  it("has the right share in every sliver, and along the tail", () => {
    expect(Math.abs(misfit([...corners, ...tail]))).toBeLessThan(4);
  });

  it("has the right shape within each sliver", () => {
    const thirds = corners
      .slice(1)
      .flatMap((outer, index) =>
        [0, 1, 2].map((third) => corners[index] + (third * (outer - corners[index])) / 3),
      );
    expect(Math.abs(misfit([...thirds, widths[0]]))).toBeLessThan(4);
  });

  it("is symmetric", () => {
    expect(Math.abs(mean(draws.map(Math.sign)))).toBeLessThan(4 / Math.sqrt(count));
  });
});

describe("20 million normals", () => {
  const paths = draw(0, 0, 8000);
  const count = 512 * 40_000;
  const all = new Float64Array(count);
  paths.forEach((values, path) => all.set(values, 40_000 * path));

  it.each([
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
    [6, 15, 10170],
  ])("have moment %i of a standard normal", (power, expected, spread) => {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      let term = all[i];
      for (let factor = 1; factor < power; factor++) term *= all[i];
      sum += term;
    }
    expect(Math.abs(sum / count - expected)).toBeLessThan(4 * Math.sqrt(spread / count));
  });

  // P(Z > z), from tables of the normal distribution.
  it.each([
    [0.1, 0.460172162723],
    [1, 0.158655253931],
    [2, 0.0227501319482],
    [3, 0.00134989803163],
    [4, 3.16712418331e-5],
    [4.5, 3.39767312473e-6],
  ])("exceed ±%s as often as they should", (level, probability) => {
    for (const sign of [1, -1]) {
      let beyond = 0;
      for (let i = 0; i < count; i++) if (sign * all[i] > level) beyond++;
      const share = beyond / count;
      expect(Math.abs(share - probability)).toBeLessThan(4 * Math.sqrt(probability / count));
    }
  });

  it.each([
    ["the next draw", 0, 1],
    ["the next step", 0, 5],
    ["the other lane", 1, 0],
    ["the next vector", 2, 0],
    ["another path's next draw", 1, 1],
  ])("are uncorrelated with %s, and so are their squares", (_, pathLag, drawLag) => {
    let [products, squares] = [0, 0];
    for (let i = 0; i < count; i++) {
      const z = all[i];
      const other = all[(i + 40_000 * pathLag + drawLag) % count];
      products += z * other;
      squares += (z * z - 1) * (other * other - 1);
    }
    expect(Math.abs(products / count)).toBeLessThan(4 / Math.sqrt(count));
    expect(Math.abs(squares / count)).toBeLessThan(8 / Math.sqrt(count));
  });
});

describe("seeding", () => {
  it("leaves the very first draws of neighbouring paths and seeds uncorrelated", () => {
    const firstDraws = (seed) =>
      Array.from({ length: 200 }, (_, tile) => draw(seed, 512 * tile, 1).map(([z]) => z)).flat();
    const [one, two] = [firstDraws(1), firstDraws(2)];
    const bound = 4 / Math.sqrt(one.length);
    expect(Math.abs(mean(one.map((z, path) => z * one[(path + 1) % one.length])))).toBeLessThan(
      bound,
    );
    expect(Math.abs(mean(one.map((z, path) => z * two[path])))).toBeLessThan(bound);
  });

  it("tells apart seeds that repeat each other, and takes 7 and '7' as one", () => {
    const keys = [0, 1, 11, 111, "ab", "abab"].map((seed) => keyFromSeed(seed).join());
    expect(new Set(keys).size).toBe(6);
    expect(keyFromSeed("7")).toEqual(keyFromSeed(7));
  });
});
