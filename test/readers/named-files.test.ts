import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { loadScenario } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { addDays, isWeekday, refusal } from "../history/support.js";
import { launch, scratch } from "../support/command.js";

const TITLES = "id,start,maturity,fixedRate,notional,side";
const TRADE = "T1,2026-04-06,2027-04-06,3.9%,250m,pay";
const WEEK = [0, 1, 2].map((day) => addDays("2026-04-06", day)).filter(isWeekday);
const FILES = {
  "data/book.csv": `${TITLES}\n${TRADE}`,
  "data/ois.csv": "tenor,rate\n1YR,3.5\n2YR,3.6",
  "data/rates.csv": `Date,ESTR,SOFR\n${WEEK.map((date) => `${date},1.93,3.65`).join("\n")}`,
  "data/closed.csv": "2026-10-01",
};
const SCENARIO = {
  asOf: "2026-04-09",
  model: {
    domestic: {
      ...{ meanReversion: 0.1, volatility: "1%" },
      ...{ curve: "data/ois.csv", fixings: "data/rates.csv", holidays: "data/closed.csv" },
    },
    foreign: { currency: "EUR", meanReversion: 0.1, volatility: "1%", curve: "data/ois.csv" },
    fx: { spot: 1.17, volatility: 0.07 },
    correlation: { domesticForeign: 0, domesticFx: 0, foreignFx: 0 },
  },
  swaps: "data/book.csv",
};

/** The path of a scenario, in a new folder with its files. */
function desk(files = {}, keys = {}) {
  const folder = scratch();
  const all = { ...FILES, ...files, "desk.yaml": stringify({ ...SCENARIO, ...keys }) };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return join(folder, "desk.yaml");
}

const study = async (...args) => readStudy(await loadScenario(desk(...args)));

test("a document holds the tables that its file names", async () => {
  const { model, swaps } = await loadScenario(desk());
  expect(model.domestic).toMatchObject({
    curve: [
      { tenor: "1Y", rate: 0.035 },
      { tenor: "2Y", rate: 0.036 },
    ],
    fixings: { "2026-04-06": 0.0365, "2026-04-07": 0.0365, "2026-04-08": 0.0365 },
    holidays: ["2026-10-01"],
  });
  expect(swaps).toMatchObject([{ id: "T1", fixedRate: 0.039, notional: 250e6 }]);
});

test("cases and sweeps name files too", async () => {
  const { scenarios } = await study(
    { "small.csv": `${TITLES}\n${TRADE.replace("250m", "5m")}`, "high.csv": "2Y,4.5" },
    {
      cases: { large: null, small: { swaps: "small.csv" } },
      sweep: { "model.domestic.curve": ["data/ois.csv", "high.csv"] },
    },
  );
  expect(
    scenarios.map(({ swaps, settings }) => [
      swaps[0].notional,
      settings.model.domestic.curve[0].rate,
    ]),
  ).toEqual([
    [250e6, 0.035],
    [250e6, 0.045],
    [5e6, 0.035],
    [5e6, 0.045],
  ]);
});

const BACKWARDS = `${TITLES}\n${TRADE}\n\nT2,2028-01-06,2027-01-06,3.9%,1m,pay`;

test.each([
  [{ "data/book.csv": BACKWARDS }, {}, /book.csv:4: trade "T2", maturity: /],
  [{ "b.csv": BACKWARDS }, { cases: { a: null, b: { swaps: "b.csv" } } }, /b.csv:4: trade "T2"/],
  [
    { "data/book.csv": `${TITLES},ccy\n${TRADE},EUR` },
    {},
    /book.csv: swaps: is in EUR, but model.domestic.currency is USD/,
  ],
  [{ "data/rates.csv": "Date,ESTR\n2026-04-08,1.93" }, {}, /rates.csv: .*is in EUR/],
  [{ "data/rates.csv": "Date,SOFR\n06/04/2026,3.6" }, {}, /rates.csv:2: .*write the dates as/],
  [{ "data/ois.csv": "SR3M26,96.41" }, {}, /ois.csv: model.foreign.curve: is in USD/],
  [{}, { swaps: "lost.csv" }, /desk.yaml:\d+: swaps: .*lost.csv: no such file/],
])("%j with %j is refused at its place", async (files, keys, message) => {
  expect(await refusal(() => study(files, keys))).toMatch(message);
});

test("the readers' warnings are the study's", async () => {
  const { warnings } = await study({
    "data/book.csv": `${TITLES},fee\n${TRADE},100`,
    "data/ois.csv": "date,tenor,rate\n2026-04-08,2Y,3.5",
  });
  expect(warnings.join("\n")).toMatch(/book.csv:1: did not read "fee".*quotes of 2026-04-08/s);
});

test("--set names a file in the current folder, and run.json needs no file", async () => {
  const file = desk(
    { "here/mine.csv": `${TITLES},fee\n${TRADE.replace("T1", "mine")},1` },
    { swaps: "lost.csv" },
  );
  const [cwd, out] = [join(dirname(file), "here"), scratch()];
  const args = ["run", file, "--set", "swaps=mine.csv", "--paths", "16", "--out", out];
  const { code, stderr } = await launch(args, { cwd }).done;
  expect([code, stderr]).toEqual([0, expect.stringContaining('mine.csv:1: did not read "fee"')]);
  rmSync(dirname(file), { recursive: true });
  const stored = join(out, "run.json");
  expect(readStudy(await loadScenario(stored)).scenarios[0].swaps[0].id).toBe("mine");

  const manifest = JSON.parse(readFileSync(stored, "utf8"));
  const [swap] = manifest.scenario.swaps;
  manifest.scenario.swaps = Array.from({ length: 20_000 }, (_, id) => ({ ...swap, id: `T${id}` }));
  const large = JSON.stringify(manifest, null, 2);
  expect(large.length).toBeGreaterThan(4 * 2 ** 20);
  writeFileSync(stored, large);
  expect((await loadScenario(stored)).swaps).toEqual(manifest.scenario.swaps);
});
