import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { parseScenarioFile } from "../../src/scenario/parse-file.js";
import { readStudy } from "../../src/scenario/study.js";
import { BASELINE, both } from "../support/scenarios.js";

const STARTER = readFileSync("scenarios/baseline.yaml", "utf8");
const read = (text) => readStudy(parseScenarioFile(Buffer.from(text), "s.yaml", "s"));
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;

function messageOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  throw new Error("it was accepted");
}

describe("a bad scenario", () => {
  it("gets every problem at once, each with file, line, key, rule and value", () => {
    const edits = [
      [
        "initialRate: 0.0367",
        "initialRate: 3.67",
        "model.domestic.initialRate: must be a decimal below 1 in size: this was probably meant as percent, so write 0.0367 or 3.67% (got 3.67)",
      ],
      [
        "volatility: 0.012",
        "volatility: -0.012",
        "model.domestic.volatility: must not be negative (got -0.012)",
      ],
      ["drift: 0.05799", "drift: .nan", "model.foreign.drift: must be a finite number (got NaN)"],
      [
        "  correlation:",
        "  correlation: ",
        "model.correlation: must form a positive semi-definite matrix, and 0.9, 0.9, -0.9 are impossible together: given the first two, foreignFx must be between 0.62 and 1",
      ],
      ["gamma: 0", "gama: 0", "swap.gama: is not a known key; did you mean gamma?"],
      ["beta: 1", "beta: 1.5", "collateral.beta: must be between 0 and 1 (got 1.5)"],
      [
        "[daily, weekly, monthly]",
        "[weekly]",
        "hedge.rebalance.0: must be a whole number of steps, but weekly (5 of 252 days a year) is 0.2381 steps at stepsPerYear 12; give a number of steps",
      ],
    ];
    const text = edits
      .reduce((sofar, [from, to]) => sofar.replace(from, to), STARTER)
      .replace(/: -?0.25/g, ": 0.9")
      .replace("foreignFx: 0.1", "foreignFx: -0.9")
      .replace("stepsPerYear: 252", "stepsPerYear: 12");
    expect(messageOf(() => read(text)).split("\n")).toEqual(
      edits.map(([, to, message]) => `s.yaml:${lineOf(text, to)}: ${message}`),
    );
  });

  it("points at the case or the sweep value that is wrong, once", () => {
    const text = `${STARTER}cases:\n  a: {}\n  b:\n    collateral:\n      betta: 0\nsweep:\n  swap.maturity:\n    - 1\n    - -2\n`;
    expect(messageOf(() => read(text)).split("\n")).toEqual([
      `s.yaml:${lineOf(text, "betta")}: collateral.betta: is not a known key; did you mean beta?`,
      `s.yaml:${lineOf(text, "- -2")}: swap.maturity: must be between 0 and 100 (got -2)`,
    ]);
  });

  it.each([
    [{ modle: {} }, /^override: modle: is not a known key; did you mean model\?$/],
    [{ "model.domestic.mean_reversion": 1 }, /did you mean meanReversion\?/],
    [{ "swap.colour": 1 }, /the keys here are start, maturity/],
    [{ "sweep.swapp.maturity": [1] }, /did you mean swap\?/],
    [{ "swap.side": "long" }, /must be one of payer, receiver \(got "long"\)/],
    [{ "swap.fixedRate": "3,67%" }, /must have no comma/],
    [{ "swap.maturity": "2Q" }, /end in one of y, /],
    [{ "swap.start": 6 }, /maturity: counts from today and must be after start, 6 \(got 5\)/],
    [{ "swap.dates": [0, 2, 1] }, /dates.2: must be later than the date before/],
    [{ "swap.notional": null }, /notional: must be a number \(got nothing\)/],
    [
      {
        "collateral.spread": [
          { until: 2, value: 0 },
          { until: 1, value: 0 },
        ],
      },
      /spread.1.until: must be later/,
    ],
    [{ "collateral.spread": [{ until: 2 }] }, /spread.0.value: is required/],
    [{ "hedge.rebalance": [2.5] }, /must be a whole number/],
    [{ "swap.maturity": 80, "hedge.rebalance": "never" }, /hedge.futures: overflows.*exp\(239\)/],
    [{ "hedge.listed": 1 }, /listed: must be between 2 and/],
    [{ "hedge.costs.halfSpreadBp": { domestic: 1 } }, /halfSpreadBp.foreign: is required/],
    [
      { "hedge.model.correlation": { domesticForeign: 1, domesticFx: 1 } },
      /hedge.model.correlation: must form/,
    ],
    [{ "simulation.paths": 0 }, /paths: must be between 1 and/],
    [{ "simulation.seed": 1e30 }, /text in quotes/],
    [{ "sweep.swap.maturity": 5 }, /must be a list of values/],
    [{ "sweep.swap.maturity": [1, "12M"] }, /gives the scenario swap.maturity=1 twice/],
    [{ version: 2, novelty: 1 }, /^override: version: is newer than this hedgelab[^\n]*$/],
    [
      { ...both("meanReversion", 0), ...both("volatility", 0.9), "swap.maturity": 100 },
      /model: overflows/,
    ],
  ])("%j", (set, message) => {
    expect(messageOf(() => readStudy(BASELINE, { set }))).toMatch(message);
  });

  it.each([
    ["an empty file", "# nothing\n", /holds no scenario/],
    ["a tab", "model:\n\tfx: 1\n", /s.yaml:2: is indented with a tab/],
    ["a repeated key", `${STARTER}swap: {}\n`, /swap: is given twice, first on line/],
    ["a dotted twin", `${STARTER}swap.maturity: 3\n`, /swap.maturity: is given twice/],
    ["two documents", `${STARTER}---\n${STARTER}`, /second document/],
    [
      "a decimal comma in braces",
      STARTER.replace("  fx:\n", "  fx: { spot: 1,178 }\n  other:\n"),
      /does a number before it have a comma/,
    ],
    [
      "both drifts",
      STARTER.replace("drift: 0.1101", "drift: 0.1\n    longRunMean: 0.03"),
      /longRunMean: cannot stand beside drift/,
    ],
    [
      "dates and a maturity",
      STARTER.replace("start: 0", "dates: [0, 1]"),
      /maturity: cannot stand beside dates/,
    ],
    ["no model", "swap: { maturity: 1 }", /^s.yaml:1: model: is required$/],
  ])("%s", (_, text, message) => {
    expect(messageOf(() => read(text))).toMatch(message);
  });
});

