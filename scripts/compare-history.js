// Prints the tables of docs/history.md: factors fitted to earlier curves, against later traded prices.
// Usage: node scripts/compare-history.js FIXINGS_FOLDER QUOTES_FOLDER
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { calibrate, readFixings, readQuoteHistory, replay } from "../dist/index.js";

const FITTED = { from: "2022-01-01", to: "2024-03-15" };
const REPLAYED = { from: "2024-03-18" };
const HEDGES = {
  "stack on the 2nd": { "hedge.allocation": "stack", "hedge.contracts": 2 },
  "stack on the 3rd": { "hedge.allocation": "stack", "hedge.contracts": 3 },
  "strip of 4": { "hedge.listed": 4 },
  "strip of 5": { "hedge.listed": 5 },
  "strip of 13": { "hedge.listed": 13 },
};

const [fixings, quotes] = process.argv.slice(2);
if (!quotes) throw new Error("usage: node scripts/compare-history.js FIXINGS_FOLDER QUOTES_FOLDER");
const series = (file) =>
  readFixings(readFileSync(join(fixings, file)), { currencies: ["USD", "EUR"] });
const history = (file) => readQuoteHistory(readFileSync(join(quotes, file)));
const domestic = await series("nyfed_sofr.csv");
const foreign = await series("ecb_portal_estr.csv");
const fx = await series("ecb_eurofxref-hist.csv");
const domesticCurves = await history("sofr_ois_history.xlsx");
const domesticPrices = await history("sr3_history.csv");

/** The rows of Hd, one for each case, on history and in the model. */
async function replayed({ to, model }, cases, options = { domesticPrices }) {
  const scenario = {
    asOf: to,
    model,
    swap: { maturity: "3Y", paymentsPerYear: 1 },
    collateral: { currency: "domestic" },
    hedge: { aim: "offset", listed: 13, rebalance: "weekly" },
    simulation: { horizon: "1W" },
    cases,
  };
  const results = await replay(scenario, { domestic, domesticCurves, ...REPLAYED, ...options });
  const hedged = (rows) => rows.filter(({ hedge }) => hedge === "Hd");
  return { realised: hedged(results.summary), predicted: hedged(results.simulated) };
}

const percent = (share) => Number((100 * share).toPrecision(2));
const left = (row) => `${percent(row.varianceRatio)}%`;
const leftWithError = (row) =>
  `${percent(row.varianceRatio)} ± ${percent(row.varianceRatioStdErr)}%`;
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const fits = [3, 2, 1].map((factors) =>
  calibrate({ domestic, foreign, fx, domesticCurves, factors, ...FITTED }),
);
for (const maturity of ["3Y", "2Y"]) {
  const cases = Object.fromEntries(
    Object.entries(HEDGES).map(([name, keys]) => [name, { ...keys, "swap.maturity": maturity }]),
  );
  printRow(`${maturity} swap`, ...Object.keys(cases));
  for (const fit of fits) {
    const { realised, predicted } = await replayed(fit, cases);
    if (fit === fits[0])
      printRow(`traded prices, ${realised[0].paths} windows`, ...realised.map(leftWithError));
    printRow(`factors: ${1 + Object.keys(fit.model.factors ?? {}).length}`, ...predicted.map(left));
  }
  console.log();
}

const horizons = { day: 1 / 365, week: "1W", month: "1M" };
const cases = Object.fromEntries(
  Object.entries(horizons).map(([name, horizon]) => [name, { "simulation.horizon": horizon }]),
);
const inBp = ({ stdDevBp }) => `${Number(stdDevBp.toPrecision(2))} bp`;
const [traded, offCurve] = [await replayed(fits[0], cases), await replayed(fits[0], cases, {})];
printRow("standard deviation that the strip of 13 leaves of a 3Y swap", ...Object.keys(cases));
printRow("futures at their settlements", ...traded.realised.map(inBp));
printRow("futures read off the OIS curve", ...offCurve.realised.map(inBp));
printRow("three factors", ...traded.predicted.map(inBp));
const unhedged = ({ stdDevBp, varianceRatio }) =>
  inBp({ stdDevBp: stdDevBp / Math.sqrt(varianceRatio) });
printRow("no futures, on history", ...traded.realised.map(unhedged));
printRow("no futures, three factors", ...traded.predicted.map(unhedged));
