import type { CurveFit, FittedFactor } from "./estimate-factors.js";
import { FASTEST_REVERSION, shockOf, type VasicekFit } from "./fit-vasicek.js";
import { correlate, type Estimate, type Step, sumOf } from "./sample.js";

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

/** Below this share of the variance, the factors miss moves that matter to any hedge. */
const WELL_EXPLAINED = 0.9;
/** An error this small in a mean reversion changes a ten-year forward's volatility by a fifth. */
const HARMLESS_REVERSION = 0.02;

/** What a reader should know before trusting one currency's factors. */
export function doubtsAboutFactors(
  currency: string,
  factors: readonly FittedFactor[],
  { explained }: CurveFit,
): string[] {
  const isLoose = ({ value, stdErr }: Estimate, harmless = 0): boolean =>
    stdErr > Math.max(value / 4, harmless);
  const told = (name: string, { value, stdErr }: Estimate): string =>
    `${name} ${short(value)} ± ${short(stdErr)}`;
  const loose = factors.flatMap(({ name, meanReversion, volatility }) => [
    ...(isLoose(meanReversion, HARMLESS_REVERSION)
      ? [told(`${name}.meanReversion`, meanReversion)]
      : []),
    ...(isLoose(volatility) ? [told(`${name}.volatility`, volatility)] : []),
  ]);
  const held = factors.filter(({ atLimit }) => atLimit).map(({ name }) => name);
  const doubts = [
    loose.length > 0 &&
      `poorly determined: ${loose.join(", ")}. Their errors offset each other in the forwards' volatilities, so do not change one alone`,
    held.length > 0 &&
      `the mean reversion is at a limit of the search for ${held.join(" and ")}: none may be under ` +
        "about twice the one before, or over 12.7. Such factors mean something only together",
    explained < WELL_EXPLAINED &&
      `the factors explain only ${Math.round(100 * explained)}% of the variance of the forwards, ` +
        "so hedges will look better than they are. Raise --factors, or check the quotes for noise",
  ];
  return doubts.filter((doubt) => doubt !== false).map((doubt) => `${currency} curves: ${doubt}`);
}
