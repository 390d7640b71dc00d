// The kernel's random numbers again, one at a time, in BigInt arithmetic.
const u64 = (value: bigint) => BigInt.asUintN(64, value);
const GAMMA = 0x9e3779b97f4a7c15n;

function* splitMix64(seed: bigint): Generator<bigint, never> {
  for (let state = u64(seed + GAMMA); ; state = u64(state + GAMMA)) {
    let z = u64((state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    z = u64((z ^ (z >> 27n)) * 0x94d049bb133111ebn);
    yield z ^ (z >> 31n);
  }
}

/** The next word of SFC64, whose `state` is [a, b, c, counter]. */
export function sfc64(state: bigint[]) {
  const [a, b, c, counter] = state;
  const word = u64(a + b + counter);
  state.splice(
    0,
    4,
    b ^ (b >> 11n),
    u64(9n * c),
    u64(((c << 24n) | (c >> 40n)) + word),
    counter + 1n,
  );
  return word;
}

export const density = (x: number) => Math.exp((-x * x) / 2);
export const SLOTS = 2048;
const AREA = Math.sqrt(Math.PI / 2) / SLOTS;

/** The ziggurat's corners from the base up, by bisection, and then the peak. */
export const widths = [];
for (let floor = 0, high = 5; ; floor += AREA / (high = widths.at(-1))) {
  const fits = (x) => x * (density(x) - floor) >= AREA;
  let low = high;
  while (low > 0 && !fits(low)) low -= 1e-3;
  widths.push(0);
  if (low <= 0) break;
  for (let halving = 0; halving < 60; halving++) {
    if (fits((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  widths[widths.length - 1] = low;
}
const LAYERS = widths.length - 1;

/** The envelopes of what the layers leave over: the tail's, and then each sliver's triangle. */
let envelopeArea = density(widths[0]) / widths[0];
const pieces = widths.map((inner, index) => {
  if (index === 0) return { inner, upTo: envelopeArea };
  const outer = widths[index - 1];
  const [width, floor, height] = [outer - inner, density(outer), density(inner) - density(outer)];
  const side = 1 + (Math.max(outer ** 2, 1) * density(inner) * width ** 2) / (8 * height);
  envelopeArea += (side * side * width * height) / 2;
  return { inner, floor, width: side * width, height: side * height, upTo: envelopeArea };
});

function remainder(seed: bigint) {
  const spare = splitMix64(seed);
  while (true) {
    const words = [0, 1, 2].map(() => spare.next().value);
    const [share, u, v] = words.map((word) => (Number(word >> 12n) + 0.5) / 2 ** 52);
    const sign = words[0] % 2n ? -1 : 1;
    const { inner, floor, width, height } = pieces.find(({ upTo }) => upTo >= share * envelopeArea);
    if (floor === undefined) {
      const excess = -Math.log(u) / inner;
      if (v < density(excess)) return sign * (inner + excess);
    } else {
      const x = inner + width * Math.min(u, v);
      if (floor + height * (1 - Math.max(u, v)) < density(x)) return sign * x;
    }
  }
}

/** A step's five normals. */
export function nextNormals(state: bigint[]) {
  const bits = [0n, 64n, 128n, 192n].reduce((all, shift) => all | (sfc64(state) << shift), 0n);
  return [192n, 208n, 224n, 240n, 160n].map((slotAt, n) => {
    const slot = Number(BigInt.asUintN(11, bits >> (slotAt + 3n)));
    if (slot >= LAYERS) return remainder(state[0] + (BigInt(n) << 56n));
    return (Number(BigInt.asIntN(32, bits >> BigInt(32 * n)) | 1n) / 2 ** 31) * widths[slot];
  });
}

/** Word i of a generator's state is output number `path` of the SplitMix64 stream from key i. */
export function normalsOfPath(key: readonly bigint[], path: number, generator = 0) {
  const seeds = key.slice(3 * generator, 3 * generator + 3);
  const state = [...seeds.map((seed) => splitMix64(seed + BigInt(path) * GAMMA).next().value), 1n];
  return () => nextNormals(state);
}
