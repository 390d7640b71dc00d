// The report's script. The build bundles it with Observable Plot into dist/report/page.js.
import type { PageData } from "../page-data.js";
import { element, stackWideTables } from "./dom.js";
import { sections } from "./sections.js";
import type { Choices } from "./view.js";

/** A frame that is not shown has no width yet. */
const NARROWEST = 240;
const GLOSSARY =
  "VaR 99% is the loss that 99% of outcomes do not exceed, and ES 99% the mean of the worst 1%. " +
  "Shading around a standard deviation is its 95% confidence interval.";

const data = JSON.parse(document.getElementById("data")!.textContent) as PageData;
const main = element("main", "");
let choices: Choices = { ...data.focus, measure: 0, hedge: 0, across: 0, down: 0 };
let drawnWidth = 0;

function draw(): void {
  drawnWidth = main.clientWidth;
  const scenario = data.scenarios[choices.scenario]!;
  const schedule = scenario.schedules[choices.schedule]!;
  const view = {
    data,
    choices,
    scenario,
    schedule,
    width: Math.max(NARROWEST, drawnWidth),
    choose,
  };
  main.replaceChildren(...sections(view).filter((node) => node !== undefined));
  stackWideTables(main);
}

/** Draws the page anew, and keeps the menu that was used in focus and in its place. */
function choose(change: Partial<Choices>): void {
  const menus = (): HTMLSelectElement[] => Array.from(main.querySelectorAll("select"));
  const index = menus().findIndex((menu) => menu === document.activeElement);
  const top = menus()[index]?.getBoundingClientRect().top ?? 0;
  choices = { ...choices, ...change };
  draw();
  const menu = menus()[index];
  menu?.focus({ preventScroll: true });
  if (menu) scrollBy(0, menu.getBoundingClientRect().top - top);
}

document.body.append(main, element("footer", "", element("p", "", GLOSSARY), data.footer));
draw();
addEventListener("resize", () => {
  if (main.clientWidth !== drawnWidth) draw();
});
