import * as Plot from "@observablehq/plot";
import type { TextTable } from "../text/summary-table.js";

type Child = Node | string | undefined;

/** Strings become text nodes, so nothing that a user typed is ever parsed as markup. */
export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== undefined));
  return node;
}

export function chart(options: Plot.PlotOptions | undefined): Node | undefined {
  return options && Plot.plot(options);
}

/** A titled part of the page, or nothing if it has nothing to show. */
export function section(
  title: string,
  caption: string,
  ...children: Child[]
): HTMLElement | undefined {
  if (children.every((child) => child === undefined)) return undefined;
  return element(
    "section",
    "",
    element("h2", "", title),
    element("p", "caption", caption),
    ...children,
  );
}

export function row(charts: readonly Child[]): HTMLElement | undefined {
  return charts.some(Boolean) ? element("div", "row", ...charts) : undefined;
}

export function table({ header, rows, labels }: TextTable): HTMLElement {
  const line = (tag: string, cells: readonly string[]): HTMLElement =>
    element(
      "tr",
      "",
      ...cells.map((cell, column) => element(tag, column < labels ? "label" : "", cell)),
    );
  const lines = [line("th", header), ...rows.map((cells) => line("td", cells))];
  return element("div", "scrolls", element("table", "", ...lines));
}

/** A labelled menu, or nothing if there is no choice to make. */
export function menu(
  label: string,
  options: readonly string[],
  selected: number,
  onChange: (index: number) => void,
): HTMLElement | undefined {
  if (options.length < 2) return undefined;
  const select = element(
    "select",
    "",
    ...options.map((text) => element("option", "", text)),
  ) as HTMLSelectElement;
  select.name = label;
  select.selectedIndex = selected;
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return element("label", "", label, select);
}
