import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect } from "vitest";
import { requires } from "../support/command.js";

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

const DESKTOP = { width: 1280, height: 800 };

let browser;
/** Reports take turns in one tab, which is quicker than a new one for each. */
let tab;
afterAll(() => browser?.close());

/** Runs in the page. All that would make it hard to read. */
function flaws() {
  const { document, getComputedStyle } = globalThis;
  const { scrollWidth, clientWidth } = document.documentElement;
  const found = scrollWidth > clientWidth ? [`the page is ${scrollWidth} px wide`] : [];
  for (const node of document.querySelectorAll("main :not(svg, svg *, select, option)")) {
    if (node.scrollWidth > node.clientWidth + 1) found.push(`overflows: ${node.textContent}`);
  }
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  for (const svg of document.querySelectorAll("svg")) {
    const edge = svg.getBoundingClientRect();
    const seen = [];
    for (const text of svg.querySelectorAll("text")) {
      const [words, box] = [text.textContent, text.getBoundingClientRect()];
      const pixels = parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
      if (pixels < 9) found.push(`${pixels} px: ${words}`);
      if (box.left < edge.left - 2 || box.right > edge.right + 2 || box.bottom > edge.bottom + 2)
        found.push(`cut off: ${words}`);
      for (const [other] of seen.filter(([, earlier]) => overlap(box, earlier)))
        found.push(`${words} covers ${other}`);
      seen.push([words, box]);
    }
  }
  const nonsense = document.querySelector("main")?.innerHTML.match(/NaN|undefined|Infinity|null/g);
  return [...found, ...(nonsense ?? [])];
}

export async function expectLegible(page) {
  expect(await page.evaluate(flaws)).toEqual([]);
}

async function newPage(context) {
  requires(context, executablePath, "Chromium on the PATH or in $CHROMIUM");
  browser ??= await chromium.launch({ executablePath, args: QUIET });
  return browser.newPage({ viewport: DESKTOP });
}

/** Opens an SVG file by itself, and gives its words and its number of rectangles. */
export async function openPicture(context, path) {
  const page = await newPage(context);
  await page.goto(pathToFileURL(path).href);
  expect(await page.locator("parsererror, b").count()).toBe(0);
  await expectLegible(page);
  const found = {
    text: await page.textContent("svg"),
    rectangles: await page.locator("rect").count(),
  };
  await page.close();
  return found;
}

/** Opens a report on a desktop for `inspect`. It must load nothing, and be legible on a phone too. */
export async function openReport(context, folder, inspect) {
  const url = pathToFileURL(join(folder, "report.html")).href;
  const page = (tab ??= await newPage(context));
  await page.setViewportSize(DESKTOP);
  page.removeAllListeners();
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => /^(file|blob):/.test(request.url()) || complaints.push(request.url()),
  );
  await page.goto(url);
  await expectLegible(page);
  await inspect?.(page);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.waitForFunction(
    () => globalThis.document.querySelector("svg")?.getAttribute("width") < 390,
  );
  await expectLegible(page);
  expect(complaints).toEqual([]);
}
