// The kernel's random numbers again, one at a time, in BigInt arithmetic.
const u64 = (value: bigint) => BigInt.asUintN(64, value);
const GAMMA = 0x9e3779b97f4a7c15n;

export function* splitMix64(seed: bigint): Generator<bigint, never> {
  for (let state = u64(seed + GAMMA); ; state = u64(state + GAMMA)) {
    let z = u64((state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    z = u64((z ^ (z >> 27n)) * 0x94d049bb133111ebn);
    yield z ^ (z >> 31n);
  }
}

export function* xoshiro256Plus([a, b, c, d]: bigint[]): Generator<bigint, never> {
  while (true) {
    yield u64(a + d);
    const shifted = u64(b << 17n);
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = u64(d << 45n) | (d >> 19n);
  }
}

const density = (x: number) => Math.exp((-x * x) / 2);
const TAIL = 4.038849846109504;
const AREA = 0.001226324646353088;
const widths = [AREA / density(TAIL), TAIL];
while (widths.length < 1024) {
  const below = widths.at(-1);
  widths.push(Math.sqrt(-2 * Math.log(density(below) + AREA / below)));
}
widths.push(0);

export function normalOf(firstWord: bigint) {
  const spare = splitMix64(firstWord);
  const uniform = () => (Number(spare.next().value >> 11n) + 1) / 2 ** 53;
  for (let word = firstWord; ; word = spare.next().value) {
    const layer = Number((word >> 3n) & 1023n);
    const x = (Number(word >> 12n) / 2 ** 51 - 1) * widths[layer];
    if (Math.abs(x) < widths[layer + 1]) return x;
    while (layer === 0) {
      const excess = -Math.log(uniform()) / TAIL;
      if (-2 * Math.log(uniform()) > excess * excess) return Math.sign(x) * (TAIL + excess);
    }
    const [low, high] = [density(widths[layer]), density(widths[layer + 1])];
    if (low + uniform() * (high - low) < density(x)) return x;
  }
}

/** Word i of a path's state is output number `path` of the SplitMix64 stream from key i. */
export function normalsOfPath(key: readonly bigint[], path: number) {
  const words = xoshiro256Plus(
    key.map((seed) => splitMix64(seed + BigInt(path) * GAMMA).next().value),
  );
  return () => normalOf(words.next().value);
}
