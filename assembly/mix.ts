// SplitMix64 (Steele, Lea and Flood): output n of the stream from a seed is mix(seed + n·GOLDEN_GAMMA).
export const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;


@inline
export function mix(counter: u64): u64 {
  let z = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}
