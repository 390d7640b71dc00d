import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { loadScenario } from "../../src/index.js";
import { parseScenarioFile } from "../../src/scenario/parse-file.js";
import { readStudy } from "../../src/scenario/study.js";
import { BASELINE, scenarioOf } from "../support/scenarios.js";

const STARTER = readFileSync("scenarios/baseline.yaml", "utf8");
const read = (bytes) => readStudy(parseScenarioFile(Buffer.from(bytes), "s", "s"));
const clean = read(STARTER);
const JSON_TEXT = JSON.stringify(clean.document, null, "\t");

describe("a scenario as people save it is the same scenario", () => {
  it.each([
    ["a byte-order mark and CRLF", `\ufeff${STARTER.replaceAll("\n", "\r\n")}`],
    ["old Mac line ends", STARTER.replaceAll("\n", "\r")],
    ["UTF-16 LE", Buffer.from(`\ufeff${STARTER}`, "utf16le")],
    ["UTF-16 BE without a mark", Buffer.from(STARTER, "utf16le").swap16()],
    [
      "a code page in a comment",
      Buffer.concat([Buffer.from("# \x80 caf\xe9\n", "latin1"), Buffer.from(STARTER)]),
    ],
    ["no-break spaces", STARTER.replaceAll("  ", "\u00a0\u00a0")],
    ["JSON with tabs", JSON_TEXT],
    [
      "JSON with comments and trailing commas",
      `// mine\n${JSON_TEXT.replace(/\n(\t*)([}\]])/g, ", /* end */\n$1$2")}`,
    ],
    ["a Markdown fence", `\`\`\`yaml\n${STARTER}\`\`\`\n`],
    ["a run.json", JSON.stringify({ formatVersion: 1, timing: {}, scenario: clean.document })],
    ["1e5", STARTER.replace("100000", "1e5")],
    ["100_000", STARTER.replace("100000", "100_000")],
    ["100k", STARTER.replace("100000", "100k")],
    [
      "percent and bp",
      STARTER.replace("0.0367", "3.67%").replace("0.01933", "1.933 %").replace("0.002 ", "20bp "),
    ],
    [
      "5Y and 60M",
      STARTER.replace("maturity: 5", "maturity: 60M").replace("start: 0", "start: 0Y"),
    ],
    [
      "capitals",
      STARTER.replace("weekly,", "Weekly,")
        .replace("side: payer", "side: PAYER")
        .replace(": par", ": Par"),
    ],
    ["quoted numbers", STARTER.replace(/^( +(?!seed)\w+): (-?[\d.]+)/gm, '$1: "$2"')],
    ["a typographic minus", STARTER.replace("-0.25", "\u22120.25")],
    ["dotted keys", `${STARTER.replace(/ {2}beta: 1.*\n/, "")}collateral.beta: 1\ncases:\n`],
  ])("%s", (_, bytes) => {
    expect(read(bytes).scenarios).toEqual(clean.scenarios);
  });

  it("unless a code page garbles a value", () => {
    expect(() => read(Buffer.from("a: 1\nname: caf\xe9", "latin1"))).toThrow(
      "s:2: is not UTF-8 text",
    );
  });
});

