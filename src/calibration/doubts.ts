import { FASTEST_REVERSION, shockOf, type VasicekFit } from "./fit-vasicek.js";
import { correlate, type Step, sumOf } from "./sample.js";

/** Maximum likelihood overstates the mean reversion of T years of data by about this over T. */
const REVERSION_BIAS = 4;
/** The largest 1% of Gaussian shocks hold 8% of their variance. */
const JUMPY_SHARE = 0.25;

/** What a reader should know before trusting a rate's fit. */
export function doubtsAbout(name: string, steps: readonly Step[], fit: VasicekFit): string[] {
  const shocks = steps.map((step) => shockOf(step, fit.estimate));
  return [reversionDoubt(steps, fit), jumpDoubt(shocks), memoryDoubt(shocks)]
    .filter((doubt) => doubt !== undefined)
    .map((doubt) => `${name}: ${doubt}`);
}

function reversionDoubt(steps: readonly Step[], fit: VasicekFit): string | undefined {
  const [b, stdErr] = [fit.estimate.meanReversion, fit.stdErr.meanReversion];
  const span = sumOf(steps, ({ years }) => years);
  const bias = REVERSION_BIAS / span;
  const verdict = "mean reversion is poorly determined";
  const advice = "Try other dates, and sweep meanReversion";
  if (b === 0) return `${verdict}: the rate shows none, so it is set to its bound of 0. ${advice}`;
  if (b === FASTEST_REVERSION) {
    return `${verdict}: the rate is noise about one level, so it is set to its bound of ${b}. ${advice}`;
  }
  if (2 * stdErr + bias < b / 2) return undefined;
  return (
    `${verdict}: ${short(b)} ± ${short(stdErr)}, and a sample of ${short(span)} years ` +
    `can overstate it by ${short(bias)}. ${advice}`
  );
}

function jumpDoubt(shocks: readonly number[]): string | undefined {
  const squares = shocks.map((shock) => shock * shock).sort((a, b) => b - a);
  const largest = squares.slice(0, Math.ceil(squares.length / 100));
  const share = sumOf(largest, Number) / sumOf(squares, Number);
  // In a short sample one Gaussian day can hold a large share, but it is not a 4σ day.
  if (share < JUMPY_SHARE || squares[0]! < 16) return undefined;
  return (
    `it moves in jumps: the largest ${largest.length} of ${squares.length} moves hold ` +
    `${Math.round(100 * share)}% of the variance, so a Gaussian model understates its tails`
  );
}

function memoryDoubt(shocks: readonly number[]): string | undefined {
  const { value, stdErr } = correlate(shocks.slice(1), shocks.slice(0, -1));
  if (Math.abs(value) < Math.max(0.1, 3 * stdErr)) return undefined;
  const [habit, effect] = value < 0 ? ["reverse", "overstates"] : ["continue", "understates"];
  return (
    `its moves tend to ${habit} the next day (autocorrelation ${short(value)}), ` +
    `so the daily volatility ${effect} that over months`
  );
}

function short(value: number): number {
  return Number(value.toPrecision(2));
}
