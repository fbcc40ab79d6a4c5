// The handles of the selected figure, and what dragging each does to it.

import { apart, between, leftOf, offSide, sides, toward } from "./figure.js";

/** @typedef {import("./figure.js").Figure} Figure */
/** @typedef {import("./drape.js").Drape} Drape */
/**
 * @typedef {object} Handle
 * @property {"point" | "add" | "size"} role
 * @property {number[]} place
 * @property {(to: number[]) => Figure} dragged The figure with this handle at another place.
 * @property {number} [index] Of the point that it moves.
 */

/** A side that is shorter on the canvas has no room for a handle that adds a point. */
const MIN_SIDE_PIXELS = 44;
/** The handle for a size keeps this far from the figure's middle, however small that is. */
const MIN_SIZE_PIXELS = 22;
const MIN_SLANT = 0.25;
const MIN_SIZE_M = 1;

/** @type {(figure: Figure, drape: Drape) => Handle[]} */
export function handlesOf(figure, drape) {
  const { points, form } = figure;
  /** @type {(index: number, dropped: number) => Handle["dragged"]} */
  const putAt = (index, dropped) => (to) => ({ ...figure, points: points.toSpliced(index, dropped, to) });
  /** @type {Handle[]} */
  const handles = points.map((place, index) => ({ role: "point", place, index, dragged: putAt(index, 1) }));
  for (const [index, [a, b]] of sides(points, form === "polygon").entries()) {
    if (apart(drape.pixel(a), drape.pixel(b)) >= MIN_SIDE_PIXELS)
      handles.push({ role: "add", place: drape.inside(between(a, b)), dragged: putAt(index + 1, 0) });
  }
  if (form === "circle") {
    const { right } = drape.camera;
    const angle = drape.shape.world.globe ? 0 : Math.atan2(-right[2], right[0]);
    handles.push(sizeHandle(figure, drape, "radiusM", [points[0], points[0]], angle));
  } else if (form === "line" && figure.widthM !== undefined) {
    const side = sides(points, false).reduce((best, side) => (length(side) > length(best) ? side : best));
    handles.push(sizeHandle(figure, drape, "widthM", side, leftOf(side[0], side[1])));
  }
  return handles.filter(({ place }) => drape.faces(place));
}

/** @type {(side: number[][]) => number} */
const length = ([a, b]) => apart(a, b);

/**
 * The handle for how far a figure reaches from one of its sides.
 * @type {(figure: Figure, drape: Drape, key: "radiusM" | "widthM", side: number[][], angle: number) => Handle}
 */
function sizeHandle(figure, drape, key, side, angle) {
  const [middle, size, reaches] = [between(side[0], side[1]), figure[key] ?? 0, key === "widthM" ? 2 : 1];
  // Ground that is seen at a slant is foreshortened.
  const unslanted = MIN_SIZE_PIXELS * drape.metresAPixel(middle);
  const shrunk = apart(drape.pixel(middle), drape.pixel(toward(middle, angle, unslanted))) / MIN_SIZE_PIXELS;
  const out = Math.max(size / reaches, unslanted / Math.max(shrunk, MIN_SLANT));
  const dragged = (/** @type {number[]} */ to) => ({
    ...figure,
    [key]: Math.max(Math.round(size + reaches * (offSide(to, side) - out)), MIN_SIZE_M),
  });
  return { role: "size", place: toward(middle, angle, out), dragged };
}

/** The figure moved by as much of the way from one place to another as keeps it on the map. @type {(figure: Figure, from: number[], to: number[], drape: Drape) => Figure} */
export function shifted(figure, from, to, drape) {
  const shift = [0, 1].map((axis) => {
    const along = figure.points.map((point) => point[axis]);
    const room = Math.floor(drape.shape.sizeM[axis] - Math.max(...along));
    return Math.max(Math.min(to[axis] - from[axis], room), -Math.min(...along));
  });
  return { ...figure, points: figure.points.map(([east, north]) => [east + shift[0], north + shift[1]]) };
}