describe("cases and sweeps", () => {
  const document = {
    ...BASELINE,
    cases: { usd: { collateral: { currency: "domestic" }, "collateral.spread": 0 }, eur: null },
    sweep: { swap: { maturity: ["1Y", 2] }, "swap.fixedRate": ["Par", "3%"] },
  };

  it("run every combination for every case", () => {
    const { scenarios } = readStudy(document);
    expect(scenarios.map(({ name }) => name).slice(2, 5)).toEqual([
      "usd, swap.maturity=2, swap.fixedRate=par",
      "usd, swap.maturity=2, swap.fixedRate=0.03",
      "eur, swap.maturity=1, swap.fixedRate=par",
    ]);
    expect(scenarios[3]).toMatchObject({
      swept: { "swap.maturity": 2, "swap.fixedRate": "0.03" },
      collateral: { currency: "domestic", spread: 0, beta: 1 },
      swaps: [{ dates: [0, 0.5, 1, 1.5, 2], fixedRate: 0.03 }],
    });
  });

  it("give way to an override, and the resolved document gives the same study", () => {
    const study = readStudy(document, { set: { "swap.maturity": 3, "collateral.spread": 0.01 } });
    expect(study.sweptKeys).toEqual(["swap.fixedRate"]);
    expect(
      study.scenarios.map(({ collateral, swaps }) => [collateral.spread, swaps[0].dates.at(-1)]),
    ).toEqual(Array(4).fill([0.01, 3]));
    expect(readStudy(study.document).scenarios).toEqual(study.scenarios);
  });

  it("lose the keys that an override stands in for", () => {
    expect(readStudy(document, { set: { "swap.dates": [0, 3] } }).sweptKeys).toEqual([
      "swap.fixedRate",
    ]);
    expect(readStudy(document, { set: { swaps: [{ maturity: 3 }] } }).sweptKeys).toEqual([]);
  });

  it("reach into lists, the hedger's model and each currency's costs", () => {
    const set = {
      swaps: [{ maturity: 1 }, { maturity: 2 }],
      "swaps.1.gamma": 1,
      "hedge.model": { "domestic.longRunMean": 0.05 },
      "hedge.costs": { halfSpreadBp: "0.25bp", foreign: { halfSpreadBp: 0.5 } },
    };
    const { swaps, hedge, model } = scenarioOf(set);
    expect(swaps.map(({ gamma }) => gamma)).toEqual([0, 1]);
    expect([model.domestic.drift, hedge.model.domestic.drift]).toEqual([0.1101, 0.05 * 3]);
    expect(hedge.costs).toEqual({
      domestic: { halfSpreadBp: 0.25, feePerContract: 0 },
      foreign: { halfSpreadBp: 0.5, feePerContract: 0 },
    });
  });

  it("name frequencies on any grid", () => {
    const set = {
      "simulation.stepsPerYear": 504,
      "hedge.rebalance": ["daily", 10, "weekly", 3, "never"],
    };
    expect(scenarioOf(set).hedge.rebalance.map(Object.values)).toEqual([
      ["daily", 2],
      ["weekly", 10],
      ["3 steps", 3],
      ["never", 2520],
    ]);
  });

  it("treat keys as data, whatever they are called", () => {
    expect(
      read(`${STARTER}cases: { __proto__: {}, constructor: {} }`).scenarios.map(({ name }) => name),
    ).toEqual(["__proto__", "constructor"]);
    expect(() => readStudy(BASELINE, { set: { "swap.__proto__.polluted": 1 } })).toThrow(
      InputError,
    );
    expect({}.polluted).toBeUndefined();
  });
});

it.each(readdirSync("scenarios", { recursive: true }).filter((name) => name.endsWith(".yaml")))(
  "the shipped %s is valid, with no warning",
  async (name) => {
    expect(readStudy(await loadScenario(`scenarios/${name}`)).warnings).toEqual([]);
  },
);

describe("a fuzz of the loader ends in a study or an InputError", () => {
  const survives = (load) => {
    try {
      expect(load().scenarios.length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/undefined|\[object|Invalid input|^$/);
    }
  };
  const SOURCES = [
    STARTER,
    JSON_TEXT,
    readFileSync("scenarios/desk.yaml", "utf8"),
    readFileSync("scenarios/collateral-choice.yaml", "utf8"),
  ];

  it("for damaged files", () => {
    const token = fc.constantFrom(
      ..."{}[],:-#&*!|>'\"%@?\t\n\0 .e0<",
      "!!binary ",
      "!!set ",
      "*x ",
      "&x ",
      "<<: ",
      "null",
      "1e999",
      "---\n",
      "/*",
      "\u2028",
    );
    const edit = fc.tuple(fc.nat(2000), fc.nat(12), token);
    const damaged = fc.property(
      fc.constantFrom(...SOURCES),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      (source, edits) => {
        const text = edits.reduce(
          (sofar, [at, cut, put]) =>
            sofar.slice(0, at % sofar.length) + put + sofar.slice((at % sofar.length) + cut),
          source,
        );
        survives(() => read(text));
      },
    );
    fc.assert(damaged, { seed: 4, numRuns: 1200 });
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => survives(() => read(bytes))),
      { seed: 4, numRuns: 300 },
    );
  });

  it("for any value under any key", () => {
    const keys = [
      "",
      "name",
      "version",
      "model",
      "model.domestic",
      "model.domestic.drift",
      "model.correlation",
      "swap",
      "swap.dates",
      "swaps",
      "swap.maturity",
      "collateral.spread",
      "hedge",
      "hedge.rebalance",
      "hedge.costs",
      "hedge.model",
      "simulation.seed",
      "simulation.stepsPerYear",
      "output",
      "cases",
      "cases.a",
      "sweep",
      "sweep.swap",
      "sweep.hedge.model",
      "sweep.collateral.spread",
    ];
    const anything = fc.anything({
      maxDepth: 2,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSparseArray: true,
      withNullPrototype: true,
    });
    const overridden = fc.property(
      fc.dictionary(fc.constantFrom(...keys), anything, { maxKeys: 2 }),
      (set) => survives(() => readStudy(BASELINE, { set })),
    );
    fc.assert(overridden, { seed: 5, numRuns: 3000 });
    fc.assert(
      fc.property(anything, (document) => survives(() => readStudy(document))),
      { seed: 6, numRuns: 200 },
    );
  });
});
