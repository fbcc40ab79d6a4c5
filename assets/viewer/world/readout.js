// The values under the cursor, as the world's files hold them.

import { call, latestOnly } from "../core/api.js";
import { element, figure, make, title } from "../core/dom.js";
import { describe, isWeight } from "./palette.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./tiles.js").Tiles} Tiles */

/** These are pictures, or repeat another layer, so they are listed only while they are shown. */
const MINOR = ["map", "normal", "fantasy", "height16", "land", "splat", "pattern"];

const box = element("readout");
/** What was last asked for. */
let asked = "";

/** @type {(shape: import("./shape.js").Shape, cell: number[]) => string} */
function place(shape, cell) {
  const { globe, size } = shape.world;
  if (!globe) {
    const [east, north] = shape.placeOf(cell).map((metres) => figure(Math.round(metres)));
    return `${east} m east, ${north} m north`;
  }
  const [north, east] = [90 - (180 * cell[1]) / size[1], (360 * cell[0]) / size[0] - 180];
  return `${figure(Math.abs(north))}° ${north < 0 ? "S" : "N"}, ${figure(Math.abs(east))}° ${east < 0 ? "W" : "E"}`;
}

/** @type {(tiles: Tiles, cell: number[]) => number[]} */
const ownCell = (tiles, cell) =>
  tiles.own(cell).map((at, axis) => Math.min(Math.floor(at), tiles.world.size[axis] - 1));

/** @type {(tiles: Tiles, cell: number[]) => Promise<Record<string, number[] | null>>} */
const valuesAt = (tiles, cell) => call("GET", `worlds/${tiles.world.id}/cells/${ownCell(tiles, cell).join("/")}`);

const fill = latestOnly(
  /** @param {Scene} scene @param {Tiles} drawn @param {number[]} cell @param {string} subject */
  async ({ ground, layer, mask }, drawn, cell, subject) => {
    // The layers that a close-up lacks are read from the whole.
    const sources = [...new Set([ground.tiles, drawn])];
    const found = await Promise.all(sources.map((tiles) => valuesAt(tiles, cell))).catch(() => null);
    if (!asked) return;
    Object.assign(box, { hidden: !found, ariaBusy: String(subject !== asked) });
    if (!found) return;
    const [values, shown] = [Object.assign({}, ...found), [layer.name, mask?.name].filter((name) => name !== "map")];
    const own = ownCell(drawn, cell);
    const middle = own.map((at, axis) => (at + 0.5 + drawn.origin[axis]) / 2 ** drawn.zoom);
    const listed = ground.world.layers.filter(
      (one) => values[one.name] && (shown.includes(one.name) || !(MINOR.includes(one.name) || isWeight(one))),
    );
    /** @type {(name: string, value: string, isBrief: boolean) => HTMLElement} */
    const row = (name, value, isBrief) =>
      make("div", { className: isBrief ? "brief" : "" }, make("dt", {}, name), make("dd", {}, value));
    box.replaceChildren(
      row(drawn === ground.tiles ? "Cell" : "Close-up cell", own.join(", "), false),
      row("Place", place(ground.shape, middle), true),
      ...listed.map((one) =>
        row(title(one.name), describe(one, values[one.name]), one.name === "height" || shown.includes(one.name)),
      ),
    );
  },
);

/** Shows the values at a place in cells, or with none hides them. @param {Scene | null} scene @param {number[] | null} cell */
export function showValues(scene, cell) {
  if (!scene || !cell) return void ([asked, box.hidden] = ["", true]);
  const drawn = scene.ground.drawnAt(cell);
  const subject = [drawn.world.id, drawn.world.layers.length, ownCell(drawn, cell), scene.layerNames].join(" ");
  if (subject === asked) return;
  [asked, box.ariaBusy] = [subject, "true"];
  fill(scene, drawn, cell, subject);
}
