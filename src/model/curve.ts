/** One flat piece of a curve. It starts where the piece before it ends, or at 0. */
export interface CurvePiece {
  readonly until: number;
  readonly value: number;
}

/** A constant, or a step function of time whose last value extends for ever. */
export type Curve = number | readonly CurvePiece[];

/** Σ value·weight(start, end) over the flat pieces of the curve within [from, to]. */
export function sumOverPieces(
  curve: Curve,
  from: number,
  to: number,
  weight: (start: number, end: number) => number,
): number {
  if (typeof curve === "number") return curve * weight(from, to);
  let sum = 0;
  let start = from;
  for (let index = 0; index < curve.length && start < to; index++) {
    const { until, value } = curve[index]!;
    const end = index === curve.length - 1 ? to : Math.min(until, to);
    if (end <= start) continue;
    sum += value * weight(start, end);
    start = end;
  }
  return sum;
}

export function integrateCurve(curve: Curve, from: number, to: number): number {
  return sumOverPieces(curve, from, to, (start, end) => end - start);
}

/** The value from `time` on. */
export function curveAt(curve: Curve, time: number): number {
  if (typeof curve === "number") return curve;
  return (curve.find(({ until }) => until > time) ?? curve.at(-1)!).value;
}

export function scaleCurve(curve: Curve, factor: number): Curve {
  if (typeof curve === "number") return curve * factor;
  return curve.map(({ until, value }) => ({ until, value: value * factor }));
}
