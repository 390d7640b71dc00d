import type { Schedule } from "../hedging/rules.js";

/** In days, of which a year has 252. */
const DAYS = { daily: 1, weekly: 5, monthly: 21, quarterly: 63 } as const;
const DAYS_PER_YEAR = 252;

export const FREQUENCY_WORDS = ["daily", "weekly", "monthly", "quarterly", "never"] as const;
export type Frequency = (typeof FREQUENCY_WORDS)[number] | number;

function stepsOf(name: keyof typeof DAYS, stepsPerYear: number): number {
  return (DAYS[name] * stepsPerYear) / DAYS_PER_YEAR;
}

/** Why the frequency does not fit the grid, if it does not. */
export function misfit(frequency: Frequency, stepsPerYear: number): string | undefined {
  if (typeof frequency === "number" || frequency === "never") return undefined;
  const steps = stepsOf(frequency, stepsPerYear);
  if (Number.isInteger(steps)) return undefined;
  return (
    `must be a whole number of steps, but ${frequency} (${DAYS[frequency]} of 252 days a year) ` +
    `is ${Number(steps.toPrecision(4))} steps at stepsPerYear ${stepsPerYear}; give a number of steps`
  );
}

/** Daily, weekly and monthly as far as they fit the grid; failing that, every step. */
export function defaultFrequencies(stepsPerYear: number): Frequency[] {
  const fitting = (["daily", "weekly", "monthly"] as const).filter(
    (name) => !misfit(name, stepsPerYear),
  );
  return fitting.length > 0 ? fitting : [1];
}

/** One schedule per distinct number of steps. `never` is once in the `totalSteps` of the run. */
export function schedules(
  frequencies: readonly Frequency[],
  stepsPerYear: number,
  totalSteps: number,
): Schedule[] {
  const steps = frequencies.map((frequency) => {
    if (typeof frequency === "number") return frequency;
    return frequency === "never" ? totalSteps : stepsOf(frequency, stepsPerYear);
  });
  return [...new Set(steps)].map((rebalanceSteps) => {
    const given = frequencies[steps.indexOf(rebalanceSteps)];
    const usual = FREQUENCY_WORDS.find(
      (name) => name !== "never" && stepsOf(name, stepsPerYear) === rebalanceSteps,
    );
    const counted = `${rebalanceSteps} ${rebalanceSteps === 1 ? "step" : "steps"}`;
    return { rebalance: typeof given === "string" ? given : (usual ?? counted), rebalanceSteps };
  });
}
