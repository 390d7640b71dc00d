import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { replay, run } from "../../src/index.js";
import { requires, scratch } from "../support/command.js";
import { inventedHistory } from "../support/invented-history.js";
import { BASELINE, both, DESK } from "../support/scenarios.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    )
    .find(existsSync);
const QUIET = [
  "--disable-background-networking",
  "--disable-quic",
  "--disable-component-update",
  "--disable-sync",
];
const SMALL = { ...BASELINE, swap: { maturity: 0.5 }, simulation: { paths: 400 } };
const HOSTILE = "</script><b>x";

let browser;
beforeEach(async (context) => {
  requires(context, executablePath, "Chromium on the PATH or in $CHROMIUM");
  browser ??= await chromium.launch({ executablePath, args: QUIET });
});
afterAll(() => browser?.close());

/** Pairs of labels that cover each other in any chart. */
function overlappingLabels() {
  return [...globalThis.document.querySelectorAll("svg")].flatMap((svg) => {
    const boxes = [...svg.querySelectorAll("text")].map((text) => [
      text.textContent,
      text.getBoundingClientRect(),
    ]);
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return boxes.flatMap(([text, box], i) =>
      boxes
        .slice(0, i)
        .filter(([, other]) => overlap(box, other))
        .map(([name]) => [name, text]),
    );
  });
}

async function open(produce, inspect) {
  const out = scratch();
  await produce(out);
  const url = pathToFileURL(join(out, "report.html")).href;
  const page = await browser.newPage();
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() === url || complaints.push(request.url()));
  await page.goto(url);
  await inspect(page, await page.locator("h2").allTextContents());
  expect(await page.evaluate(overlappingLabels)).toEqual([]);
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  expect(complaints).toEqual([]);
  await page.close();
}

describe("the report opens offline, with no complaint and no overlapping label", () => {
  it("for one scenario, whose name shows as typed", () =>
    open(
      (out) =>
        run(
          { ...SMALL, name: HOSTILE, report: { toleranceBp: 0.02 } },
          { out, set: { "model.foreign.currency": "<b>€" } },
        ),
      async (page, headings) => {
        expect(headings).toEqual([
          "Where the variance goes",
          "Distribution of the error",
          "How often to rebalance",
          "One path",
          "Figures",
          "Inputs",
        ]);
        expect(await page.textContent("h1")).toBe(HOSTILE);
        expect(await page.title()).toContain(HOSTILE);
        expect(await page.locator("b").count()).toBe(0);
        expect(await page.textContent("main")).toContain("foreign-rate convention");
        await page.selectOption("select[name=Rebalancing]", "monthly");
        expect(await page.textContent("main .finding")).toMatch(
          /rebalanced monthly, USD futures remove 99.99\d+% .* <b>€ futures/,
        );
      },
    ));

  it("for a sweep of 200", () => {
    const sweep = {
      "swap.fixedRate": Array.from({ length: 20 }, (_, i) => i / 200),
      "collateral.beta": [0.2, 0.4, 0.6, 0.8, 1],
    };
    const study = {
      ...SMALL,
      hedge: { rebalance: 21 },
      cases: { [HOSTILE]: {}, plain: { "swap.gamma": 1 } },
      sweep,
    };
    return open(
      (out) => run(study, { out }),
      async (page) => {
        expect(await page.locator("select[name=Scenario] option").count()).toBe(200);
        expect(await page.locator("g[aria-label=cell] rect").count()).toBe(100);
        expect(await page.evaluate(overlappingLabels)).toEqual([]);
        expect(await page.textContent("body > .finding")).toMatch(/^Across 200 scenarios/);
        await page.selectOption("select[name=Down]", "case");
        expect(
          await page.locator("g[aria-label='y-axis tick label'] text").allTextContents(),
        ).toContain(HOSTILE);
        await page.selectOption("select[name=Scenario]", { index: 199 });
        expect(await page.textContent("main")).toContain("differential swap (γ = 1) at 9.5000%");
      },
    );
  });

  it("for a frontier over bands", () =>
    open(
      (out) =>
        run(
          { ...SMALL, sweep: { "hedge.band": [0, 100] } },
          { out, set: { ...DESK, "swap.gamma": 1 } },
        ),
      async (page, headings) => {
        expect(headings).toContain("Cost against risk");
        expect(await page.textContent("main")).toContain(
          "At a risk aversion of 1, the best rule is Hdf",
        );
      },
    ));

  it("for cases with no risk and with one path", () =>
    open(
      (out) =>
        run(
          {
            ...SMALL,
            cases: { still: both("volatility", 0), lone: { "simulation.paths": 1 }, usual: {} },
          },
          { out },
        ),
      async (page) => {
        expect(await page.textContent("main .finding")).toContain("no risk to hedge");
        await page.selectOption("select[name=Scenario]", "lone");
        expect(await page.textContent("main .finding")).toContain("One path has no variance");
      },
    ));

  it("for a replay", () =>
    open(
      (out) => replay(SMALL, { ...inventedHistory(), out, to: "2024-09-01" }),
      (_, headings) => expect(headings).toContain("Error by start date"),
    ));
});
