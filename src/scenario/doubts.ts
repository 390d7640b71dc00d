// What is valid but probably not meant. Each doubt is a warning.
import { dateAt } from "../calendar/dates.js";
import type { Backtest } from "../compiler/backtest.js";
import { type Curve, scaleCurve } from "../model/curve.js";
import { effectiveRate } from "../model/effective-rate.js";
import { ECONOMIES } from "../model/model.js";
import type { Finding } from "./findings.js";
import { valueAt } from "./keys.js";
import { tradesOf } from "./resolve-swaps.js";
import type { Settings } from "./schema.js";

const SUSPICIOUS_RATE = 0.2;
/** In years: how far a book may outlast a curve's quotes before that is worth a warning. */
const MOST_UNQUOTED = 0.5;

export function suspiciousRates({ model, collateral }: Backtest, settings: Settings): Finding[] {
  const rates: [string, Curve][] = [
    ["collateral.spread", collateral.spread],
    ["collateral.fundingSpread", collateral.fundingSpread],
    ["model.fx.basis", model.fx.basis],
  ];
  for (const economy of ECONOMIES) {
    const { initialRate, volatility, drift, meanReversion } = model[economy];
    const { longRunMean, curve, fixings = {} } = settings.model[economy];
    rates.push(
      [`model.${economy}.${curve ? "curve" : "initialRate"}`, initialRate],
      [`model.${economy}.fixings`, Object.values(fixings).reduce((a, b) => Math.max(a, b), 0)],
      [`model.${economy}.volatility`, volatility],
    );
    if (longRunMean !== undefined) rates.push([`model.${economy}.longRunMean`, longRunMean]);
    else rates.push([`model.${economy}.drift`, scaleCurve(drift, 1 / Math.max(meanReversion, 1))]);
  }
  for (const { name, volatility } of model.factors) {
    rates.push([`model.factors.${name}.volatility`, volatility]);
  }
  for (const { key, settings: swap } of tradesOf(settings)) {
    const { fixedRate, fixedRateOffset, spread = 0 } = swap;
    rates.push(
      [`${key}.fixedRate`, fixedRate === "par" ? 0 : fixedRate],
      [`${key}.fixedRateOffset`, fixedRateOffset],
      [`${key}.spread`, spread],
    );
  }
  return rates.flatMap(([key, curve]) => {
    const values = typeof curve === "number" ? [curve] : curve.map(({ value }) => value);
    const large = values.find((value) => Math.abs(value) >= SUSPICIOUS_RATE);
    if (large === undefined) return [];
    return {
      key,
      message: `means a rate of ${Number((large * 100).toPrecision(6))}%; was it meant as percent?`,
    };
  });
}

/** A curve matters as far as the last swap that pays its rate, or is discounted at it. */
export function shortCurves(backtest: Backtest, { asOf }: Settings): Finding[] {
  const discountsAtForeign = effectiveRate(backtest).foreign !== 0;
  return ECONOMIES.flatMap((economy) => {
    const quoted = backtest.model[economy].forwardCurve;
    if (!asOf || typeof quoted !== "object") return [];
    const { until } = quoted.at(-1)!;
    const needed = backtest.swaps
      .filter(({ gamma }) => economy === "domestic" || discountsAtForeign || gamma !== 0)
      .reduce((latest, { dates }) => Math.max(latest, dates.at(-1)!), 0);
    if (needed <= until + MOST_UNQUOTED) return [];
    const message =
      `has quotes up to ${dateAt(asOf, until)}, but the book needs it up to ${dateAt(asOf, needed)}, ` +
      "so the last forward rate stands in for the rest; add longer quotes";
    return { key: `model.${economy}.curve`, message };
  });
}

/** The long-run rate is drift / meanReversion, so changing the one without the other moves it. */
export function movedLongRunMeans({ model, hedge }: Settings, original: unknown): Finding[] {
  return ECONOMIES.flatMap((economy) => {
    const { drift, meanReversion } = model[economy];
    if (drift === undefined || drift === 0) return [];
    const before = (key: string): unknown => valueAt(original, ["model", economy, key]);
    const keepsDrift = JSON.stringify(drift) === JSON.stringify(before("drift"));
    const believed = hedge.model?.[economy] ?? {};
    const believesDrift = (believed.drift ?? believed.longRunMean) === undefined;
    const keys = [
      ...(keepsDrift && meanReversion !== before("meanReversion") ? ["model"] : []),
      ...(believesDrift && (believed.meanReversion ?? meanReversion) !== meanReversion
        ? ["hedge.model"]
        : []),
    ];
    const message =
      "changes while drift stays, which moves the long-run rate, drift / meanReversion; " +
      `to hold that rate, give model.${economy}.longRunMean in place of drift`;
    return keys.map((key) => ({ key: `${key}.${economy}.meanReversion`, message }));
  });
}
