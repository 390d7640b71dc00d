import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { overlapStdErr } from "../../src/studies/overlap.js";

const startsOf = (count) => Array.from({ length: count }, (_, day) => day);

test("the error bar of overlapping sums is the true scatter of their mean", () => {
  const [count, length, trials] = [200, 5, 1000];
  const random = seedrandom("overlap");
  let squares = 0;
  for (let trial = 0; trial < trials; trial++) {
    const days = Array.from({ length: count + length }, () => Math.sqrt(12) * (random() - 0.5));
    const sums = startsOf(count).map((day) =>
      days.slice(day, day + length).reduce((a, b) => a + b),
    );
    squares += overlapStdErr(sums, { starts: startsOf(count), length }) ** 2;
  }
  // Each day has variance 1 and lies in `length` windows. Independence would give a fifth of this.
  expect(squares / trials / (length ** 2 / count)).toBeCloseTo(1, 1);
});

test("there is none from fewer than ten windows' worth of history", () => {
  const of = (count) => overlapStdErr(startsOf(count), { starts: startsOf(count), length: 10 });
  expect(of(90)).toBeNull();
  expect(of(91)).toBeGreaterThan(0);
});
