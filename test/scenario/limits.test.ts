import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { parseScenarioFile, parseText } from "../../src/scenario/parse-file.js";
import { countPeriods } from "../../src/scenario/periods.js";
import { readStudy } from "../../src/scenario/study.js";
import { likeliestFaultsFirst, readGrid } from "../../src/scenario/variants.js";
import { BASELINE } from "../support/scenarios.js";

const MODEL = stringify({ model: BASELINE.model });
const PAST = Array.from({ length: 420 }, (_, day) => new Date(Date.UTC(2025, 3, 1 + day)));
const fixings = Object.fromEntries(PAST.map((date) => [date.toISOString().slice(0, 10), 0.04]));
const FIXED = { ...BASELINE.model, domestic: { ...BASELINE.model.domestic, fixings } };
const read = (text) => readStudy(parseScenarioFile(Buffer.from(MODEL + text), "s.yaml", "s"));
const counted = ({ cases = {}, sweep = {}, ...base }) =>
  countPeriods(base, readGrid(cases, sweep, []));
const aliased = (swap, times) => `swaps: [&s { ${swap} }${", *s".repeat(times - 1)}]`;

describe("what is past a limit is refused without being built", () => {
  const gammas = "swap.gamma: { from: 0, to: 1, count: 1000 }";
  it.each([
    [
      "aliased swaps",
      aliased("maturity: 100, paymentsPerYear: 50", 9001),
      /swaps: must give at most 5000000 periods/,
    ],
    [
      "a sweep of 51 · 1000 · 99 periods",
      `swap: { maturity: 25.5 }\nsweep: { ${gammas}, simulation.seed: { from: 1, to: 99, step: 1 } }`,
      /sweep: must give at most 5000000 periods/,
    ],
    [
      "a large sweep whose second half has too many steps",
      `swap: { maturity: 90 }\nsweep: { simulation.stepsPerYear: [12, 2520], ${gammas} }`,
      /stepsPerYear: must give at most 200000 steps/,
    ],
    [
      "aliased swaps with dates",
      `asOf: 2026-04-09\n${aliased("start: 2026-05-01, maturity: 2073-01-01, paymentsPerYear: 12", 9001)}`,
      /swaps: must give at most 5000000 periods/,
    ],
    ["one alias too many", aliased("maturity: 1", 10_001), /aliases that expand more than 10000/],
    [
      "aliases of a long list",
      `a: &a [${"1,".repeat(1000)}]\nb: [${"*a,".repeat(1000)}]`,
      /takes the file past 1000000 values/,
    ],
  ])("%s", (_, text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("but as many aliases as are allowed still run", () => {
    expect(read(aliased("maturity: 0.5", 10_000)).scenarios[0].swaps).toHaveLength(10_000);
  });
});

describe("the count of periods", () => {
  it.each([
    [{ swap: { start: "6M", maturity: "2.2Y", paymentsPerYear: "4" } }, 7],
    [{ swap: { maturity: 0.7, paymentsPerYear: 10 } }, 7],
    [{ swap: { maturity: 9 }, cases: { a: {}, b: { swap: { dates: [0, 1, 3] } } } }, 18 + 2],
    [{ swap: { maturity: 9 }, cases: { a: { swaps: [{ maturity: 1 }, { maturity: 2 }] } } }, 2 + 4],
    [
      {
        swaps: [{ maturity: 1 }, { maturity: 50 }],
        sweep: { "swaps.1.maturity": [1, 3], "collateral.beta": [0, 0.5, 1] },
      },
      3 * (2 + 2 + 2 + 6),
    ],
  ])("of %j is %i, as when it is built", (keys, periods) => {
    const { scenarios } = readStudy({ model: BASELINE.model, ...keys });
    const built = scenarios.flatMap(({ swaps }) => swaps.flatMap(({ dates }) => dates.slice(1)));
    expect([counted(keys), built.length]).toEqual([periods, periods]);
  });

  it("of dated swaps is never too high, and at most two short", () => {
    const day = (min, max) =>
      fc
        .integer({ min, max })
        .map((days) => new Date(Date.UTC(2026, 3, 9 + days)).toISOString().slice(0, 10));
    const swap = fc.record({
      start: fc.oneof(day(-360, 200), fc.constantFrom(undefined, "3M", "2W")),
      maturity: fc.oneof(day(300, 1500), fc.constantFrom(2, "30M", "2Y6M")),
      paymentsPerYear: fc.constantFrom(undefined, 1, 4, 12, 52),
      endOfMonth: fc.boolean(),
    });
    const listed = { dates: ["2026-01-02", "2026-03-02", "2026-09-01", "2027-03-01"] };
    const property = fc.property(day(0, 30), swap, (asOf, each) => {
      const keys = { asOf, swap: { ...each, fixedRate: 0.03 } };
      const [{ dates }] = readStudy({ model: FIXED, ...keys }).scenarios[0].swaps;
      expect([0, 1, 2]).toContain(dates.length - 1 - counted(keys));
    });
    fc.assert(property, { seed: 1, numRuns: 60, examples: [["2026-04-09", listed]] });
  });

  it("does not hide what is wrong with a swap", () => {
    expect(() => read(aliased("maturity: 1e9", 2))).toThrow(/^[^\n]*maturity: must be between/);
  });
});

it("a grid is read corners first, and then whole", () => {
  const grid = readGrid({}, { "swap.gamma": [0, 1, 2], "swap.notional": [1, 2, 3, 4] }, []);
  expect([...likeliestFaultsFirst(grid)]).toEqual([0, 11, 8, 3, 5, 10, 1, 2, 4, 6, 7, 9]);
});

describe("YAML is read as another library reads it", () => {
  const expectSame = (text) => {
    expect(parseText(text, "s").value).toEqual(parse(text, { merge: true, stringKeys: true }));
  };

  it.each([
    "a: [\n  1,\n]\nb:\n  c: {\n    d: 2\n  }",
    "a:\t[1,\t2]\t# aligned",
    "0.50: 1\n010: 2\nnull: 3\n'<<': 4",
    "[0o17, 0x1F, 010, 1_000, +.5, 1., 1e3, -.inf, ~, yes, True, 2026-04-09, !!str 5, '5']",
    "%YAML 1.1\n---\n[yes, 1_000, 010]",
    "a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc: { x: 0, <<: [*a, *b], z: 3 }",
    "---\na: >\n  folded\n  text\n...\n",
  ])("%j", expectSame);

  it("for any value in either style", () => {
    const name = fc.stringMatching(/^[\w :#,'"%&*{[-]{0,6}$/);
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(name, fc.double(), fc.boolean(), fc.constant(null)),
        fc.array(tie("value"), { maxLength: 4 }),
        fc.dictionary(name, tie("value"), { maxKeys: 4 }),
      ),
    }));
    const style = fc.constantFrom("block", "flow");
    const property = fc.property(value, style, (inner, collectionStyle) =>
      expectSame(`top:\n${stringify(inner, { collectionStyle }).replace(/^/gm, "  ")}`),
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

it("each scenario gets the marks of the study's profile, unless they are too many", () => {
  const { scenarios } = read(
    "swap: {}\nsweep: { swap.maturity: [0.5, 0.6] }\noutput.profile: quarterly",
  );
  expect(scenarios.map(({ profile }) => profile)).toEqual([
    [0, 0.25, 0.5],
    [0, 0.25, 0.5, 0.6],
  ]);
  expect(() => read("swap.maturity: 30\noutput.profile: daily")).toThrow(
    /output.profile: must give at most/,
  );
});

it("a study in which only one case is dated keeps a document that gives it again", () => {
  const study = read("swap.maturity: 1\ncases: { undated: {}, dated: { asOf: 2026-04-09 } }");
  expect(study.scenarios.map(({ hedge }) => hedge.futures)).toEqual(["matched", "quarterly"]);
  expect(readStudy(study.document).scenarios).toEqual(study.scenarios);
});
