import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { calibrate } from "../../src/calibration/calibrate.js";
import scipy from "../fixtures/fixings/estimates.json" with { type: "json" };
import { addDays, isWeekday, refusal, simulatedFiles } from "./support.js";

const TRUTH = {
  domestic: { meanReversion: 20, drift: 0.6, volatility: 0.012 },
  foreign: { meanReversion: 12, drift: -0.06, volatility: 0.008 },
  fx: { volatility: 0.08 },
  correlation: { domesticForeign: 0.5, domesticFx: -0.3, foreignFx: 0.2 },
};
const pathsOf = (tree) =>
  Object.entries(tree).flatMap(([part, keys]) => Object.keys(keys).map((key) => [part, key]));

/** Textbook daily steps. Each series has its own holidays, and the foreign rate a month's gap. */
function simulate(seed, days, clock, truth = TRUTH) {
  const random = seedrandom(String(seed));
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const { domesticForeign: a, domesticFx: b, foreignFx: c } = truth.correlation;
  const loading = (c - a * b) / Math.sqrt(1 - a * a);
  const advance = (rate, { meanReversion: k, drift, volatility }, dt, shock) =>
    drift / k +
    (rate - drift / k) * Math.exp(-k * dt) +
    volatility * Math.sqrt((1 - Math.exp(-2 * k * dt)) / (2 * k)) * shock;

  const [dollar, pound, poundsPerDollar] = [[], [], []];
  let [rd, rf, logSpot] = [0.03, -0.005, 0.25];
  for (let day = 0; day < days; day++) {
    const date = addDays("2001-01-01", day);
    const dt = clock === "calendar" ? 1 / 365 : isWeekday(date) ? 7 / 5 / 365 : 0;
    const [x, y, z] = [normal(), normal(), normal()];
    const fxShock = b * x + loading * y + Math.sqrt(1 - b * b - loading * loading) * z;
    logSpot += (rd - rf) / 365 + truth.fx.volatility * Math.sqrt(dt) * fxShock;
    rd = advance(rd, truth.domestic, dt, x);
    rf = advance(rf, truth.foreign, dt, a * x + Math.sqrt(1 - a * a) * y);
    const publish = (list, value) =>
      isWeekday(date) && random() > 0.04 && list.push({ date, value });
    publish(dollar, 360 * Math.expm1(rd / 365));
    if (day < 100 || day > 130) publish(pound, 365 * Math.expm1(rf / 365));
    publish(poundsPerDollar, Math.exp(-logSpot));
  }
  const pair = { base: "USD", quote: "GBP" };
  return {
    domestic: { series: "dollar", kind: "rate", currency: "USD", observations: dollar },
    foreign: { series: "pound", kind: "rate", currency: "GBP", observations: pound },
    fx: { series: "USDGBP", kind: "fx", pair, observations: poundsPerDollar },
  };
}

const errorsInStdErrs = ({ model, standardErrors }) =>
  pathsOf(TRUTH).map(
    ([part, key]) => (model[part][key] - TRUTH[part][key]) / standardErrors[part][key],
  );

test("estimates and standard errors agree with scipy's", async () => {
  const { model, standardErrors } = calibrate({ ...(await simulatedFiles()), clock: "calendar" });
  for (const [part, key] of pathsOf(scipy)) {
    const { value, stdErr } = scipy[part][key];
    // The model is rounded to six digits.
    expect(Math.abs(model[part][key] / value - 1), `${part}.${key}`).toBeLessThan(1e-5);
    if (stdErr) expect(Math.abs(standardErrors[part][key] / stdErr - 1)).toBeLessThan(1e-5);
  }
});

describe("simulated series", () => {
  test.each(["calendar", "weekdays"])("25 years on the %s clock give it and the truth", (clock) => {
    const input = simulate(1, 25 * 365, clock);
    expect(input.foreign.observations.filter(({ value }) => value < 0).length).toBeGreaterThan(
      5000,
    );
    const calibration = calibrate(input);
    expect(calibration).toMatchObject({ clock, warnings: [] });
    // Ten Gaussian errors all lie within 3.5 standard errors with probability 99.5%.
    for (const error of errorsInStdErrs(calibration)) expect(Math.abs(error)).toBeLessThan(3.5);
  });

  test("each standard error is the size of the actual errors", () => {
    const samples = 40;
    const errors = Array.from({ length: samples }, (_, seed) =>
      errorsInStdErrs(calibrate({ ...simulate(seed, 4 * 365, "calendar"), clock: "calendar" })),
    );
    pathsOf(TRUTH).forEach((path, index) => {
      const rootMeanSquare = Math.hypot(...errors.map((row) => row[index])) / Math.sqrt(samples);
      expect(Math.abs(rootMeanSquare - 1), path.join(".")).toBeLessThan(
        3.5 / Math.sqrt(2 * samples),
      );
    });
  });

  test("slow mean reversion is reported as poorly determined", () => {
    const domestic = { meanReversion: 0.1, drift: 0.003, volatility: 0.01 };
    const { warnings } = calibrate(simulate(1, 5 * 365, "calendar", { ...TRUTH, domestic }));
    expect(warnings).toContainEqual(expect.stringMatching(/^dollar: mean reversion is poorly/));
  });
});

describe("series that are not Vasicek", () => {
  const input = simulate(1, 400, "weekdays");
  const withDollar = (valueAt) => {
    const observations = input.domestic.observations.map(({ date, value }, index) => ({
      date,
      value: valueAt(index, value),
    }));
    return { ...input, domestic: { ...input.domestic, observations } };
  };

  test("a rate that runs away has no mean reversion", () => {
    const { model, warnings } = calibrate(withDollar((index) => 0.01 * 1.005 ** index));
    expect(model.domestic.meanReversion).toBe(0);
    expect(warnings[0]).toContain("bound of 0");
  });

  test("a rate that flips daily has the fastest", () => {
    const { model, warnings } = calibrate(withDollar((index) => 0.03 + (index % 2) / 1000));
    expect(model.domestic.meanReversion).toBe(1000);
    expect(warnings.join("\n")).toMatch(/bound of 1000.*tend to reverse/s);
  });

  test("policy steps are reported as jumps", () => {
    const { warnings } = calibrate(
      withDollar((index, value) => value / 50 + Math.floor(index / 90) / 400),
    );
    expect(warnings).toContainEqual(expect.stringMatching(/^dollar: it moves in jumps/));
  });

  test("a constant rate, or too few dates, is refused", async () => {
    expect(await refusal(() => calibrate(withDollar(() => 0.03)))).toContain("stays at one value");
    expect(await refusal(() => calibrate({ ...input, to: "2001-01-15" }))).toContain("needs 20");
  });
});

test("the scenario holds the model, and a file's name stays a comment", async () => {
  const files = await simulatedFiles();
  const source = "data/x\nversion: 2\u2028swap: 1\x1b.csv";
  const { scenario, model, to } = calibrate({ ...files, domestic: { ...files.domestic, source } });
  expect(parse(scenario)).toMatchObject({ version: 1, model, swap: { maturity: 5 } });
  expect(scenario).toContain("fixings from x version: 2 swap: 1 .csv\n");
  expect(to).toBe(files.fx.observations.at(-1).date);
  expect(model.fx.spot).toBeCloseTo(1 / files.fx.observations.at(-1).value, 7);
});
