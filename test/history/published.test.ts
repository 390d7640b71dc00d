import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { parse } from "yaml";
import { calibrate } from "../../src/calibration/calibrate.js";
import { readQuoteHistory } from "../../src/readers/curves/read-quote-history.js";
import { replay } from "../../src/runner/replay.js";
import { PUBLISHED, readFile, skipWithoutPublishedFiles } from "./support.js";

const QUOTES = process.env.HEDGELAB_QUOTES ?? join(PUBLISHED, "../quotes");
const SHIPPED = parse(readFileSync("scenarios/usd-eur.yaml", "utf8"));

beforeEach((context) => skipWithoutPublishedFiles(context));

const cache = new Map();
const once = (file, read) => cache.get(file) ?? cache.set(file, read()).get(file);
const published = (file) =>
  once(file, () => readFile(PUBLISHED, file, { currencies: ["USD", "EUR"] }));

function traded(file, { skip }) {
  skip(!existsSync(QUOTES), "needs the traded prices: set HEDGELAB_QUOTES to their folder");
  return once(file, () => readQuoteHistory(readFileSync(join(QUOTES, file))));
}

async function calibrated(options) {
  const [domestic, foreign, fx] = await Promise.all(
    ["nyfed_sofr.csv", "ecb_portal_estr.csv", "ecb_eurofxref-hist.csv"].map(published),
  );
  return calibrate({ domestic, foreign, fx, ...options });
}

test.each([
  ["2019-10-01", 0.1],
  ["2024-10-01", 3],
])("SOFR from %s reverts at about %d, with a warning", async (from, about) => {
  const { model, warnings } = await calibrated({ from });
  expect(Math.abs(model.domestic.meanReversion / about - 1)).toBeLessThan(0.25);
  expect(warnings.join("\n")).toMatch(
    /SOFR: mean reversion is poorly determined.*SOFR: it moves in jumps/s,
  );
});

test("scenarios/usd-eur.yaml is what the files give", async (context) => {
  const daily = await calibrated({});
  expect(daily.sharedDates).toBe(1612);
  expect(SHIPPED.model).toMatchObject({
    domestic: { initialRate: daily.model.domestic.initialRate },
    foreign: daily.model.foreign,
    fx: daily.model.fx,
  });
  const domesticCurves = await traded("sofr_ois_history.xlsx", context);
  const { model } = await calibrated({ domesticCurves, from: "2022-01-01", to: "2024-03-15" });
  const { meanReversion, volatility } = model.domestic;
  expect(SHIPPED.model).toMatchObject({
    domestic: { meanReversion, volatility },
    correlation: model.correlation,
    factors: model.factors,
  });
});

test("a week's hedge at settlements leaves what a first-order calculation gives", async (context) => {
  // That calculation counted from the file's first contract, which is mostly the second one listed.
  const cases = {
    stack: { "hedge.allocation": "stack", "hedge.contracts": 3 },
    short: { "hedge.listed": 5 },
    full: { "hedge.listed": 13 },
  };
  const { summary } = await replay(
    {
      model: SHIPPED.model,
      swap: { maturity: 3, paymentsPerYear: 1 },
      collateral: { currency: "domestic" },
      hedge: { futures: "quarterly", rebalance: "weekly" },
      simulation: { horizon: "1W", paths: 2 },
      cases,
    },
    {
      domestic: await published("nyfed_sofr.csv"),
      domesticCurves: await traded("sofr_ois_history.xlsx", context),
      domesticPrices: await traded("sr3_history.csv", context),
      workers: 1,
    },
  );
  const left = summary
    .filter(({ hedge }) => hedge === "Hd")
    .map(({ varianceRatio }) => varianceRatio);
  [0.26, 0.092, 0.016].forEach((expected, at) =>
    expect(Math.abs(left[at] / expected - 1)).toBeLessThan(0.1),
  );
});
