import { describe, expect, it } from "vitest";
import { keyFromSeed } from "../../src/kernel/kernel.js";
import { Tape } from "../../src/kernel/tape.js";
import { kernelModule } from "../../src/runner/kernel-module.js";
import { normalsOfPath } from "../support/generator.js";
import { kernel, mean } from "../support/scenarios.js";

// The reference implementations' outputs, as the Rust crate rand_xoshiro records them.
const XOSHIRO_FROM_1_2_3_4 = [
  5n,
  211106232532999n,
  211106635186183n,
  9223759065350669058n,
  9250833439874351877n,
  13862484359527728515n,
  2346507365006083650n,
  1168864526675804870n,
  34095955243042024n,
  3466914240207415127n,
];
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
tape.draw(5);

/** `steps` × 5 normals for each of 512 paths, as one array per path. */
function draw(seed, firstPath, steps) {
  const paths = Array.from({ length: 512 }, () => new Float64Array(5 * steps));
  kernel.start(keyFromSeed(seed), firstPath, 512);
  for (let step = 0; step < steps; step++) {
    kernel.play(tape, drawStarts);
    for (let n = 0; n < 5; n++) {
      const row = kernel.row(n, 512);
      for (let path = 0; path < 512; path++) paths[path][5 * step + n] = row[path];
    }
  }
  return paths;
}

describe("known answers from the release build", () => {
  const raw = new WebAssembly.Instance(kernelModule()).exports;
  raw.memory.grow(8);
  raw.setLivePaths(512);
  const words = (offset, row) =>
    new BigUint64Array(raw.memory.buffer, offset.value + row * raw.ROW_BYTES.value, 512);

  it("SplitMix64 seeds consecutive paths", () => {
    words(raw.GENERATOR_OFFSET, 2).fill(0xdeadn);
    raw.seedWord(2, SPLITMIX_SEED, 0);
    expect([...words(raw.GENERATOR_OFFSET, 2).subarray(0, 5)]).toEqual(SPLITMIX);
  });

  it.each([0, 1, 510, 511])("xoshiro256+ in lane %i, beside other states", (lane) => {
    const at = raw.memory.buffer.byteLength - 64;
    new Uint8Array(raw.memory.buffer).set(tape.bytes.subarray(8 * drawStarts), at);
    for (let word = 0; word < 4; word++) {
      raw.seedWord(word, BigInt(word), 0);
      words(raw.GENERATOR_OFFSET, word)[lane] = BigInt(word + 1);
    }
    const rows = [0, 1, 2, 3, 4].map((row) => words(raw.WORDS_OFFSET, row));
    const outputs = [0, 1].flatMap(() => {
      for (const row of rows) row.fill(0xdeadn);
      raw.play(at, at + 16);
      return rows.map((row) => row[lane]);
    });
    expect(outputs).toEqual(XOSHIRO_FROM_1_2_3_4);
  });

  it("normals equal the scalar ziggurat's, through its wedges and its tail", () => {
    const paths = draw("text seed", 1024, 80);
    let gap = 0;
    paths.forEach((values, path) => {
      const next = normalsOfPath(keyFromSeed("text seed"), 1024 + path);
      for (const value of values) gap = Math.max(gap, Math.abs(value - next()));
    });
    expect(gap).toBeLessThan(1e-11);
    expect(paths.some((values) => values.some((value) => Math.abs(value) > 4.04))).toBe(true);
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
