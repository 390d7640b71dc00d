/** Far above real use. Beyond one of these, a study is refused at once (docs/scenarios.md). */
export const LIMITS = {
  fileBytes: 4 * 2 ** 20,
  nesting: 20,
  aliases: 10_000,
  /** In a file, once its aliases are expanded. */
  values: 1_000_000,
  scenarios: 100_000,
  /** Over all scenarios of a study. */
  studyPeriods: 5_000_000,
  paths: 1e12,
  years: 100,
  steps: 200_000,
  /** Of one swap. */
  periods: 5_000,
  frequencies: 50,
  listed: 400,
  /** Unpaid periods, summed over the rebalancing dates of one scenario. */
  periodDates: 20_000_000,
  /** Of paths.arrow, for one scenario. */
  tracedRows: 2_000_000,
} as const;

export const TOO_DEEP = `is nested more than ${LIMITS.nesting} levels deep`;
export const TOO_MANY_VALUES = `takes the file past ${LIMITS.values} values`;
