import { cpSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { formatResults } from "../../src/cli/print-results.js";
import { loadScenario, replay, report, run } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { scratch } from "../support/command.js";
import { inventedHistory } from "../support/invented-history.js";
import { BASELINE, both } from "../support/scenarios.js";
import { expectLegible, openPicture, openReport } from "./browser.js";

const SMALL = { ...BASELINE, swap: { maturity: 0.5 }, simulation: { paths: 400 } };
const HOSTILE = "</script><b>x";
const BRIEF = { "simulation.paths": 300, "simulation.horizon": 0.25 };
const shipped = async (name, set = {}) =>
  readStudy(await loadScenario(`scenarios/${name}.yaml`), { set: { ...BRIEF, ...set } }).document;
const words = (text) => text.replace(/\s+/g, " ");

const STUDIES = {
  single: () => ({
    ...SMALL,
    name: HOSTILE,
    model: { ...SMALL.model, foreign: { ...SMALL.model.foreign, currency: "<b>€" } },
  }),
  rebalancing: () => shipped("rebalancing"),
  desk: () => shipped("desk"),
  cases: () => shipped("collateral-choice"),
  profile: () => shipped("realistic"),
  book: () => shipped("book", { "simulation.horizon": "2026-07-09" }),
  stack: () => shipped("stack-or-strip"),
  line: () => ({ ...SMALL, sweep: { "swap.fixedRateOffset": ["-300bp", 0, "100bp"] } }),
  sweep: () => ({
    ...SMALL,
    hedge: { rebalance: 21 },
    simulation: { paths: 50, stepsPerYear: 126 },
    cases: {
      [`=${HOSTILE}, and a name that is much too long for any chart`]: {},
      plain: { "swap.gamma": 1 },
    },
    sweep: {
      "swap.fixedRateOffset": { from: "-300bp", to: "300bp", step: "50bp" },
      "collateral.beta": [0.5, 1],
    },
  }),
  odd: () => ({
    ...SMALL,
    cases: { still: both("volatility", 0), lone: { "simulation.paths": 1 }, usual: {} },
  }),
  replay: () => SMALL,
};

const finished = {};
/** Runs each study once. */
function resultsOf(kind) {
  return (finished[kind] ??= (async () => {
    const [document, out] = [await STUDIES[kind](), scratch()];
    const results = await (kind === "replay"
      ? replay(document, { ...inventedHistory(), out, to: "2024-09-01", workers: 1 })
      : run(document, { out, workers: 1 }));
    return { out, ...results, text: formatResults(readStudy(document), results) };
  })());
}

describe.each([
  ["single", "How much of the swap's risk", /^Rebalanced weekly, USD futures cut .* <b>€ futures/],
  ["rebalancing", "How often", /^To keep .* within 1 bp with USD and EUR futures, rebalance \w+/],
  ["desk", "Which trading rule", /^At a risk aversion of 1, the best rule is USD and EUR futures/],
  ["cases", "Which case", /bp in "usd", .* bp in "eur" and .* bp in "gbp"/],
  [
    "stack",
    "Stack or strip",
    /leave [\d.]+% .* P&L with "full strip", .*% with "short strip" and .*% with "stack"/,
  ],
  ["profile", "along the way", /unhedged\. The cash that .* peaks at [\d.]+ bp \(USD [\d.]+m\)/],
  ["book", "How much of the book's risk", /of the holder's P&L from [\d.]+ bp \(USD [\d.]+m\)/],
  ["line", "Where is the most", /^Across 3 scenarios, .* largest at fixed rate offset -300 bp\./],
  [
    "sweep",
    "Where is the most",
    /^Across 52 scenarios, .* largest at "plain", .* matters most is the case/,
  ],
  ["odd", "Which case", /of 0 bp in "still" and [\d.]+ bp in "usual"/],
  ["replay", "Did the hedge work", /^Over \d+ windows of history, .* where the model predicts/],
])("a study of the kind %s", (kind, question, answer) => {
  it("prints its answer first, in 100 columns and with no exponent or raw key", async () => {
    const { text } = await resultsOf(kind);
    expect(words(text.split("\n\n")[0])).toMatch(answer);
    expect(text.split("\n").filter(({ length }) => length > 100)).toEqual([]);
    expect(text.split("\n").length).toBeLessThan(60);
    expect(text).not.toMatch(/[\d)]e-\d|swap\.\w+=|NaN|undefined|null/);
  });

  it("has a page that opens with the same answer, legible at 1280 and 390 px", async (context) => {
    const { out, text } = await resultsOf(kind);
    await openReport(context, out, async (page) => {
      expect(await page.textContent("h2")).toContain(question);
      expect(words(await page.textContent("main .finding"))).toBe(words(text.split("\n\n")[0]));
      const titles = await page.locator("caption").allTextContents();
      expect(titles.filter((title) => !/(seller|holder)'s P&L/.test(title))).toEqual([]);
      await INSPECT[kind]?.(page, await resultsOf(kind), context);
    });
  });
});

async function save(page, format) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.locator("button", { hasText: format }).first().click(),
  ]);
  const path = `${scratch()}/${download.suggestedFilename()}`;
  await download.saveAs(path);
  return path;
}

