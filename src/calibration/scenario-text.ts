import { counted } from "../base/format.js";
import { oneLine } from "../base/text.js";
import { DAYS_PER_YEAR } from "../calendar/dates.js";
import type { History, SeriesHistory } from "../history/align-history.js";
import { yearsOf } from "../history/quote-terms.js";
import type { Curve } from "../model/curve.js";
import { ECONOMIES, type Economy, type PerEconomy } from "../model/model.js";
import type { DayQuote } from "../readers/curves/quote-history.js";
import type { FuturesQuotes } from "../readers/quotes/futures-quotes.js";
import type { DatedFit } from "./calibration.js";
import type { CurveFit } from "./estimate-factors.js";

type Written = DatedFit;
type Futures = PerEconomy<FuturesQuotes | undefined>;

const REAL_WORLD =
  "These are real-world estimates, not market prices: they hold no risk premium. " +
  "± is one standard error, robust to fat tails but not to a change of policy regime.";
const DAILY_CORRELATIONS =
  "The exchange rate and the two overnight rates are fixed at different hours of the day, " +
  "which pulls their daily correlations towards zero.";
const FIXINGS_PER_LINE = 4;
const LONGEST_EXAMPLE = 5;

/** A calibrated model as a scenario file that says where each number came from. */
export function scenarioText(fit: Written, history: History, futures: Futures): string {
  const { model, standardErrors, curves } = fit;
  const pair = `${model.domestic.currency} per ${model.foreign.currency}`;
  const inverted = history.fx.quote === "foreign-per-domestic" ? ", inverted" : "";
  const paragraphs = [
    `Calibrated by hedgelab to the ${curves ? "curves and " : ""}fixings from ${fit.from} to ${fit.to}, which is time 0. ` +
      `A year is ${DAYS_PER_YEAR} days; ${curves ? "daily " : ""}shocks were fitted on the ${fit.clock} clock.`,
    REAL_WORLD,
    ...(curves ? [] : [DAILY_CORRELATIONS]),
    ...fit.warnings.map((warning) => `Warning: ${warning}.`),
  ];
  return [
    ...paragraphs.flatMap((text) => ["#", ...comment(text)]).slice(1),
    "version: 1",
    ...(curves ? [`asOf: ${fit.to}`] : []),
    "model:",
    ...ECONOMIES.flatMap((economy) => rateLines(economy, fit, history, futures)),
    ...comment(`${origin(history.fx)}${inverted}`, "  "),
    "  fx:",
    `    spot: ${model.fx.spot} # ${oneLine(pair)}`,
    estimateLine("volatility", model.fx.volatility, standardErrors.fx.volatility),
    "    basis: 0 # fixings do not show it",
    curves
      ? "  # Of weekly changes"
      : `  # On the ${fit.sharedDates} dates that the three series share`,
    "  correlation:",
    ...estimateLines({ ...model.correlation }, { ...standardErrors.correlation }),
    ...factorLines(fit),
    tradeText(fit),
  ].join("\n");
}

function rateLines(economy: Economy, fit: Written, history: History, futures: Futures): string[] {
  const { currency, initialRate, meanReversion, drift, volatility, curve, fixings } =
    fit.model[economy];
  const errors = fit.standardErrors[economy];
  const rate = history[economy];
  const fixing = Number((100 * rate.fixingOn(fit.to)).toPrecision(8));
  const curveFit = fit.curves?.[economy];
  return [
    ...comment(curveFit ? curveOrigin(curveFit) : origin(rate), "  "),
    `  ${economy}:`,
    `    currency: ${/^[A-Z]{3}$/.test(currency) ? currency : JSON.stringify(currency)}`,
    ...(curve
      ? []
      : [`    initialRate: ${initialRate} # ${fixing}% ${rate.dayCount} as a continuous rate`]),
    estimateLine("meanReversion", meanReversion, errors.meanReversion),
    ...(drift === undefined
      ? []
      : driftLines(drift, meanReversion, errors.drift, futures[economy])),
    estimateLine("volatility", volatility, errors.volatility),
    ...(curve ? ["    curve:", ...curve.map(quoteLine)] : []),
    ...(fixings ? fixingLines(fixings) : []),
  ];
}

