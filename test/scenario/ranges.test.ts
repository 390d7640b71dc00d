import { describe, expect, it } from "vitest";
import { override } from "../../src/scenario/keys.js";
import { applyOverrides } from "../../src/scenario/overrides.js";
import { parseText } from "../../src/scenario/parse-file.js";
import { readStudy } from "../../src/scenario/study.js";
import { BASELINE } from "../support/scenarios.js";

const yaml = (text) => parseText(text, "test").value;
const sweeping = (sweep, set) => readStudy({ ...BASELINE, sweep }, { set });
const namesOf = ({ scenarios }) => scenarios.map(({ name }) => name);

describe("a range in a sweep", () => {
  it.each([
    ["collateral.beta", "from: 0, to: 0.3, step: 0.1", "0, 0.1, 0.2, 0.3"],
    ["collateral.beta", "from: 0, to: 1, step: 0.3", "0, 0.3, 0.6, 0.9"],
    ["collateral.beta", "from: 100%, to: 70%, step: -10%", "1, 0.9, 0.8, 0.7"],
    ["collateral.beta", "from: 0.1, to: 0.7, count: 4", "0.1, 0.3, 0.5, 0.7"],
    ["collateral.beta", "from: 0, to: 1, count: 4", "0, 0.33333333333, 0.66666666667, 1"],
    ["collateral.beta", "from: 1, to: 1, step: 0.1", "1"],
    ["swap.gamma", "from: -0.3, to: 0.1, step: 0.1", "-0.3, -0.2, -0.1, 0, 0.1"],
    ["collateral.spread", "from: 0, to: 0.6%, step: 20bp", "0, 0.002, 0.004, 0.006"],
    ["collateral.spread", "from: -0.0007, to: 7 bp, count: 3", "-0.0007, 0, 0.0007"],
    ["swap.fixedRate", "from: 3.67%, to: 3.69%, step: 0.01%", "0.0367, 0.0368, 0.0369"],
    ["hedge.costs.halfSpreadBp", "from: 0.25, to: 0.75, step: 0.25bp", "0.25, 0.5, 0.75"],
    ["swap.maturity", "from: 1, to: 2Y, step: 6M", "1, 1.5, 2"],
    ["swap.maturity", "from: 1, to: 1.25, step: 1M", "12M, 13M, 14M, 15M"],
    ["swap.notional", "from: 500000, to: 1.5m, count: 3", "500000, 1000000, 1500000"],
    ["simulation.seed", "from: 999999999999998, to: 1e15, step: 2", "999999999999998, 1e15"],
  ])("%s: { %s } is the list [%s]", (key, range, list) => {
    const study = sweeping({ [key]: yaml(`{ ${range} }`) });
    expect(study.scenarios).toEqual(sweeping({ [key]: yaml(`[${list}]`) }).scenarios);
    expect(readStudy(study.document).scenarios).toEqual(study.scenarios);
  });

  it("keeps its place among nested keys, and can be changed in part by an override", () => {
    const sweep = { swap: { gamma: { from: 0, to: 1, step: 1 }, maturity: [2] } };
    const gammas = (...values) => values.map((gamma) => `swap.gamma=${gamma}, swap.maturity=2`);
    expect(namesOf(sweeping(sweep))).toEqual(gammas(0, 1));
    expect(namesOf(sweeping(sweep, { "sweep.swap.gamma.to": 2 }))).toEqual(gammas(0, 1, 2));
    expect(namesOf(sweeping(sweep, { "sweep.swap.gamma.count": 3 }))).toEqual(gammas(0, 0.5, 1));
    expect(namesOf(sweeping(sweep, { "swap.gamma": 3 }))).toEqual(["swap.maturity=2"]);
    const replaced = sweeping(sweep, { "sweep.swap.maturity": { from: 1, to: 3, count: 2 } });
    expect(replaced.scenarios.map(({ swept }) => swept["swap.maturity"])).toEqual([1, 3, 1, 3]);
  });

  it.each([
    ["from: 0, step: 1", "beta.to: is required in a range"],
    ["from: 0, to: 1", "beta.step: is required, or else count"],
    ["from: 0, to: 1, step: 1, count: 2", "beta.count: cannot stand beside step"],
    ["from: 0, to: 1, stpe: 1", "beta.stpe: is not a known key; did you mean step?"],
    ["from: 0, to: 1, step: 0", "beta.step: must be above 0 to lead from 0 to 1 (got 0)"],
    ["from: 1, to: 0, step: 0.5", "beta.step: must be below 0 to lead from 1 to 0 (got 0.5)"],
    ["from: 0, to: 1, count: 2.5", "beta.count: must be a whole number of at least 2"],
    ["from: 1, to: 1, count: 2", "beta.to: must differ"],
    ["from: none, to: 1, count: 2", 'beta.from: must be a number (got "none")'],
    ["from: 1%, to: 1Y, count: 2", "beta: must have units of one kind"],
    ["from: 0, to: 2, step: 1", "override: collateral.beta: must be between 0 and 1 (got 2)"],
    ["from: 0, to: 1Y, count: 2", "collateral.beta: must be a plain number or end in one of %"],
    ["from: 0, to: 1, step: 1e-9", "at most 100000 scenarios (got 1000000001)"],
    ["from:0, to:1", "or a range such as { from: 0, to: 1, step: 0.25 }"],
  ])("{ %s } is refused", (range, message) => {
    const set = { "sweep.collateral.beta": yaml(`{ ${range} }`) };
    expect(() => readStudy(BASELINE, { set })).toThrow(message);
  });
});

describe("an override", () => {
  const plain = { initialRate: 0.03, drift: 0.01, volatility: 0.01 };
  const curved = { curve: "ois.csv", volatility: 0.01 };

  it("of a curve removes what the curve stands in for, and the reverse", () => {
    const document = { model: { domestic: plain }, sweep: { "model.domestic.longRunMean": [0] } };
    expect(applyOverrides(document, { "model.domestic.curve": "ois.csv" })).toEqual({
      model: { domestic: curved },
      sweep: {},
    });
    expect(override(curved, [], { initialRate: 0.03, drift: 0.01 })).toEqual(plain);
  });

  it("of fixings replaces them whole, unless it names one date", () => {
    const [first, second] = [{ "2026-04-07": 0.01 }, { "2026-04-08": 0.02 }];
    const rate = (fixings) => ({ domestic: { fixings } });
    expect(override(rate(first), [], rate(second))).toEqual(rate(second));
    expect(override(rate(first), ["domestic", "fixings", "2026-04-08"], 0.02)).toEqual(
      rate({ ...first, ...second }),
    );
    const cases = { a: { model: rate(second), swap: { gamma: 1 } } };
    expect(applyOverrides({ cases }, { "swap.gamma": 0 }).cases).toEqual({
      a: { "model.domestic.fixings": second },
    });
  });

  it("of a factor removes no other, whatever they are called", () => {
    const model = { factors: { curve: {}, drift: {} } };
    expect(override(model, ["factors", "curve", "volatility"], 0.01)).toEqual({
      factors: { curve: { volatility: 0.01 }, drift: {} },
    });
  });
});
