import { describe, expect, it } from "vitest";
import { stepLaw } from "../../src/model/step-law.js";
import { dynamicsOf } from "../../src/model/dynamics.js";
import { driftPath } from "../../src/model/mean-path.js";
import { transition } from "../../src/model/transition.js";
import { integrate } from "../support/quadrature.js";
import { both, scenarioOf, SKEWED } from "../support/scenarios.js";

/** Of each factor's (ξ, η), and then σ̄·ΔZ3: the lower triangle. */
function shockCovariance(model, tau) {
  const { covariance, withFx } = transition(dynamicsOf(model), tau);
  return [...covariance, [...withFx, model.fx.volatility ** 2 * tau]];
}

/** How each of those shocks loads on the step's normals. */
function shockLoadings(model, tau) {
  const dynamics = dynamicsOf(model);
  const law = stepLaw(dynamics, tau);
  const ofFactor = ({ noise, residual, onNoise }, index) => {
    const integral = noise.map((loading, n) => onNoise * loading + residual[n]);
    const b = dynamics.factors[index].meanReversion;
    return [integral.map((value, n) => noise[n] - b * value), integral];
  };
  return [...law.factors.flatMap(ofFactor), law.fx];
}

/** The step's law must give the covariance of `shockCovariance`, which quadrature confirms. */
function expectSameCovariance(model, tau, tolerance) {
  const covariance = shockCovariance(model, tau);
  const factor = shockLoadings(model, tau);
  covariance.forEach((row, i) =>
    row.forEach((value, j) => {
      const product = factor[j].reduce((sum, loading, k) => sum + loading * factor[i][k], 0);
      const scale = Math.sqrt(covariance[i][i] * covariance[j][j]);
      expect(Math.abs(product - value), `${tau}, ${i}, ${j}`).toBeLessThanOrEqual(
        tolerance * scale,
      );
    }),
  );
}

const decay = (b) => (u) => Math.exp(-b * u);
const duration = (b) => (u) => (b === 0 ? u : -Math.expm1(-b * u) / b);
const REVERSIONS = [0, 1e-9, 1e-4, 0.24, 0.26, 3, 50];

describe("the exact step", () => {
  it.each(REVERSIONS)("has the covariance that quadrature gives, for b = %s", (bd) => {
    for (const bf of REVERSIONS) {
      const { model } = scenarioOf(
        {
          "model.domestic.meanReversion": bd,
          "model.foreign.meanReversion": bf,
          "model.factors.third": {
            moves: "basis",
            meanReversion: 0.7,
            volatility: 0.01,
            correlation: { domestic: 0.2, foreign: -0.1, fx: 0.4 },
          },
        },
        SKEWED,
      );
      const responses = [...[bd, bf, 0.7].flatMap((b) => [decay(b), duration(b)]), () => 1];
      const volatilities = [0.02, 0.02, 0.015, 0.015, 0.01, 0.01, 0.2];
      const factor = [0, 0, 1, 1, 2, 2, 3];
      const rho = [[1], [-0.5, 1], [0.2, -0.1, 1], [0.3, -0.6, 0.4, 1]];
      for (const tau of [1 / 252, 2]) {
        shockCovariance(model, tau).forEach((row, i) =>
          row.forEach((value, j) => {
            const overlap = integrate((u) => responses[i](u) * responses[j](u), 0, tau);
            const expected =
              rho[factor[i]][factor[j]] * volatilities[i] * volatilities[j] * overlap;
            expect(Math.abs(value / expected - 1), `${bf}, ${tau}, ${i}, ${j}`).toBeLessThan(1e-12);
          }),
        );
        expectSameCovariance(model, tau, 1e-12);
      }
    }
  });

  it.each(REVERSIONS)(
    "has the mean that quadrature gives for a piecewise drift, for b = %s",
    (b) => {
      const drift = [
        { until: 1, value: 0.02 },
        { until: 1.5, value: -0.01 },
        { until: 1.6, value: 0.05 },
      ];
      const mean = driftPath({ initialRate: 0.03, meanReversion: b, drift });
      const until = (time, response) => {
        const piece = (from, to) =>
          integrate((u) => response(time - u), Math.min(from, time), Math.min(to, time));
        return (
          0.03 * response(time) + 0.02 * piece(0, 1) - 0.01 * piece(1, 1.5) + 0.05 * piece(1.5, 2)
        );
      };
      expect(mean.rate(2)).toBeCloseTo(until(2, decay(b)), 14);
      expect(mean.integral(0.5, 2)).toBeCloseTo(
        until(2, duration(b)) - until(0.5, duration(b)),
        14,
      );
    },
  );

  it.each([
    ["ρ = 1", { "model.correlation": { domesticForeign: 1, domesticFx: 1, foreignFx: 1 } }],
    [
      "ρ = 1 and equal reversions",
      {
        ...both("meanReversion", 3),
        "model.correlation": { domesticForeign: 1, domesticFx: -1, foreignFx: -1 },
      },
    ],
    [
      "ρ = 1 and no reversion",
      {
        ...both("meanReversion", 0),
        "model.correlation": { domesticForeign: -1, domesticFx: 0.3, foreignFx: -0.3 },
      },
    ],
    ["a zero volatility", { "model.domestic.volatility": 0 }],
  ])("factors a singular covariance: %s", (_, set) => {
    for (const tau of [1e-6, 1 / 252, 1]) {
      expectSameCovariance(scenarioOf(set, SKEWED).model, tau, 1e-7);
    }
  });
});
