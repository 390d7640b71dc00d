// Whether the correlations of a model with further factors can all hold.
import { EigenvalueDecomposition } from "ml-matrix";
import { correlationOf } from "../model/dynamics.js";
import type { Model } from "../model/model.js";
import { BUILT_IN } from "./factor-schema.js";
import { type Finding, unknownKey } from "./findings.js";

/** Lets through the singular matrices that rounding leaves just below zero. */
const EIGENVALUE_NOISE = 1e-12;

function isPossible(model: Model, names: readonly string[]): boolean {
  const matrix = names.map((one) => names.map((other) => correlationOf(model, one, other)));
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return Math.min(...realEigenvalues) >= -EIGENVALUE_NOISE;
}

function entryProblems(model: Model, names: readonly string[], root: string): Finding[] {
  return model.factors.flatMap(({ name, correlation }, index) =>
    Object.entries(correlation).flatMap(([other, value]) => {
      const key = `${root}.factors.${name}.correlation.${other}`;
      if (!names.includes(other)) {
        const others = names.filter((each) => each !== name);
        return [{ key, message: unknownKey(other, others) }];
      }
      if (other === name && value !== 1) {
        return [{ key, message: `must be 1, for a factor with itself (got ${value})` }];
      }
      const earlier = model.factors.slice(0, index).find((factor) => factor.name === other);
      const stated = earlier ? correlationOf(model, other, name) : value;
      const message = `must agree with ${other}.correlation.${name}, which is ${stated} (got ${value})`;
      return stated === value ? [] : [{ key, message }];
    }),
  );
}

/** `root` is the model's key. An impossible matrix is blamed on a smallest part that is impossible. */
export function correlationProblems(model: Model, root: string): Finding[] {
  if (model.factors.length === 0) return [];
  const names = [...BUILT_IN, ...model.factors.map(({ name }) => name)];
  const entries = entryProblems(model, names, root);
  if (entries.length > 0 || isPossible(model, names)) return entries;

  const culprits = names.reduceRight((kept, name) => {
    const without = kept.filter((each) => each !== name);
    return isPossible(model, without) ? kept : without;
  }, names);
  const pairs = culprits.flatMap((one, at) =>
    culprits
      .slice(0, at)
      .map((other) => `${one} with ${other} ${correlationOf(model, one, other)}`),
  );
  const last = culprits.at(-1)!;
  const isFactor = model.factors.some(({ name }) => name === last);
  const message =
    `must form a positive semi-definite matrix, and these are impossible together: ` +
    `${pairs.join(", ")} (a pair that is left out is 0)`;
  return [{ key: `${root}${isFactor ? `.factors.${last}` : ""}.correlation`, message }];
}
