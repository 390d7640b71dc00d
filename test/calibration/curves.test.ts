import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { calibrate } from "../../src/calibration/calibrate.js";
import { parQuotes, seriesOn } from "../history/invented-curves.js";
import { addDays, refusal } from "../history/support.js";
import { dot, sum } from "../support/oracle-market.js";
import { scenarioOf } from "../support/scenarios.js";

const WEEKS = 400;
const TENORS = ["3M", "6M", "9M", "1Y", "18M", "2Y", "30M", "3Y", "4Y", "5Y", "7Y", "10Y"];
/** Each shock is a mix of five independent ones. The fifth row moves the exchange rate. */
const TRUTH = [
  { moves: "domestic", b: 0.03, mix: [0.01, 0, 0, 0, 0] },
  { moves: "domestic", b: 0.6, mix: [0.004, 0.015, 0, 0, 0] },
  { moves: "domestic", b: 2.5, mix: [-0.008, -0.014, 0.008, 0, 0] },
  { moves: "foreign", b: 0.1, mix: [0.005, 0.001, 0, 0.006, 0] },
  { moves: "fx", b: 0, mix: [-0.03, 0, 0, 0.02, 0.07] },
];

const random = seedrandom("curves");
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
const draws = Array.from({ length: WEEKS }, () => TRUTH.map(normal));
const states = [TRUTH.map(() => 0)];
for (const z of draws) {
  const h = 7 / 365;
  const spread = (b) => Math.sqrt(b ? -Math.expm1(-2 * b * h) / (2 * b) : h);
  states.push(
    TRUTH.map(({ b, mix }, i) => states.at(-1)[i] * Math.exp(-b * h) + spread(b) * dot(mix, z)),
  );
}
const dates = states.map((_, week) => addDays("2016-01-05", 7 * week));
const total = (economy, week, weight) =>
  sum(TRUTH.map(({ moves, b }, i) => (moves === economy ? weight(b) * states[week][i] : 0)));
const curves = (economy, currency) => ({
  days: dates.map((date, week) => ({
    date,
    quotes: parQuotes(currency, date, TENORS, (t) =>
      Math.exp(-0.03 * t - total(economy, week, (b) => -Math.expm1(-b * t) / b)),
    ),
  })),
});
const fixings = seriesOn(dates, {
  domestic: (week) => 0.03 + total("domestic", week, () => 1),
  foreign: (week) => 0.03 + total("foreign", week, () => 1),
  fx: (week) => 1.1 * Math.exp(states[week][4]),
});
const [domesticCurves, foreignCurves] = [curves("domestic", "USD"), curves("foreign", "EUR")];

/** Forward rates of both currencies, so many years ahead, and the exchange rate. */
const RISKS = [
  ...["domestic", "foreign"].flatMap((economy) =>
    [0.25, 1, 3, 10].map((years) => [economy, years]),
  ),
  ["fx", 0],
];
const response = ({ moves, b }, [risk, years]) => (moves === risk ? Math.exp(-b * years) : 0);

/** Their covariance in a calibrated model. */
function impliedBy(model) {
  const all = [
    ...["domestic", "foreign", "fx"].map((name) => [name, { ...model[name], moves: name }]),
    ...Object.entries(model.factors),
  ];
  const { domesticForeign, domesticFx, foreignFx } = model.correlation;
  const given = {
    domestic: { foreign: domesticForeign, fx: domesticFx },
    foreign: { fx: foreignFx },
    ...Object.fromEntries(
      Object.entries(model.factors).map(([name, { correlation }]) => [name, correlation]),
    ),
  };
  const rho = (a, b) => (a === b ? 1 : (given[a]?.[b] ?? given[b][a]));
  const size = ({ moves, meanReversion = 0, volatility }, risk) =>
    volatility * response({ moves, b: meanReversion }, risk);
  return (one, other) =>
    sum(all.flatMap(([a, f]) => all.map(([b, g]) => rho(a, b) * size(f, one) * size(g, other))));
}

describe("curves from known factors", () => {
  const fit = calibrate({ ...fixings, domesticCurves, foreignCurves, factors: 3 });
  const implied = impliedBy(fit.model);
  const mixOf = (risk) =>
    TRUTH.map((_, k) => sum(TRUTH.map((factor) => response(factor, risk) * factor.mix[k])));
  const truth = (one, other) => dot(mixOf(one), mixOf(other));
  const drawn = (one, other) =>
    sum(draws.map((z) => dot(mixOf(one), z) * dot(mixOf(other), z))) / WEEKS;
  const largestGap = (expected) =>
    Math.max(
      ...RISKS.flatMap((a) =>
        RISKS.map(
          (b) => Math.abs(implied(a, b) - expected(a, b)) / Math.sqrt(truth(a, a) * truth(b, b)),
        ),
      ),
    );

  test("give back the covariance of the forwards", () => {
    // What the sample drew is matched closely, and the truth within three standard errors of a variance.
    expect(largestGap(drawn)).toBeLessThan(0.03);
    expect(largestGap(truth)).toBeLessThan(3 * Math.sqrt(2 / WEEKS));
    expect(fit.curves.domestic.explained).toBeGreaterThan(0.999);
    for (const { observed, fitted } of fit.curves.domestic.forwards)
      expect(fitted / observed).toBeCloseTo(1, 1);
  });

  test("give a volatility the standard error of a Gaussian sample, roughly", () => {
    const ratio =
      fit.standardErrors.domestic.volatility /
      (fit.model.domestic.volatility / Math.sqrt(2 * WEEKS));
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(2);
  });

  test("become a dated scenario on the last curve, whose par swap is the quoted one", () => {
    const document = parse(fit.scenario);
    expect(document.swap.notional).toBe("100m");
    expect(document).toMatchObject({
      asOf: dates.at(-1),
      model: fit.model,
      hedge: { aim: "offset" },
    });
    const { swaps } = scenarioOf(
      { "collateral.currency": "domestic", "swap.paymentLag": 2 },
      document,
    );
    expect(swaps[0].fixedRate).toBeCloseTo(
      domesticCurves.days.at(-1).quotes[TENORS.indexOf("5Y")].rate,
      12,
    );
  });
});

test("a currency with no curves keeps its estimate, and nothing after --to counts", () => {
  const to = dates[30];
  const fit = calibrate({ ...fixings, domesticCurves, factors: 1, to });
  expect(fit.model.foreign).toMatchObject(calibrate({ ...fixings, to }).model.foreign);
  expect(fit.model.factors).toBeUndefined();
  const shorter = { days: domesticCurves.days.slice(0, 31) };
  expect(calibrate({ ...fixings, domesticCurves: shorter, factors: 1 })).toEqual(fit);
});

const withTenors = (count) => ({
  days: domesticCurves.days
    .slice(0, 20)
    .map(({ date, quotes }) => ({ date, quotes: quotes.slice(0, count) })),
});

test.each([
  ["needs --domestic-curves", { factors: 2 }],
  ["from 1 to 5", { domesticCurves, factors: 2.5 }],
  [
    "share 5 weeks",
    { domesticCurves: { days: domesticCurves.days.filter((_, week) => week < 6 || week === 30) } },
  ],
  ["too few for --factors 3", { domesticCurves: withTenors(2) }],
  [
    "has quotes in EUR, but the fixings beside it are in USD",
    { domesticCurves: { ...foreignCurves, currency: "EUR" } },
  ],
  ["keep one", { domesticCurves, domesticFutures: { quotes: [] } }],
])("is refused with: %s", async (message, input) => {
  expect(await refusal(() => calibrate({ ...fixings, ...input }))).toContain(message);
});