const savedRows = async (page) =>
  parse(readFileSync(await save(page, "CSV")), { bom: true, columns: true, cast: true });

const choose = (page, menu, label) =>
  page.locator(`select[name="${menu}"]`).last().selectOption({ label });

const INSPECT = {
  async single(page) {
    expect(await page.textContent("h1")).toBe(HOSTILE);
    expect(await page.title()).toContain(HOSTILE);
    expect(await page.locator("b").count()).toBe(0);
    expect(await page.locator("button").count()).toBe(2 * (await page.locator("svg").count()));
    await choose(page, "Rebalancing", "monthly");
    expect(await page.textContent("main .finding")).toMatch(/^Rebalanced monthly/);
  },

  async stack(page, { summary }) {
    const rows = await savedRows(page);
    expect(rows.map(({ name, varianceRatio }) => [name, varianceRatio])).toEqual(
      summary.filter(({ hedge }) => hedge === "Hd").map((row) => [row.case, row.varianceRatio]),
    );
    expect(await page.textContent("dl")).toMatch(
      /model\.factors\.\w+\.volatility0\.\d+.*hedge\.allocationstack.*simulation\.horizon0\.25/,
    );
  },

  async sweep(page, _, context) {
    const menus = await page
      .locator("select")
      .evaluateAll((all) => all.map(({ length }) => length));
    expect(Math.max(...menus)).toBe(13);
    await choose(page, "Across", "fixed rate offset");
    await choose(page, "Down", "case");
    await expectLegible(page);
    expect(await page.locator("g[aria-label=cell] rect").count()).toBe(26);
    expect(await page.textContent("svg")).toContain("-300 bp");
    expect(readFileSync(await save(page, "CSV"), "utf8")).toContain(`"'=${HOSTILE}`);

    // The saved chart opens by itself, and holds its title, its legend and a user's words as text.
    expect(await openPicture(context, await save(page, "SVG"))).toEqual({
      text: expect.stringMatching(/^Standard deviation of the seller's.*<\/script><b>x/),
      rectangles: await page.locator("svg").first().locator("rect").count(),
    });

    await choose(page, "Fixed rate offset", "250 bp");
    expect(await page.textContent("dl")).toContain("swap.fixedRateOffset0.025");
  },

  async profile(page, { profile }) {
    const marks = profile.filter((row) => row.hedge === "Hdf" && row.rebalanceSteps === 5);
    const saved = await savedRows(page);
    expect(saved).toHaveLength(4);
    // The notional is 100m, so a basis point is 10,000.
    expect(saved.map((row) => row.funding99Bp)).toEqual(
      marks.map((row) => expect.closeTo(row.funding99 / 1e4, 2)),
    );
    const periods = page.locator("table", { hasText: "80–125%" }).locator("tbody tr");
    const [name, ...figures] = await periods.last().locator("td").allTextContents();
    const { slope, rSquared, offsetShare } = marks.at(-1);
    expect([name, ...figures.map(parseFloat)]).toEqual([
      "3M",
      expect.closeTo(slope, 3),
      expect.closeTo(rSquared, 3),
      expect.closeTo(100 * offsetShare, 0),
    ]);
  },

  async book(page, { text }) {
    expect(words(text)).toMatch(
      /P&L on 2026-07-09.*peak funding.*drawdown.*As of 2026-04-09.*IRS-1041/,
    );
    expect(await page.textContent("main")).toMatch(
      /period to.*2026-07-09.*IRS-1041payer250,000,000.*2031-03-19/s,
    );
    expect(await page.textContent("dl")).toMatch(/model\.domestic\.fixings\d+ items/);
  },

  async replay(page) {
    expect(await page.textContent("main .caption")).toMatch(/A replay of USD rate.* to 2024-08-30/);
    expect(await page.textContent(".warnings")).toContain("not at traded prices");
    expect((await savedRows(page)).map(({ source }) => source)).toEqual([
      "history",
      "model",
      "history",
      "model",
    ]);
  },

  async odd(page) {
    expect(await page.textContent("main")).toContain("no risk to hedge");
    await choose(page, "Case", "lone");
    expect(await page.textContent("main")).toContain("One path has no variance");
  },
};

it.for(["run", "replay"])("draws the stored %s of format 1", async (name, context) => {
  const folder = scratch();
  cpSync(`test/fixtures/format-1/${name}`, folder, { recursive: true });
  await report(folder);
  await openReport(context, folder);
});

it("ships a picture for the README that opens by itself", async (context) => {
  const { text } = await openPicture(context, "docs/stack-or-strip.svg");
  expect(text).toMatch(/holder's P&L.*stack.*short strip.*full strip/);
});
