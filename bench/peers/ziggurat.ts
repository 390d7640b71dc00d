const LAYERS = 1024;

const density = (x: number): number => Math.exp((-x * x) / 2);

/** ∫ₓ^∞ density, by Laplace's continued fraction. */
function tailArea(x: number): number {
  let fraction = x;
  for (let k = 200; k > 0; k--) fraction = x + k / fraction;
  return density(x) / fraction;
}

/** Stacks layers of equal area on a base whose tail begins at `tail`. Null if they overshoot. */
function stackLayers(tail: number): number[] | null {
  const area = tail * density(tail) + tailArea(tail);
  const edges = [area / density(tail), tail];
  while (edges.length <= LAYERS) {
    const edge = edges.at(-1)!;
    const height = density(edge) + area / edge;
    if (height > 1) return null;
    edges.push(Math.sqrt(-2 * Math.log(height)));
  }
  return edges.with(LAYERS, 0);
}

/**
 * The 1,025 edges of Marsaglia and Tsang's ziggurat for the normal law, widest first. A point drawn
 * across layer i, of half-width edges[i], is accepted at once if it lies within edges[i + 1].
 */
export function zigguratEdges(): number[] {
  let [low, high] = [3, 5];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (stackLayers(middle)) high = middle;
    else low = middle;
  }
  return stackLayers(high)!;
}
