// A chart, and how it becomes one SVG that needs nothing around it.
import * as Plot from "@observablehq/plot";
import { shortened, wrapped } from "../../text/wrap.js";
import { CHARACTER_WIDTH, FONT_SIZE, INK, MUTED } from "./style.js";

export interface Swatch {
  readonly label: string;
  readonly colour: string;
  /** In place of a square. */
  readonly line?: "solid" | "dashed";
}

export interface Chart {
  /** For the files that it is saved as. */
  readonly name: string;
  /** Says what is measured, whose it is and in what unit, since the vertical axis has no label. */
  readonly title: string;
  readonly legend?: readonly Swatch[];
  /** The rows of its CSV file. */
  readonly data: readonly object[];
  /** A chart is laid out anew for each width, so that its text never shrinks. */
  readonly plot: (width: number) => Plot.PlotOptions & { readonly height: number };
}

const SVG = "http://www.w3.org/2000/svg";
const TITLE = { size: 14, characterWidth: 8.8 };
const LINE = 19;
const SWATCH = { size: 11, gap: 5, after: 14 };
/** A saved chart suits the page of a paper, whatever the screen that it was saved from. */
const CARD = { width: 720, padding: 18 };

type Attributes = Readonly<Record<string, string | number>>;

/** Draws from the top down. Words only ever become text nodes. */
class Sheet {
  readonly content: Element;
  height = 0;

  constructor(
    readonly document: Document,
    readonly width: number,
  ) {
    this.content = this.node("g", { fill: INK, color: INK, "font-size": FONT_SIZE });
  }

  node(tag: string, attributes: Attributes, ...children: (Node | string)[]): Element {
    const node = this.document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
    node.append(...children);
    return node;
  }

  addText(text: string, characterWidth: number, attributes: Attributes): void {
    const room = Math.floor(this.width / characterWidth);
    for (const line of wrapped(text, room)) {
      this.height += LINE;
      this.content.append(
        this.node("text", { y: this.height - 5, ...attributes }, shortened(line, room)),
      );
    }
  }

  addLegend(legend: readonly Swatch[]): void {
    const { size, gap, after } = SWATCH;
    let x = Infinity;
    for (const { label, colour, line } of legend) {
      const text = shortened(label, Math.floor((this.width - size - gap) / CHARACTER_WIDTH));
      const width = size + gap + text.length * CHARACTER_WIDTH;
      if (x + width > this.width) [x, this.height] = [0, this.height + LINE];
      const y = this.height - 3;
      this.content.append(
        line
          ? this.node("path", {
              d: `M${x} ${y - 4}${line === "solid" ? "h11" : "h4m3 0h4"}`,
              stroke: colour,
              "stroke-width": 1.5,
            })
          : this.node("rect", {
              x,
              y: y - size + 1,
              width: size,
              height: size,
              rx: 2,
              fill: colour,
            }),
        this.node("text", { x: x + size + gap, y }, text),
      );
      x += width + after;
    }
  }

  addChart({ title, legend = [], plot }: Chart): void {
    this.addText(title, TITLE.characterWidth, { "font-size": TITLE.size, "font-weight": "bold" });
    this.addLegend(legend);
    const options = plot(this.width);
    const drawn = Plot.plot({ ...options, width: this.width, document: this.document });
    const marks = Array.from(drawn.children).filter(({ localName }) => localName !== "style");
    const at = { transform: `translate(0 ${this.height})`, "text-anchor": "middle" };
    this.content.append(this.node("g", at, ...marks));
    this.height += options.height;
  }

  svg(padding: number): Element {
    const [width, height] = [this.width + 2 * padding, this.height + 2 * padding];
    this.content.setAttribute("transform", `translate(${padding} ${padding})`);
    return this.node(
      "svg",
      {
        width,
        height,
        viewBox: `0 0 ${width} ${height}`,
        "font-family": "system-ui, Helvetica, Arial, sans-serif",
      },
      this.node("rect", { width, height, rx: padding / 2, fill: "white" }),
      this.content,
    );
  }
}

/** For the page. */
export function drawChart(document: Document, width: number, chart: Chart): Element {
  const sheet = new Sheet(document, width);
  sheet.addChart(chart);
  return sheet.svg(0);
}

/** For a file: on a white card, which reads on a dark page too, and with a line on its source. */
export function drawCard(document: Document, charts: readonly Chart[], source: string): Element {
  const sheet = new Sheet(document, CARD.width - 2 * CARD.padding);
  for (const chart of charts) {
    sheet.addChart(chart);
    sheet.height += LINE / 2;
  }
  sheet.addText(source, CHARACTER_WIDTH, { fill: MUTED });
  return sheet.svg(CARD.padding);
}
