import { decayTimesDuration, duration } from "../model/decay.js";
import { type Step, sumOf } from "./sample.js";
import { solveLinear } from "./solve-linear.js";

/**
 * dx = (drift − meanReversion·x) dt + volatility dZ. With b for the mean reversion and n(b, Δ) for
 * `duration`, a step of length Δ is Gaussian with mean exp(−b·Δ)·x + drift·n(b, Δ) and variance
 * volatility²·n(2b, Δ). That law is exact, so steps may be of any lengths.
 */
export interface Vasicek {
  readonly meanReversion: number;
  readonly drift: number;
  readonly volatility: number;
}

export interface VasicekFit {
  readonly estimate: Vasicek;
  readonly stdErr: Vasicek;
  readonly logLikelihood: number;
}

/** A half-life of a quarter of a day: daily data cannot tell anything faster from noise. */
export const FASTEST_REVERSION = 1000;
const GRID = [0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, FASTEST_REVERSION];
const BISECTIONS = 36;

/** Maximum likelihood, with the mean reversion between 0 and FASTEST_REVERSION. */
export function fitVasicek(steps: readonly Step[]): VasicekFit {
  const heights = GRID.map((b) => logLikelihood(steps, bestGiven(steps, b)));
  const peak = heights.indexOf(Math.max(...heights));
  // At the best drift and volatility, the profile's slope is the score of the mean reversion.
  const rising = (b: number): boolean => {
    const model = bestGiven(steps, b);
    return sumOf(steps, (step) => scoreOf(step, model)[2]!) > 0;
  };
  let [low, high] = [GRID[peak - 1] ?? 0, GRID[peak + 1] ?? FASTEST_REVERSION];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (rising(middle)) low = middle;
    else high = middle;
  }
  return summarise(steps, bestGiven(steps, high === FASTEST_REVERSION ? high : low), 3);
}

/** The same with the mean reversion fixed at 0: a Brownian motion with drift. */
export function fitBrownian(steps: readonly Step[]): VasicekFit {
  return summarise(steps, bestGiven(steps, 0), 2);
}

/** The step's surprise in standard deviations. */
export function shockOf({ years, from, to }: Step, model: Vasicek): number {
  const { meanReversion: b, drift, volatility } = model;
  const mean = Math.exp(-b * years) * from + drift * duration(b, years);
  return (to - mean) / (volatility * Math.sqrt(duration(2 * b, years)));
}

/** Given the mean reversion, the best drift and volatility are those of weighted least squares. */
function bestGiven(steps: readonly Step[], b: number): Vasicek {
  const scaled = steps.map(({ years, from, to }) => {
    const spread = Math.sqrt(duration(2 * b, years));
    return { x: duration(b, years) / spread, y: (to - Math.exp(-b * years) * from) / spread };
  });
  const drift = sumOf(scaled, ({ x, y }) => x * y) / sumOf(scaled, ({ x }) => x * x);
  const variance = sumOf(scaled, ({ x, y }) => (y - drift * x) ** 2) / steps.length;
  return { meanReversion: b, drift, volatility: Math.sqrt(variance) };
}

function logLikelihood(steps: readonly Step[], model: Vasicek): number {
  return sumOf(steps, (step) => {
    const variance = model.volatility ** 2 * duration(2 * model.meanReversion, step.years);
    return -(Math.log(2 * Math.PI * variance) + shockOf(step, model) ** 2) / 2;
  });
}

/** ∂mean/sd and ∂log sd of one step, by drift, volatility and mean reversion. */
function sensitivities({ years, from }: Step, model: Vasicek): [number[], number[]] {
  const { meanReversion: b, drift, volatility } = model;
  const spread = duration(2 * b, years);
  const sd = volatility * Math.sqrt(spread);
  // ∂n(b, Δ)/∂b = −∫u·exp(−b·u) du.
  const meanSlope = -years * Math.exp(-b * years) * from - drift * decayTimesDuration(b, 0, years);
  return [
    [duration(b, years) / sd, 0, meanSlope / sd],
    [0, 1 / volatility, -decayTimesDuration(2 * b, 0, years) / spread],
  ];
}

function scoreOf(step: Step, model: Vasicek): number[] {
  const [ofMean, ofSd] = sensitivities(step, model);
  const shock = shockOf(step, model);
  return ofMean.map((slope, index) => shock * slope + (shock * shock - 1) * ofSd[index]!);
}

/**
 * Sandwich standard errors of the first `free` parameters: I⁻¹·(Σ s·sᵀ)·I⁻¹, with I the Fisher
 * information and s each step's score. Unlike I⁻¹ alone, they widen when the shocks have fat tails.
 */
function summarise(steps: readonly Step[], estimate: Vasicek, free: 2 | 3): VasicekFit {
  const slopes = steps.map((step) => sensitivities(step, estimate));
  const parameters = [0, 1, 2].slice(0, free);
  const information = parameters.map((i) =>
    parameters.map((j) => sumOf(slopes, ([mean, sd]) => mean[i]! * mean[j]! + 2 * sd[i]! * sd[j]!)),
  );
  const scores = steps.map((step) => scoreOf(step, estimate));
  const [drift = 0, volatility = 0, meanReversion = 0] = parameters.map((i) => {
    const inverseRow = solveLinear(
      information,
      parameters.map((j) => Number(i === j)),
    );
    return Math.sqrt(sumOf(scores, (score) => sumOf(inverseRow, (w, j) => w * score[j]!) ** 2));
  });
  const stdErr = { meanReversion, drift, volatility };
  return { estimate, stdErr, logLikelihood: logLikelihood(steps, estimate) };
}
