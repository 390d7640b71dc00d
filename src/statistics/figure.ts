/** An estimate whose standard error is null where the paths are too few to give one. */
export interface Figure {
  readonly value: number;
  readonly stdErr: number | null;
}

/** How rows hold figures: each beside a column of its name and `StdErr`. */
export type Columns<Name extends string, Value = number> = Readonly<
  Record<Name, Value> & Record<`${Name}StdErr`, number | null>
>;

type ColumnsFor<Figures> = {
  readonly [Name in keyof Figures]: null extends Figures[Name] ? number | null : number;
} & Readonly<Record<`${keyof Figures & string}StdErr`, number | null>>;

/** Two-sided 95% of a normal. */
export const Z_95 = 1.96;

/** A tail with fewer paths than this gives no standard error. */
export const FEWEST_IN_TAIL = 5;

export function columnsFor<Figures extends Record<string, Figure | null>>(
  figures: Figures,
): ColumnsFor<Figures> {
  const entries = Object.entries(figures).flatMap(([name, figure]) => [
    [name, figure?.value ?? null],
    [`${name}StdErr`, figure?.stdErr ?? null],
  ]);
  return Object.fromEntries(entries) as ColumnsFor<Figures>;
}

/** Student's t over the normal's 1.96, to first order: what an error that is itself rough must grow by. */
export function allowanceFor(degreesOfFreedom: number): number {
  return 1 + (Z_95 ** 2 + 1) / (4 * degreesOfFreedom);
}

/**
 * The standard error of the value at rank share·paths. The rank of the true quantile is binomial,
 * so the values at the ends of its 95% range bound that quantile, whatever the distribution.
 */
export function rankStdErr(
  valueAt: (rank: number) => number,
  share: number,
  paths: number,
): number | null {
  const rank = share * paths;
  if (Math.min(rank, paths - rank) < FEWEST_IN_TAIL) return null;
  const reach = Z_95 * Math.sqrt(rank * (1 - share));
  const gap = Math.abs(valueAt(rank + reach) - valueAt(rank - reach));
  // That gap is a sum of 2·reach exponential spacings.
  return (gap / (2 * Z_95)) * allowanceFor(reach);
}
