import type { TextTable } from "../text/table.js";
import { unbroken } from "../text/wrap.js";

export type Child = Node | string | undefined;

/** Strings become text nodes, so nothing that a user typed is ever parsed as markup. */
export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== undefined));
  return node;
}

export function caption(text: string | undefined): Child {
  return text ? element("p", "caption", unbroken(text)) : undefined;
}

/** A titled part of the page, or nothing if it has nothing to show. */
export function section(title: string, text: string, ...children: Child[]): Child {
  if (children.every((child) => child === undefined)) return undefined;
  return element("section", "", element("h2", "", title), caption(text), ...children);
}

/** A date does not break at its hyphens. */
function labelCell(text: string): HTMLElement {
  return element("td", "label", /^[\d-]+$/.test(text) ? element("span", "", text) : text);
}

/** A figure may break before its ±, and nowhere else. */
function figureCell(text: string): HTMLElement {
  const [value, stdErr] = text.split(/ (?=±)/);
  return element("td", "", element("span", "", value), " ", stdErr && element("span", "", stdErr));
}

export function table({ title, header, rows, labels, note }: TextTable): HTMLElement {
  const heads = header.map((text, column) => element("th", column < labels ? "label" : "", text));
  const lines = rows.map((row) => {
    const cells = row.map((text, column) => {
      const cell = column < labels ? labelCell(text) : figureCell(text);
      cell.dataset.title = header[column];
      return cell;
    });
    return element("tr", "", ...cells);
  });
  const head = element("thead", "", element("tr", "", ...heads));
  const whole = element(
    "table",
    "",
    title && element("caption", "", title),
    head,
    element("tbody", "", ...lines),
  );
  return element("div", "", whole, caption(note));
}

/** A table that is too wide for the page shows each row as a list instead. */
export function stackWideTables(root: HTMLElement): void {
  const wide = Array.from(root.querySelectorAll("table")).filter(
    (each) => each.offsetWidth > each.parentElement!.offsetWidth,
  );
  for (const each of wide) each.classList.add("stacked");
}

/** A labelled menu, or nothing if there is no choice to make. */
export function menu(
  label: string,
  options: readonly string[],
  selected: number,
  onChange: (index: number) => void,
): Child {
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

export function controls(...menus: Child[]): Child {
  return menus.some(Boolean) ? element("div", "controls", ...menus) : undefined;
}
