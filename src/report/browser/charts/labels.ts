// Labels for the points of a scatter, each put where it covers no point and no other label.
import { FONT_SIZE, widthOf } from "./style.js";

/** In pixels. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Label {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  /** Of the point that it names. */
  readonly radius: number;
}

/** Steps across and down. Above right and below left come first, clear of a falling line. */
const SIDES = [
  [1, -0.6],
  [-1, 0.6],
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, 0.6],
  [-1, -0.6],
] as const;

function around(x: number, y: number, halfWidth: number, halfHeight: number): Box {
  return { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function inside(a: Box, b: Box): boolean {
  return a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
}

/** Moves each label to the middle of its place. Earlier ones choose first; one with no place is left out. */
export function placeLabels<Each extends Label>(labels: readonly Each[], area: Box): Each[] {
  const taken = labels.map(({ x, y, radius }) => around(x, y, radius, radius));
  return labels.flatMap((label) => {
    const [halfWidth, halfHeight] = [widthOf([label.text]) / 2, FONT_SIZE / 2 + 1];
    const gap = label.radius + 2;
    for (const [across, down] of SIDES) {
      const [x, y] = [label.x + across * (halfWidth + gap), label.y + down * (halfHeight + gap)];
      const box = around(x, y, halfWidth, halfHeight);
      if (!inside(box, area) || taken.some((other) => overlap(box, other))) continue;
      taken.push(box);
      return { ...label, x, y };
    }
    return [];
  });
}
