// How well the futures' gain Δf over one period offsets the swap's, Δv: the regression and the
// dollar-offset test of hedge accounting.
import type { Figure } from "./figure.js";

const OFFSET = { least: 0.8, most: 1.25 };
/** A variance below this share of its terms is their rounding. */
const ROUNDING = 1e-13;

/**
 * Σ xⁱyʲ at [i][j], up to the fourth degree, of x = Δv and y = Δf − Δv. Both have means near zero, and
 * a good hedge's y keeps the digits that Δf would lose. `offset` counts the paths that pass the test.
 */
export interface PeriodSums {
  readonly powers: readonly (readonly number[])[];
  readonly offset: number;
}

export interface Effectiveness {
  readonly slope: Figure | null;
  readonly rSquared: Figure | null;
  readonly offsetShare: Figure | null;
}

export function periodSums(swapMoves: Float64Array, errorMoves: Float64Array): PeriodSums {
  // prettier-ignore
  let x1 = 0, y1 = 0, xx = 0, xy = 0, yy = 0, xxx = 0, xxy = 0, xyy = 0, yyy = 0,
    xxxx = 0, xxxy = 0, xxyy = 0, xyyy = 0, yyyy = 0, offset = 0;
  // y/x lies within the range if |xy − middle·x²| < reach·x².
  const middle = (OFFSET.most + OFFSET.least) / 2 - 1;
  const reach = (OFFSET.most - OFFSET.least) / 2;
  for (let path = 0; path < swapMoves.length; path++) {
    const x = swapMoves[path]!;
    const y = errorMoves[path]!;
    const x2 = x * x;
    const y2 = y * y;
    const both = x * y;
    x1 += x;
    y1 += y;
    xx += x2;
    xy += both;
    yy += y2;
    xxx += x2 * x;
    xxy += x2 * y;
    xyy += x * y2;
    yyy += y2 * y;
    xxxx += x2 * x2;
    xxxy += x2 * both;
    xxyy += x2 * y2;
    xyyy += both * y2;
    yyyy += y2 * y2;
    offset += +(Math.abs(both - middle * x2) < reach * x2);
  }
  const powers = [
    [swapMoves.length, y1, yy, yyy, yyyy],
    [x1, xy, xyy, xyyy],
    [xx, xxy, xxyy],
    [xxx, xxxy],
    [xxxx],
  ];
  return { powers, offset };
}

/** The sums of the same swap without its futures, where y = −x. */
export function withoutFutures({ powers }: PeriodSums): PeriodSums {
  return {
    powers: powers.map((row, i) => row.map((_, j) => (-1) ** j * powers[i + j]![0]!)),
    offset: 0,
  };
}

export function mergePeriods(first: PeriodSums, second: PeriodSums): PeriodSums {
  return {
    powers: first.powers.map((row, i) => row.map((sum, j) => sum + second.powers[i]![j]!)),
    offset: first.offset + second.offset,
  };
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];

/** The mean of (x − x̄)ⁱ(y − ȳ)ʲ. */
function central({ powers }: PeriodSums, i: number, j: number): number {
  const raw = (p: number, q: number): number => powers[p]![q]! / powers[0]![0]!;
  let sum = 0;
  BINOMIALS[i]!.forEach((inX, p) =>
    BINOMIALS[j]!.forEach((inY, q) => {
      sum += inX * inY * raw(p, q) * (-raw(1, 0)) ** (i - p) * (-raw(0, 1)) ** (j - q);
    }),
  );
  return sum;
}

/** Errors are by the delta method, so they hold where the residual's size depends on the swap's move. */
export function effectiveness(sums: PeriodSums): Effectiveness {
  const paths = sums.powers[0]![0]!;
  const [xx, xy, yy] = [central(sums, 2, 0), central(sums, 1, 1), central(sums, 0, 2)];
  if (xx <= (ROUNDING * sums.powers[2]![0]!) / paths)
    return { slope: null, rSquared: null, offsetShare: null };

  const varianceOfFutures = xx + 2 * xy + yy;
  if (varianceOfFutures <= ROUNDING * xx) {
    const zero = { value: 0, stdErr: 0 };
    return { slope: zero, rSquared: null, offsetShare: zero };
  }

  /** The standard error of the mean of (a·x² + b·xy + c·y²) / scale, which is zero. */
  const stdErrOf = (a: number, b: number, c: number, scale: number): number | null => {
    const squared = [c * c, 2 * b * c, b * b + 2 * a * c, 2 * a * b, a * a];
    const spread = squared.reduce((sum, k, i) => sum + k * central(sums, i, 4 - i), 0);
    return paths > 2 ? Math.sqrt(Math.max(spread, 0) / (paths - 2)) / scale : null;
  };
  // With the residual r = y − excess·x, a path moves the slope by x·r / Var x, and the unexplained
  // share u by (r² − u·Δf²) / Var Δf.
  const excess = xy / xx;
  const u = Math.min(1, Math.max(0, (yy - excess * xy) / varianceOfFutures));
  // Agresti and Coull's four added paths keep a share near 0 or 1 from looking certain.
  const share = (sums.offset + 2) / (paths + 4);
  return {
    slope: { value: 1 + excess, stdErr: stdErrOf(-excess, 1, 0, xx) },
    rSquared: {
      value: 1 - u,
      stdErr: stdErrOf(excess * excess - u, -2 * (excess + u), 1 - u, varianceOfFutures),
    },
    offsetShare: {
      value: sums.offset / paths,
      stdErr: Math.sqrt((share * (1 - share)) / (paths + 4)),
    },
  };
}
