// Between the entries of a recipe and the figures that stand for them on the land.

/** @import { Figure } from "../../world/drawing/figure.js" */
/** @import { Catalogue, Entry, List, Lists, Ref } from "../draft/types.js" */

/** Land and water cannot be drawn narrower than this, in cells of the world grid. */
export const MIN_CELLS = 4;
/** The kinds that are a place and a width, which is shown as a circle. */
const ROUND = ["peak", "volcano"];
/** The lines whose width can be seen and dragged. */
const BANDS = ["ridge", "river"];
/** That of a volcano which does not say. */
const VOLCANO_WIDTH_M = 14_000;

/** @type {(ref: Ref) => string} */
export const idOf = ({ list, name }) => `${list}:${name}`;

/** @param {string} id @returns {Ref} */
export function refOf(id) {
  const [list, name] = id.split(":");
  return { list: /** @type {List} */ (list), name };
}

/** A place that is in a file is a name, and has no figure. @type {(value: unknown) => boolean} */
const isGiven = (value) => Array.isArray(value) && value.length > 0;

/** @param {Entry} entry @param {Catalogue} catalogue @returns {Pick<Figure, "form" | "points" | "radiusM" | "widthM"> | null} */
function shapeOf({ kind, at, points, polygon, radius_m, width_m }, { kinds }) {
  const keys = kinds.find(({ name }) => name === kind)?.keys ?? [];
  const usual = keys.find(({ name }) => name === "width_m")?.default ?? VOLCANO_WIDTH_M;
  const width = typeof width_m === "number" ? width_m : usual;
  if (isGiven(polygon)) return { form: "polygon", points: polygon };
  if (isGiven(points) && keys.some(({ type }) => type === "places"))
    return { form: "line", points, widthM: BANDS.includes(kind) ? width : undefined };
  if (!isGiven(at)) return null;
  const radiusM = ROUND.includes(kind) ? width / 2 : radius_m;
  return typeof radiusM === "number" ? { form: "circle", points: [at], radiusM } : { form: "point", points: [at] };
}

/** @param {Lists} lists @param {Catalogue} catalogue @returns {Figure[]} */
export const figuresOf = (lists, catalogue) =>
  /** @type {List[]} */ (["mask", "stage"]).flatMap((list) =>
    lists[list].flatMap((entry) => {
      const { name, kind = list, label, enabled } = entry;
      const shape = shapeOf(entry, catalogue);
      return shape ? [{ ...shape, id: idOf({ list, name }), kind, label: label || name, muted: enabled === false }] : [];
    }),
  );

/** The keys that say a figure. @param {Omit<Figure, "id">} figure @returns {Record<string, unknown>} */
export function keysOf({ form, kind, points, radiusM = 0, widthM }) {
  if (form === "polygon") return { polygon: points };
  if (form === "line") return widthM && BANDS.includes(kind) ? { points, width_m: widthM } : { points };
  if (form === "point") return { at: points[0] };
  return ROUND.includes(kind) ? { at: points[0], width_m: 2 * radiusM } : { at: points[0], radius_m: radiusM };
}
