import type { Economy, PerEconomy } from "../model/model.js";
import type { History, SeriesHistory } from "../history/align-history.js";
import { DAYS_PER_YEAR } from "../calendar/dates.js";
import { counted, oneLine } from "../base/text.js";
import type { Calibration } from "./calibration.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";

type Fit = Omit<Calibration, "scenario">;
type Futures = PerEconomy<FuturesQuotes | undefined>;

const CAVEATS = [
  "These are real-world estimates, not market prices: they hold no risk premium. " +
    "± is one standard error, robust to fat tails but not to a change of policy regime.",
  "The exchange rate and the two overnight rates are fixed at different hours of the day, " +
    "which pulls their daily correlations towards zero.",
];

const TRADE = `
# Nothing below is estimated: put in your own trade and collateral terms.
swap:
  start: 0
  maturity: 5
  paymentsPerYear: 2
  fixedRate: par
  notional: 1
collateral:
  currency: foreign
  convention: foreign-rate # or fx-swapped, which counts the FX carry
  beta: 1
  spread: 0
hedge:
  rebalance: [daily, weekly, monthly]
simulation:
  paths: 100000
  stepsPerYear: 252
  seed: 1
`;

/** A calibrated model as a scenario file that says where each number came from. */
export function scenarioText(fit: Fit, history: History, futures: Futures): string {
  const { model, standardErrors } = fit;
  const pair = `${model.domestic.currency} per ${model.foreign.currency}`;
  const inverted = history.fx.quote === "foreign-per-domestic" ? ", inverted" : "";
  const correlations = (["domesticForeign", "domesticFx", "foreignFx"] as const).map((key) =>
    estimateLine(key, model.correlation[key], standardErrors.correlation[key]),
  );
  return [
    ...comment(
      `Calibrated by hedgelab to the fixings from ${fit.from} to ${fit.to}, which is time 0. ` +
        `A year is ${DAYS_PER_YEAR} days; shocks were fitted on the ${fit.clock} clock.`,
    ),
    ...CAVEATS.flatMap((caveat) => ["#", ...comment(caveat)]),
    ...fit.warnings.flatMap((warning) => ["#", ...comment(`Warning: ${warning}.`)]),
    "version: 1",
    "model:",
    ...rateLines("domestic", fit, history, futures),
    ...rateLines("foreign", fit, history, futures),
    ...comment(`${origin(history.fx)}${inverted}`, "  "),
    "  fx:",
    `    spot: ${model.fx.spot} # ${oneLine(pair)}`,
    estimateLine("volatility", model.fx.volatility, standardErrors.fx.volatility),
    "    basis: 0 # fixings do not show it",
    `  # On the ${fit.sharedDates} dates that the three series share`,
    "  correlation:",
    ...correlations,
    TRADE,
  ].join("\n");
}

function rateLines(economy: Economy, fit: Fit, history: History, futures: Futures): string[] {
  const { currency, initialRate, meanReversion, drift, volatility } = fit.model[economy];
  const errors = fit.standardErrors[economy];
  const rate = history[economy];
  const fixing = Number((100 * rate.fixingOn(fit.to)).toPrecision(8));
  const alternative = (value: number): string =>
    meanReversion > 0 ? `; or longRunMean: ${Number((value / meanReversion).toPrecision(6))}` : "";
  const driftLines =
    typeof drift === "number"
      ? [estimateLine("drift", drift, errors.drift!) + alternative(drift)]
      : [
          ...comment(curveNote(futures[economy]!), "    "),
          "    drift:",
          ...drift.map(({ until, value }) => `      - { until: ${until}, value: ${value} }`),
        ];
  return [
    ...comment(origin(rate), "  "),
    `  ${economy}:`,
    `    currency: ${/^[A-Z]{3}$/.test(currency) ? currency : JSON.stringify(currency)}`,
    `    initialRate: ${initialRate} # ${fixing}% ${rate.dayCount} as a continuous rate`,
    estimateLine("meanReversion", meanReversion, errors.meanReversion),
    ...driftLines,
    estimateLine("volatility", volatility, errors.volatility),
  ];
}

function curveNote({ quotes, source }: FuturesQuotes): string {
  return (
    `Reprices ${counted(quotes.length, "futures quote")}${fromFile(source)} while the other ` +
    "parameters stay as they are. The last piece holds the expected rate level."
  );
}

function estimateLine(key: string, value: number, stdErr: number): string {
  return `    ${key}: ${value} # ± ${Number(stdErr.toPrecision(2))}`;
}

function origin({ series, source, dates }: SeriesHistory): string {
  return `${series}: ${dates.length} fixings${fromFile(source)}`;
}

function fromFile(source: string | undefined): string {
  return source ? ` from ${source.split(/[\\/]/).at(-1)}` : "";
}

/** Text as comment lines of up to 100 columns, whatever characters it holds. */
function comment(text: string, indent = ""): string[] {
  const lines = oneLine(text).match(/\S.{0,92}(?= |$)|\S+/gu) ?? [];
  return lines.map((line) => `${indent}# ${line}`);
}
