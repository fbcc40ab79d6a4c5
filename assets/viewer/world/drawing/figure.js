// A figure on the land, and plane geometry for it. Places are [east, north], in metres from the south-west corner.

/**
 * @typedef {object} Tool What a new figure starts from.
 * @property {"point" | "circle" | "line" | "polygon"} form
 * @property {string} kind Chooses its colour, and names it in prompts.
 * @property {number} [radiusM] Of a circle.
 * @property {number} [widthM] Of a line that is a band.
 * @property {string} [colour] In place of its kind's.
 *
 * @typedef {Tool & {points: number[][]}} Drawn A point or a circle has one place.
 * @typedef {Drawn & {id: string, label?: string, muted?: boolean}} Figure
 */

export const MIN_POINTS = { point: 1, circle: 1, line: 2, polygon: 3 };

/** @type {(a: number[], b: number[]) => number} */
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(a: number[], b: number[], share?: number) => number[]} */
export const between = (a, b, share = 0.5) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
/** The place so far from `from`, at an angle from east. @type {(from: number[], angle: number, far: number) => number[]} */
export const toward = (from, angle, far) => [from[0] + far * Math.cos(angle), from[1] + far * Math.sin(angle)];
/** The angle to the left of the way from `a` to `b`. @type {(a: number[], b: number[]) => number} */
export const leftOf = (a, b) => Math.atan2(b[1] - a[1], b[0] - a[0]) + Math.PI / 2;

/** The ends of each side. @type {(points: number[][], closed: boolean) => number[][][]} */
export const sides = (points, closed) =>
  points.slice(0, closed ? undefined : -1).map((point, index) => [point, points[(index + 1) % points.length]]);

/** The corners of a circle, anticlockwise. @type {(middle: number[], radius: number, corners?: number) => number[][]} */
export const ring = (middle, radius, corners = 48) =>
  Array.from({ length: corners }, (_, index) => toward(middle, (2 * Math.PI * index) / corners, radius));

/** Anticlockwise polygons that together cover a band along a line. @type {(points: number[][], width: number) => number[][][]} */
export function band(points, width) {
  const strips = sides(points, false).map(([a, b]) =>
    [a, b, b, a].map((end, corner) => toward(end, leftOf(a, b), corner < 2 ? -width / 2 : width / 2)),
  );
  return [...strips, ...points.map((point) => ring(point, width / 2, 20))];
}

/** How far a place is from a side. @type {(at: number[], side: number[][]) => number} */
export function offSide(at, [a, b]) {
  const along = ((at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1])) / apart(a, b) ** 2 || 0;
  return apart(at, between(a, b, Math.min(Math.max(along, 0), 1)));
}

/** Whether a polygon holds a place. @type {(corners: number[][], at: number[]) => boolean} */
export function holds(corners, [x, y]) {
  const crosses = (/** @type {number[][]} */ [a, b]) =>
    a[1] > y !== b[1] > y && x < between(a, b, (y - a[1]) / (b[1] - a[1]))[0];
  return sides(corners, true).filter(crosses).length % 2 === 1;
}

/** The fewest of `points` that keep within `slack` of them all, by Douglas and Peucker. @type {(points: number[][], slack: number) => number[][]} */
export function simplified(points, slack) {
  if (points.length < 3) return points;
  const ends = [points[0], points[points.length - 1]];
  const offsets = points.map((point) => offSide(point, ends));
  const worst = offsets.indexOf(Math.max(...offsets));
  if (offsets[worst] <= slack) return ends;
  return [...simplified(points.slice(0, worst + 1), slack), ...simplified(points.slice(worst), slack).slice(1)];
}