function driftLines(
  drift: Curve,
  meanReversion: number,
  stdErr: number | null,
  futures?: FuturesQuotes,
): string[] {
  if (typeof drift === "number") {
    const alternative =
      meanReversion > 0
        ? `; or longRunMean: ${Number((drift / meanReversion).toPrecision(6))}`
        : "";
    return [estimateLine("drift", drift, stdErr!) + alternative];
  }
  const note =
    `Reprices ${counted(futures!.quotes.length, "futures quote")}${fromFile(futures!.source)} while the other ` +
    "parameters stay as they are. The last piece holds the expected rate level.";
  return [
    ...comment(note, "    "),
    "    drift:",
    ...drift.map(({ until, value }) => `      - { until: ${until}, value: ${value} }`),
  ];
}

function quoteLine(quote: DayQuote): string {
  return "tenor" in quote
    ? `      - { tenor: ${quote.tenor}, rate: ${quote.rate} }`
    : `      - { contract: ${quote.contract}, price: ${quote.price} }`;
}

function fixingLines(fixings: Readonly<Record<string, number>>): string[] {
  const entries = Object.entries(fixings).map(([date, value]) => `${date}: ${value},`);
  const lines = entries.flatMap((_, at) =>
    at % FIXINGS_PER_LINE === 0
      ? `      ${entries.slice(at, at + FIXINGS_PER_LINE).join(" ")}`
      : [],
  );
  return [
    "    # For the futures contract that is running. A seasoned swap needs more: name their file here.",
    "    fixings: {",
    ...lines,
    "    }",
  ];
}

function factorLines({ model, standardErrors }: Written): string[] {
  const lines = Object.entries(model.factors ?? {}).flatMap(([name, factor]) => {
    const errors = standardErrors.factors![name]!;
    return [
      `  ${name}:`,
      `    moves: ${factor.moves}`,
      estimateLine("meanReversion", factor.meanReversion, errors.meanReversion),
      estimateLine("volatility", factor.volatility, errors.volatility),
      "    correlation:",
      ...estimateLines(factor.correlation, errors.correlation).map((line) => `  ${line}`),
    ];
  });
  return lines.length > 0 ? ["factors:", ...lines].map((line) => `  ${line}`) : [];
}

/** On curves, the example is hedged with listed futures, and needs no curve that is not there. */
function tradeText({ model, curves, to }: Written): string {
  const reaches = ECONOMIES.flatMap((economy) => {
    const { curve } = model[economy];
    return curve ? Math.max(...curve.map((quote) => yearsOf(quote, to))) : [];
  });
  const years = Math.max(1, Math.floor(Math.min(LONGEST_EXAMPLE, ...reaches)));
  const swap = curves
    ? [`maturity: ${years}Y`, "paymentsPerYear: 1"]
    : ["start: 0", `maturity: ${years}`, "paymentsPerYear: 2"];
  return `
# Nothing below is estimated: put in your own trade and collateral terms.
swap:
  ${swap.join("\n  ")}
  fixedRate: par
  notional: ${curves ? "100m" : 1}
collateral:
  currency: ${curves && !curves.foreign ? "domestic" : "foreign"}
  convention: foreign-rate # or fx-swapped, which counts the FX carry
  beta: 1
  spread: 0
hedge:
  aim: offset # the P&L of whoever holds the swap and hedges it${curves ? "\n  futures: quarterly" : ""}
  rebalance: [daily, weekly, monthly]
simulation:
  paths: ${curves ? 20_000 : 100_000}
  stepsPerYear: 252
  seed: 1
`;
}

function estimateLine(key: string, value: number, stdErr: number): string {
  return `    ${key}: ${value} # ± ${Number(stdErr.toPrecision(2))}`;
}

function estimateLines(
  values: Readonly<Record<string, number>>,
  stdErrs: Readonly<Record<string, number>>,
): string[] {
  return Object.entries(values).map(([key, value]) => estimateLine(key, value, stdErrs[key]!));
}

function origin({ series, source, dates }: SeriesHistory): string {
  return `${series}: ${dates.length} fixings${fromFile(source)}`;
}

function curveOrigin({ source, from, to, weeks, explained }: CurveFit): string {
  return (
    `${weeks} weeks of curves${fromFile(source)}, ${from} to ${to}. The factors explain ` +
    `${(100 * explained).toFixed(1)}% of the variance of the forward rates. This is the slowest of them.`
  );
}

function fromFile(source: string | undefined): string {
  return source ? ` from ${source.split(/[\\/]/).at(-1)}` : "";
}

/** Text as comment lines of up to 100 columns, whatever characters it holds. */
function comment(text: string, indent = ""): string[] {
  const lines = oneLine(text).match(/\S.{0,92}(?= |$)|\S+/gu) ?? [];
  return lines.map((line) => `${indent}# ${line}`);
}
