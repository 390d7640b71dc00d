// Writes one random step: each factor and its shock, each rate's integral and its shock, and the
// growth of each log(discount).
import { ECONOMIES, MOVES } from "../../model/model.js";
import type { OnNormals, StepLaw } from "../../model/step-law.js";
import { type Row, type Scaled, STEP_ROWS } from "../tape/tape.js";
import type { MarketRows } from "./market-rows.js";

const PAPERS_NORMALS = 5;

export function drawnStep(market: MarketRows): () => void {
  const further = market.pricer.dynamics.factors.slice(ECONOMIES.length);
  if (further.every(({ volatility }) => volatility === 0)) return () => papersStep(market);
  const leftOver: Row[] = [];
  return () => anyStep(market, leftOver);
}

/** With no further factors, the kernel has one operation for the whole step. */
function papersStep({ tape, step, law, rows, pricer, economies }: MarketRows): void {
  const domestic = pricer.dynamics.factors[0]!;
  const foreign = pricer.dynamics.factors[1]!;
  const d = law.factors[0]!;
  const f = law.factors[1]!;
  // prettier-ignore
  tape.advance(step, economies.includes("foreign"), [
    pricer.discounting.foreign,
    rows.domestic.drift, domestic.meanReversion, law.duration[0]!, d.onNoise,
    rows.foreign.drift - rows.domestic.drift, foreign.meanReversion, law.duration[1]!, f.onNoise,
    d.noise[0]!, d.residual[1]!,
    f.noise[0]!, f.noise[2]!, f.residual[1]!, f.residual[3]!,
    law.fx[0]!, law.fx[2]!, law.fx[4]!,
  ]);
}

/** η = onNoise·s + r. */
function integralShockOf({ factors }: StepLaw, index: number): number[] {
  const { noise, residual, onNoise } = factors[index]!;
  return noise.map((loading, normal) => onNoise * loading + residual[normal]!);
}

/** Every shock is a combination of rows of normals. A draw's `leftOver` ones serve the next step. */
function anyStep(market: MarketRows, leftOver: Row[]): void {
  const { tape, law, rows, factors, pricer } = market;
  const further = law.fx.length - PAPERS_NORMALS;
  while (leftOver.length < further) leftOver.push(...tape.normals(true));
  const normals = [...tape.normals(false), ...leftOver.splice(0, further)];
  const termsOf = (loadings: OnNormals): Scaled[] =>
    loadings.map((loading, at): Scaled => [normals[at]!, loading]).filter(([, k]) => k !== 0);

  const shockOf = new Map(MOVES.map((moves) => [moves, normals.map(() => 0)]));
  for (const { index, moves, value, earlierValue, shock } of factors) {
    const { meanReversion } = pricer.dynamics.factors[index]!;
    const integralShock = integralShockOf(law, index);
    integralShock.forEach((loading, at) => (shockOf.get(moves)![at]! += loading));
    const { noise } = law.factors[index]!;
    tape.combine(shock, 0, termsOf(noise.map((s, at) => s - meanReversion * integralShock[at]!)));
    tape.combine(value, 0, [
      [earlierValue, law.decay[index]!],
      [shock, 1],
    ]);
  }
  for (const moves of new Set(factors.map((factor) => factor.moves))) {
    tape.combine(market.integralShock[moves], 0, termsOf(shockOf.get(moves)!));
  }
  for (const economy of market.economies) {
    const { integral, drift, weights } = rows[economy];
    const own = { domestic: 0, foreign: 0, basis: 0, [economy]: 1 };
    tape.combine(integral, 0, [...market.stepIntegral(own), [integral, 1]]);
    const fx = economy === "foreign" ? termsOf(law.fx) : [];
    tape.combine(STEP_ROWS[economy].growth, drift, [...market.stepIntegral(weights), ...fx]);
  }
  for (const row of normals) tape.release(row);
}
