import * as Plot from "@observablehq/plot";
import { plain, significant } from "../../../base/format.js";
import type { FrontierRow } from "../../../studies/frontier.js";
import type { Wording } from "../../page-data.js";
import { ruleName } from "../../text/names.js";
import type { Chart } from "./chart.js";
import { type Label, placeLabels } from "./labels.js";
import { type Axis, frame, HALO, INK, linearAxis, logAxis, PALETTE } from "./style.js";

const HEIGHT = 400;
const RADIUS = { usual: 4, best: 9 };
/** In pixels. */
const HUDDLE = 14;

function bandColours(bands: readonly number[]): (band: number) => string {
  if (bands.length <= PALETTE.length) return (band) => PALETTE[bands.indexOf(band)]!;
  const scale = Plot.scale({
    color: { type: "linear", domain: [0, 1.15 * bands.length], scheme: "viridis" },
  });
  return (band) => scale.apply(bands.indexOf(band)) as string;
}

/** Between pixels and the values of an axis. */
function ruler(
  axis: Axis,
  from: number,
  to: number,
): Record<"pixel" | "value", (at: number) => number> {
  const [low, high] = axis.domain;
  const perUnit = (to - from) / (high - low);
  return {
    pixel: (value) => from + perUnit * ((axis.transform ? Math.log10(value) : value) - low),
    value: (pixel) =>
      (axis.transform ? (log: number) => 10 ** log : Number)(low + (pixel - from) / perUnit),
  };
}

/** A rule's place in pixels. */
interface Spot {
  readonly rule: FrontierRow;
  readonly x: number;
  readonly y: number;
  readonly isBest: boolean;
}

/** Neighbouring frequencies of one band that are too close to label apart. The best comes first. */
function huddles(spots: readonly Spot[]): Spot[][] {
  const inOrder = spots.toSorted(
    (a, b) => a.rule.band - b.rule.band || a.rule.rebalanceSteps - b.rule.rebalanceSteps,
  );
  const groups: Spot[][] = [];
  for (const spot of inOrder.filter(({ isBest }) => !isBest)) {
    const last = groups.at(-1)?.at(-1);
    const isClose =
      last?.rule.band === spot.rule.band && Math.hypot(last.x - spot.x, last.y - spot.y) < HUDDLE;
    if (isClose) groups.at(-1)!.push(spot);
    else groups.push([spot]);
  }
  return [...spots.filter(({ isBest }) => isBest).map((spot) => [spot]), ...groups];
}

function labelOf(huddle: readonly Spot[]): Label {
  const [first, last] = [huddle[0]!, huddle.at(-1)!];
  const names = [...new Set([first.rule.rebalance, last.rule.rebalance])].join(" to ");
  return {
    x: (first.x + last.x) / 2,
    y: (first.y + last.y) / 2,
    text: first.isBest ? `best: ${names}` : names,
    radius: first.isBest
      ? RADIUS.best
      : RADIUS.usual + Math.hypot(first.x - last.x, first.y - last.y) / 2,
  };
}

/**
 * Cost against risk for the rules of the best hedge; those of the other lie so far off that these
 * would shrink to a blot. A line joins one band across the frequencies.
 */
export function frontierChart(ranked: readonly FrontierRow[], wording: Wording): Chart | undefined {
  const trading = ranked.filter(({ meanCostBp, stdDevBp }) => meanCostBp > 0 && stdDevBp > 0);
  const hedge = trading[0]?.hedge;
  const rules = trading.filter((rule) => rule.hedge === hedge);
  if (!hedge || rules.length < 2) return undefined;
  const bands = [...new Set(rules.map(({ band }) => band))].sort((a, b) => a - b);
  const colourOf = bandColours(bands);
  const colour = ({ band }: FrontierRow): string => colourOf(band);
  const isBest = (rule: FrontierRow): boolean => rule === ranked[0];
  const title = (rule: FrontierRow): string =>
    `${ruleName(rule, wording.futures)}\ncost ${significant(rule.meanCostBp)} bp, std dev ${significant(rule.stdDevBp)} bp`;

  const plot: Chart["plot"] = (width) => {
    const axes = frame(
      width,
      logAxis(
        rules.map((rule) => rule.stdDevBp),
        8,
        1.3,
      ),
      "Mean trading cost, bp of notional",
      (most) =>
        linearAxis(
          rules.map((rule) => rule.meanCostBp),
          most,
        ),
    );
    const [left, right] = [axes.marginLeft, width - axes.marginRight];
    const [top, bottom] = [axes.marginTop, HEIGHT - axes.marginBottom];
    const [x, y] = [ruler(axes.x, left, right), ruler(axes.y, bottom, top)];
    const spots = rules.map((rule) => ({
      rule,
      x: x.pixel(rule.meanCostBp),
      y: y.pixel(rule.stdDevBp),
      isBest: isBest(rule),
    }));
    const labels = placeLabels(
      huddles(spots).map((huddle) => ({ ...labelOf(huddle), colour: colour(huddle[0]!.rule) })),
      { left, right: width, top: 0, bottom },
    );
    const at = { x: "meanCostBp", y: "stdDevBp" };
    return {
      ...axes,
      height: HEIGHT,
      color: { type: "identity" },
      marks: [
        Plot.line(rules, {
          ...at,
          z: "band",
          sort: "rebalanceSteps",
          stroke: colour,
          strokeOpacity: 0.45,
        }),
        Plot.dot(rules, {
          ...at,
          fill: colour,
          stroke: "white",
          strokeWidth: 1,
          r: RADIUS.usual + 0.5,
          title,
        }),
        Plot.dot(rules.filter(isBest), { ...at, stroke: INK, r: RADIUS.best }),
        Plot.text(labels, {
          x: (label) => x.value(label.x),
          y: (label) => y.value(label.y),
          text: "text",
          fill: "colour",
          ...HALO,
        }),
      ],
    };
  };
  return {
    name: "frontier",
    title: `Standard deviation of ${wording.pnl} with ${wording.futures[hedge]}, in bp of notional (log scale)`,
    legend: bands.map((band) => ({
      label: band > 0 ? `band ${plain(band)}` : "no band",
      colour: colourOf(band),
    })),
    data: ranked,
    plot,
  };
}
