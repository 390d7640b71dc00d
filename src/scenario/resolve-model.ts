// From the keys of `model` and `hedge.model` to the true model and the hedger's.
import { dayNumber } from "../calendar/dates.js";
import { scaleCurve } from "../model/curve.js";
import { ECONOMIES, type Economy, type Model, perEconomy } from "../model/model.js";
import { correlationProblems } from "./correlations.js";
import { conventionsIn } from "./dated/dated-market.js";
import { resolveCurve } from "./dated/resolve-curve.js";
import { furtherFactors } from "./factor-schema.js";
import { type Remarks, unknownKey } from "./findings.js";
import { override } from "./keys.js";
import { correlationProblem, currencyOf, type ModelSettings } from "./model-schema.js";
import type { Settings } from "./schema.js";

/** A rate that has a `curve` stays at zero here. */
function withoutCurves(settings: ModelSettings): Model {
  const rates = perEconomy((economy) => {
    const {
      drift,
      longRunMean = 0,
      initialRate = 0,
      meanReversion,
      volatility,
    } = settings[economy];
    return {
      currency: currencyOf(settings, economy),
      initialRate,
      meanReversion,
      drift: drift ?? scaleCurve(longRunMean, meanReversion),
      volatility,
    };
  });
  const { spot, volatility, basis = 0 } = settings.fx;
  const { correlation, factors } = settings;
  return {
    ...rates,
    fx: { spot, volatility, basis },
    correlation,
    factors: furtherFactors(factors),
  };
}

/** The quotes' convexity is the model's own, so each model has its own curves. */
function withCurves(
  model: Model,
  { asOf, model: settings }: Pick<Settings, "asOf" | "model">,
  keyOf: (economy: Economy) => string,
  remarks: Remarks,
): Model {
  if (asOf === undefined) return model;
  const conventions = conventionsIn(settings);
  const rates = perEconomy((economy) => {
    const { curve, fixings } = settings[economy];
    if (!curve) return model[economy];
    const forwardCurve = resolveCurve(
      { key: `${keyOf(economy)}.${economy}.curve`, curve, fixings },
      { asOf: dayNumber(asOf), conventions: conventions[economy], convexity: { model, economy } },
      remarks,
    );
    return { ...model[economy], initialRate: forwardCurve?.[0]!.value ?? 0, forwardCurve };
  });
  return { ...model, ...rates };
}

export function resolveModel(settings: Settings, remarks: Remarks): Model {
  const model = withoutCurves(settings.model);
  remarks.problems.push(...correlationProblems(model, "model"));
  return withCurves(model, settings, () => "model", remarks);
}

/** The hedger's model has the true one's factors, but may be wrong about how they move. */
export function resolveBelief(settings: Settings, truth: Model, remarks: Remarks): Model {
  const { asOf, model } = settings;
  const { problems } = remarks;
  const belief = settings.hedge.model;
  if (!belief) return truth;
  const names = truth.factors.map(({ name }) => name);
  const beliefs = Object.entries(belief.factors ?? {});
  for (const [name] of beliefs.filter(([name]) => !names.includes(name))) {
    const message = names.length > 0 ? unknownKey(name, names) : "is not among model.factors";
    problems.push({ key: `hedge.model.factors.${name}`, message });
  }
  if (problems.length > 0) return truth;
  // A believed correlation replaces the true one, on whichever side that was written.
  const mirrored = beliefs.flatMap(([name, { correlation = {} }]) =>
    Object.entries(correlation)
      .filter(([other]) => names.includes(other))
      .map(([other, value]) => [`factors.${other}.correlation.${name}`, value] as const),
  );
  const withMirrored = override(model, [], Object.fromEntries(mirrored));
  const keys = override(withMirrored, [], belief) as ModelSettings;
  for (const economy of ECONOMIES) {
    const { curve, initialRate, drift, longRunMean } = keys[economy];
    if (curve || (initialRate !== undefined && (drift ?? longRunMean) !== undefined)) continue;
    const message = "replaces the model's curve, so it needs initialRate, and drift or longRunMean";
    problems.push({ key: `hedge.model.${economy}`, message });
  }
  const believed = withoutCurves(keys);
  const impossible = correlationProblem(believed.correlation);
  if (impossible) problems.push({ key: "hedge.model.correlation", message: impossible });
  else problems.push(...correlationProblems(believed, "hedge.model"));
  return withCurves(
    believed,
    { asOf, model: keys },
    (economy) => (belief[economy]?.curve ? "hedge.model" : "model"),
    remarks,
  );
}
