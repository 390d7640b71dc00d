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

const MOVES = ["domestic", "foreign", "basis"];

/**
 * Overrides that add one to six factors. Each Brownian motion is a random unit vector, so that the
 * correlations are valid, and mean reversions lie apart, so that no two contracts are nearly alike.
 */
export const randomFactors = fc
  .record({
    factors: fc.array(
      fc.record({ moves: fc.constantFrom(...MOVES), volatility: between(0.002, 0.02) }),
      {
        minLength: 1,
        maxLength: 6,
      },
    ),
    vectors: fc.array(fc.array(between(-1, 1), { minLength: 9, maxLength: 9 }), {
      minLength: 9,
      maxLength: 9,
    }),
  })
  .map(({ factors, vectors }) => {
    const names = ["domestic", "foreign", "fx", ...factors.map((_, index) => `f${index}`)];
    const units = vectors
      .map((vector, index) => vector.with(index, 1 + Math.abs(vector[index])))
      .map((vector) => vector.map((value) => value / Math.hypot(...vector)));
    const rho = (i, j) => units[i].reduce((sum, value, k) => sum + value * units[j][k], 0);
    const further = factors.map((factor, index) => {
      const correlation = Object.fromEntries(
        names.slice(0, 3 + index).map((name, j) => [name, rho(3 + index, j)]),
      );
      return [
        `f${index}`,
        { ...factor, meanReversion: [0, 0.7, 0.25, 1.3, 4, 7][index], correlation },
      ];
    });
    return {
      "model.domestic.meanReversion": 2.2,
      "model.foreign.meanReversion": 2.4,
      "model.correlation": {
        domesticForeign: rho(0, 1),
        domesticFx: rho(0, 2),
        foreignFx: rho(1, 2),
      },
      "model.factors": Object.fromEntries(further),
    };
  });
