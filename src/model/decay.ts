/**
 * Integrals of the two responses of a Vasicek rate to a shock u years ago:
 * the rate's, e(u) = exp(−b·u), and that of its integral, n(u) = (1 − e(u)) / b.
 * Each keeps full precision for every b ≥ 0: where the closed form would cancel, a series takes over.
 */

const SERIES_BELOW = 1;
const SERIES_TERMS = 20;

/** n(τ) = ∫₀^τ e(u) du. */
export function duration(b: number, tau: number): number {
  const x = b * tau;
  return x < 1e-17 ? tau : -Math.expm1(-x) / b;
}

/**
 * The divided difference of exp at `zeros` zeros, −x and −y, for 0 ≤ x, y < 1:
 * Σₖ hₖ(−x, −y) / (k + zeros + 1)!, where hₖ is the sum of all monomials of degree k.
 */
function dividedExp(zeros: 1 | 2, x: number, y: number): number {
  let inverseFactorial = zeros === 1 ? 1 / 2 : 1 / 6;
  let sum = inverseFactorial;
  let power = 1;
  let monomials = 1;
  for (let k = 1; k <= SERIES_TERMS; k++) {
    power *= -x;
    monomials = power - y * monomials;
    inverseFactorial /= k + zeros + 1;
    const next = sum + monomials * inverseFactorial;
    if (next === sum) break;
    sum = next;
  }
  return sum;
}

/** ∫₀^τ e₁(u)·n₂(u) du. */
export function decayTimesDuration(b1: number, b2: number, tau: number): number {
  const both = b1 + b2;
  if (both * tau < SERIES_BELOW) return tau * tau * dividedExp(1, b1 * tau, both * tau);
  return (duration(b1, tau) - Math.exp(-b1 * tau) * duration(b2, tau)) / both;
}

/** ∫₀^τ n(u) du. */
export function integratedDuration(b: number, tau: number): number {
  return decayTimesDuration(0, b, tau);
}

/** ∫₀^τ n₁(u)·n₂(u) du. */
export function durationTimesDuration(b1: number, b2: number, tau: number): number {
  const both = b1 + b2;
  if (both * tau < SERIES_BELOW) {
    const sum = dividedExp(2, b1 * tau, both * tau) + dividedExp(2, b2 * tau, both * tau);
    return tau * tau * tau * sum;
  }
  const ends = duration(b1, tau) * duration(b2, tau);
  return (integratedDuration(b1, tau) + integratedDuration(b2, tau) - ends) / both;
}

/** ∫ₛᵉ e(u) du for 0 ≤ s ≤ e: how much ∫r over a future interval moves with today's rate. */
export function forwardDuration(b: number, start: number, end: number): number {
  return Math.exp(-b * start) * duration(b, end - start);
}
