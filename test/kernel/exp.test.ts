import { describe, expect, it } from "vitest";
import { FULL_RANGE, seriesDegree } from "../../src/compiler/series/precision.js";
import { ONE, Tape, ZERO } from "../../src/compiler/tape/tape.js";
import { kernel } from "../support/scenarios.js";

/** exp and expm1 of up to 512 arguments, through the two operations that use them. */
function evaluate(xs, degree) {
  const tape = new Tape();
  const x = tape.allocate();
  const [exp, expm1, quote] = [NaN, NaN, 1].map((sentinel) => tape.constant(sentinel));
  const prepared = tape.length;
  tape.exponential(exp, ONE, x, degree);
  const rows = { gain: expm1, earlierGain: ZERO, quote, discount: ONE };
  tape.settle(
    rows,
    {
      shocks: [
        [x, 1],
        [ZERO, 0],
      ],
      drift: 0,
    },
    degree,
  );
  kernel.start([], 0, xs.length);
  kernel.play(tape, 0, prepared);
  kernel.row(x, xs.length).set(xs);
  kernel.play(tape, prepared);
  return { exp: [...kernel.row(exp, xs.length)], expm1: [...kernel.row(expm1, xs.length)] };
}

/** The largest relative errors against Math, itself within one ulp, in units of 2⁻⁵². */
function worstErrors(argumentAt, degree, batches = 1) {
  const worst = { exp: 0, expm1: 0 };
  for (let batch = 0; batch < batches; batch++) {
    const xs = Array.from({ length: 512 }, (_, lane) =>
      argumentAt((512 * batch + lane + 0.5) / (512 * batches)),
    );
    for (const [name, values] of Object.entries(evaluate(xs, degree))) {
      values.forEach((value, lane) => {
        const expected = Math[name](xs[lane]);
        const error =
          Math.abs(value - expected) /
          Math.max(Math.abs(expected) * Number.EPSILON, Number.MIN_VALUE);
        worst[name] = Math.max(worst[name], error);
      });
    }
  }
  return worst;
}

describe("the vector exp and expm1", () => {
  it.each([
    ["from underflow to overflow", (u) => -750 + 1459.7 * u],
    ["where the reduction begins", (u) => 6 * u - 3],
    ["for tiny positive arguments", (u) => 10 ** (-300 * u)],
    ["for tiny negative arguments", (u) => -(10 ** (-300 * u))],
  ])("are within 2 and 4 ulp %s", (_, argumentAt) => {
    const worst = worstErrors(argumentAt, FULL_RANGE, 200);
    expect(worst.exp).toBeLessThanOrEqual(2);
    expect(worst.expm1).toBeLessThanOrEqual(4);
  });

  it("overflow, underflow and pass NaN on", () => {
    const { exp, expm1 } = evaluate([0, 709.79, 1e300, -746, -1e300, NaN], FULL_RANGE);
    expect(exp).toEqual([1, Infinity, Infinity, 0, 0, NaN]);
    expect(expm1.map((value) => Number(value.toPrecision(15)))).toEqual([
      0,
      Infinity,
      Infinity,
      -1,
      -1,
      NaN,
    ]);
  });

  it("keep full precision with the shortest series chosen for any reach", () => {
    const degrees = new Set();
    for (let reach = 1e-10; reach < 3; reach *= 1.3) {
      degrees.add(seriesDegree(reach));
      expect(worstErrors((u) => reach * (2 * u - 1), seriesDegree(reach)).exp).toBeLessThanOrEqual(
        3,
      );
      const forExpm1 = seriesDegree(reach, reach * Number.EPSILON);
      expect(worstErrors((u) => reach * (2 * u - 1), forExpm1).expm1).toBeLessThanOrEqual(4);
    }
    expect(degrees.size).toBe(14);
  });
});
