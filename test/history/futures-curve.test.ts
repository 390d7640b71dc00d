import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { calibrate } from "../../src/calibration/calibrate.js";
import { readFuturesQuotes } from "../../src/readers/quotes/futures-quotes.js";
import { bytesOf, daysBetween, refusal, simulatedFiles } from "./support.js";

const files = await simulatedFiles();
const TODAY = "2022-10-07";
const BASIS = { domestic: 365, foreign: 360 };

const table = (rows) => ({ quotes: rows.map(([start, end, price]) => ({ start, end, price })) });
const strip = (prices) => prices.map((price, index) => [index / 4, (index + 1) / 4, price]);

function simpson(f, from, to, intervals = 4000) {
  let sum = f(from) + f(to);
  for (let i = 1; i < intervals; i++)
    sum += (i % 2 ? 4 : 2) * f(from + ((to - from) * i) / intervals);
  return (sum * (to - from)) / intervals / 3;
}

/** E exp ∫r from S to T under the rate's own measure, by quadrature of each past shock's weight. */
function expectedGrowth(model, economy, S, T) {
  const { initialRate, meanReversion: b, volatility, drift } = model[economy];
  const quanto =
    economy === "foreign" ? volatility * model.fx.volatility * model.correlation.foreignFx : 0;
  const weight = (u) => (Math.exp(-b * Math.max(S - u, 0)) - Math.exp(-b * (T - u))) / b;
  const knots = [...new Set([0, S, T, ...drift.map(({ until }) => Math.min(until, T))])].sort(
    (x, y) => x - y,
  );
  let exponent = initialRate * weight(0);
  knots.slice(1).forEach((end, index) => {
    const level = (drift.find(({ until }) => until >= end) ?? drift.at(-1)).value + quanto;
    exponent += simpson(
      (u) => level * weight(u) + (volatility * weight(u)) ** 2 / 2,
      knots[index],
      end,
    );
  });
  return Math.exp(exponent);
}

function modelPrice(model, economy, start, end) {
  if (typeof start === "number") {
    return 100 - (100 * (expectedGrowth(model, economy, start, end) - 1)) / (end - start);
  }
  const past = files[economy].observations.filter(({ date }) => date >= start);
  const accrued = past
    .slice(1)
    .map(
      ({ date }, index) =>
        1 + (past[index].value * daysBetween(past[index].date, date)) / BASIS[economy],
    )
    .reduce((product, factor) => product * factor, 1);
  const [S, T] = [start, end].map((date) => Math.max(daysBetween(TODAY, date) / 365, 0));
  const growth = accrued * expectedGrowth(model, economy, S, T);
  return 100 - (100 * (growth - 1) * BASIS[economy]) / daysBetween(start, end);
}

describe.each([
  ["domestic", 96],
  ["foreign", 100.3],
])("the written scenario reprices %s futures to 1e-10", (economy, level) => {
  test.each([
    ["in a strip", strip([0, -0.2, -0.5, -0.4, 0.1, 0.3, 0.3, 0.2])],
    [
      "with gaps, out of order",
      [
        [3, 3.25, 0.4],
        [0.5, 0.75, -0.1],
        [1, 2, 0.2],
      ],
    ],
    [
      "that overlap",
      [
        [0.1, 0.35, 0],
        [0.2, 0.45, -0.05],
        [0.35, 0.6, -0.1],
      ],
    ],
    [
      "by dates, the first running",
      [
        ["2022-09-21", "2022-12-21", 0],
        ["2022-12-21", "2023-03-15", -0.3],
      ],
    ],
  ])("%s", (_, rows) => {
    const futures = table(rows.map(([start, end, offset]) => [start, end, level + offset]));
    const { scenario, standardErrors, to } = calibrate({
      ...files,
      [`${economy}Futures`]: futures,
    });
    expect(to).toBe(TODAY);
    expect(standardErrors[economy].drift).toBeNull();
    const { model } = parse(scenario);
    for (const { start, end, price } of futures.quotes) {
      expect(Math.abs(modelPrice(model, economy, start, end) - price)).toBeLessThan(1e-10);
    }
  });
});

test("a kink at the front dies out, and the curve stays level after the last contract", () => {
  const { model } = calibrate({
    ...files,
    domesticFutures: table(strip([95.5, ...Array(11).fill(96)])),
  });
  for (const start of [2, 2.1, 2.2, 2.9, 3.5, 10]) {
    const week = expectedGrowth(model, "domestic", start, start + 0.02);
    expect(Math.log(week) / 0.02).toBeCloseTo(4 * Math.log(1.01), 5);
  }
});

test.each([
  ["wild", 93],
  ["steep", 100 * (1 - calibrate(files).model.domestic.initialRate - 0.002)],
])("quotes that force a %s curve get a warning", (_, price) => {
  const domesticFutures = table([
    [0, 0.01, price],
    [0.01, 0.5, 96],
  ]);
  expect(calibrate({ ...files, domesticFutures }).warnings.at(-1)).toContain("check the quotes");
});

test.each([
  [[[0, 0.25, 3.9]], "100 minus the rate"],
  [[[0.5, 0.25, 96]], "must end after it starts"],
  [[[-0.1, 0.25, 96]], "give it by dates"],
  [[["2022-06-15", "2022-09-21", 96]], "has expired by 2022-10-07"],
  [[["2021-12-15", "2022-12-21", 96]], "2021-12-15 is needed"],
  [[["2022-12-21", 1, 96]], "mixes a date with years"],
  [
    [
      [0, 1, 96],
      [0, 1, 95],
    ],
    "keep one",
  ],
  [
    [
      [0, 1, 96],
      [1, 2, 96],
      [0, 2, 95],
    ],
    "no drift reprices",
  ],
  [[], "has no quotes"],
])("%j is refused", async (rows, message) => {
  expect(await refusal(() => calibrate({ ...files, domesticFutures: table(rows) }))).toContain(
    message,
  );
});

test("a typing error is blamed on its own line", async () => {
  const text = "start,end,price\n0.2,0.45,99.38\n0.45,0.7,69.45\n0.7,0.95,99.55";
  const domesticFutures = await readFuturesQuotes(bytesOf(text), { source: "q.csv" });
  expect(calibrate({ ...files, domesticFutures }).warnings.at(-1)).toMatch(
    /^q.csv:3: .*check the quotes/,
  );
});
