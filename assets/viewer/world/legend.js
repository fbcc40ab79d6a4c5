// What the colours on the land mean.

import { element, make, swatch } from "../core/dom.js";
import { classColour, describe, isWeight, rgb, scaleOf, stopsOf, windColour } from "./palette.js";

/** @typedef {import("../core/api.js").Layer} Layer */
/** @typedef {import("../core/math.js").Vec} Vec */

export const MASK_TINT = [255, 84, 226];

/** @type {(name: string, colour: Vec) => HTMLElement} */
const entry = (name, colour) => make("span", {}, swatch(colour), name);

/** A normal's colour is its direction. @type {(up: string) => HTMLElement[]} */
const facings = (up) => [
  entry(up, [128, 128, 255]),
  entry("faces east", [238, 128, 191]),
  entry("faces west", [17, 128, 191]),
  entry("faces north", [128, 238, 191]),
  entry("faces south", [128, 17, 191]),
];

/** Layers whose colours are not those of a quantity. @type {Record<string, (layer: Layer) => HTMLElement[]>} */
const OWN = {
  map: () => [],
  fantasy: () => [make("span", {}, "The illustrated map, with its own symbols")],
  normal: () => facings("level"),
  land: (layer) => stopsOf(layer).map((hex, index) => entry(index > 0 ? "land" : "sea", rgb(hex))),
};

/** The layer's ramp over its own range, with the values at the ends, and for heights the shore. @param {Layer} layer */
function ramp(layer) {
  const [stops, place, [low, high]] = [stopsOf(layer), scaleOf(layer), isWeight(layer) ? [0, 255] : layer.range];
  const isHeight = layer.name.startsWith("height");
  const [from, to] = isHeight ? [place(low), place(high)] : [0, 1];
  const percent = (/** @type {number} */ along) => `${(100 * (along - from)) / (to - from || 1)}%`;
  const colours = stops.map((hex, index) => `#${hex} ${percent(index / (stops.length - 1))}`);
  const bar = make("div", { className: "ramp" }, ...[low, high].map((end) => make("span", {}, describe(layer, [end]))));
  if (isHeight && low <= 0 && high > 0) {
    // No height has a colour between those of the shallows and of the shore.
    const [shallows, shore] = [0, Number.MIN_VALUE].map((metres) => Math.round(place(metres) * (stops.length - 1)));
    colours.splice(shore, 0, `#${stops[shallows]} ${percent(0.5)}`, `#${stops[shore]} ${percent(0.5)}`);
    const mark = make("span", { className: "shore" }, "sea level");
    mark.style.left = percent(0.5);
    bar.append(mark);
  }
  bar.style.setProperty("--ramp", `linear-gradient(to right, ${colours.join(", ")})`);
  return bar;
}

/** @param {Layer} layer */
function keyOf(layer) {
  if (Object.hasOwn(OWN, layer.name)) return OWN[layer.name](layer);
  if (layer.legend.length > 0) return layer.legend.map((name, index) => entry(name, classColour(name, index)));
  if (layer.channels !== 2) return [ramp(layer)];
  const winds = Object.entries({ north: [0, -1], east: [-1, 0], south: [0, 1], west: [1, 0] });
  const calm = entry("calm", windColour(0, 0, 1));
  return [...winds.map(([name, [east, north]]) => entry(`from the ${name}`, windColour(east, north, 1))), calm];
}

const [key, notes] = ["key", "notes"].map(element);
let shown = "";

/** @param {import("./scene.js").Scene} scene @param {string} mode @param {string[]} remarks */
export function showLegend({ layer, mask, world, showsPortrait }, mode, remarks) {
  const text = remarks.filter(Boolean).join(" · ");
  if (notes.textContent !== text) notes.textContent = text;
  const subject = JSON.stringify([layer, mask?.name, mode, showsPortrait, world.globe]);
  if (subject === shown) return;
  shown = subject;
  const normals = world.globe
    ? [make("span", {}, "Red, green and blue are the ground's direction in space")]
    : facings("level");
  const tint = mask ? [entry(`mask ${mask.name.replace("mask-", "")}`, MASK_TINT)] : [];
  if (showsPortrait) key.replaceChildren(make("span", {}, "globe.png, a picture of the planet from one side"));
  else key.replaceChildren(...(mode === "NORMALS" ? normals : keyOf(layer)), ...tint);
}