describe("a scenario beyond a limit", () => {
  const laughs = Array.from(
    { length: 12 },
    (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`,
  ).join("\n");
  const hundred = JSON.stringify([...Array(100).keys()]);
  it.each([
    ["size", `#${"x".repeat(5 * 2 ** 20)}`, /over the limit/],
    ["nesting", `a: ${"[".repeat(100_000)}`, /nested more than 20/],
    ["closed nesting", `a: ${"[".repeat(50)}${"]".repeat(50)}`, /nested more than 20/],
    ["aliases", `a0: &a0 [1]\n${laughs}`, /aliases that expand/],
    ["a circular alias", "a: &a [*a]", /nested more than 20/],
    [
      "sweep",
      `${STARTER}sweep: { swap.gamma: ${hundred}, swap.notional: ${hundred}, simulation.seed: ${hundred} }`,
      /at most 100000 scenarios \(got 1000000\)/,
    ],
    ["steps", STARTER.replace("stepsPerYear: 252", "stepsPerYear: 50400"), /at most 200000 steps/],
    [
      "periods",
      STARTER.replace("paymentsPerYear: 2", "paymentsPerYear: 365").replace(
        "maturity: 5",
        "maturity: 30",
      ),
      /at most 5000 periods/,
    ],
    [
      "periods times dates",
      STARTER.replace("paymentsPerYear: 2", "paymentsPerYear: 52").replace(
        "maturity: 5",
        "maturity: 90",
      ),
      /rebalance less often/,
    ],
    ["traces", `${STARTER}output: { tracedPaths: 100000 }`, /tracedPaths: must be at most 529/],
  ])("on %s is refused", (_, text, message) => {
    expect(messageOf(() => read(text))).toMatch(message);
  });
});

describe("a doubtful scenario runs, with a warning", () => {
  it.each([
    [{ "collateral.spread": 0.2 }, /spread: means a rate of 20%/],
    [{ "model.domestic.drift": 11.01 }, /drift: means a rate of 367%/],
    [{ "swap.fixedRate": 0.5 }, /swap.fixedRate: means a rate of 50%/],
    [{ "model.foreign.longRunMean": 0.5 }, /longRunMean: means a rate of 50%/],
    [
      { "sweep.model.domestic.meanReversion": [1, 2, 3] },
      /model.domestic.meanReversion: changes while drift stays/,
    ],
    [
      { "hedge.model.foreign.meanReversion": 1 },
      /hedge.model.foreign.meanReversion: changes while drift stays/,
    ],
    [{ "swap.maturity": 5.3 }, /the last period is a short one/],
  ])("%j", (set, message) => {
    expect(readStudy(BASELINE, { set }).warnings).toEqual([expect.stringMatching(message)]);
  });
});
