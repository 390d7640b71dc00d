import fc from "fast-check";

/** Evenly spread, where fast-check's own doubles crowd around zero. */
export const between = (low, high) =>
  fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);

const rate = fc.record({
  initialRate: between(-0.02, 0.08),
  meanReversion: between(0, 4),
  drift: between(-0.02, 0.1),
  volatility: between(0, 0.04),
});

/** Overrides for the skewed scenario, whose swap starts in a year. */
export const randomMarket = fc.record({
  "model.domestic": rate,
  "model.foreign": rate,
  "swap.maturity": between(1.05, 4),
  "swap.gamma": between(-1, 2),
  "collateral.beta": between(0, 1),
  "collateral.convention": fc.constantFrom("foreign-rate", "fx-swapped"),
});
