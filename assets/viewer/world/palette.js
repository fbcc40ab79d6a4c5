// The colours of each layer, and its values in words.

import { figure } from "../core/dom.js";
import { clamp, mix } from "../core/math.js";

/** @typedef {import("../core/api.js").Layer} Layer */
/** @typedef {import("../core/math.js").Vec} Vec */

/** @type {(hex: string) => Vec} */
export const rgb = (hex) => [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** Evenly spaced colours, from a layer's least value to its greatest. @type {Record<string, string>} */
const RAMPS = {
  height: "0b1f4b 123a73 1f5f9e 3f8fc4 9fd3e6 4f8f52 a8c070 dcc58a 9a7355 ffffff",
  flow: "1c2230 1c2230 22385c 2472b8 56c8f0 ffffff",
  water: "d9d2c0 8fd0e0 3a8fc8 1a4f96 0a1f52",
  population: "f2eee3 f0d67a e0902f b23a2a 4a1030",
  wear: "f2eee3 f2c265 dd6b35 8e1f3a 2d0b2e",
  soil: "8a8a8a d9c9a3 b08d57 7a5230 3d2614",
  ice: "6f7468 dcecf4 9fcbe6 4f93c9 1d4a8c",
  deposit: "f2eee3 b9d98a 45a880 1b6484 14224f",
  temperature: "3b2f8f 3f7fd0 a5dcea f6f1c8 f5a54a c4302b",
  rain: "b9824a e6d49a 8fca8c 2f9c9c 20549e 251a66",
  pressure: "4a2d8c 3f7fd0 cfe6ee f6e7b0 e0843c",
  sea_ice: "12305c 4f93c9 f4f8fb",
  // The red of a mask is its weight, which is how it tints the ground.
  mask: "00202c ffe9fb",
  material: "14161c ffe2a8",
  grey: "14161c f4f4f0",
};

/** By a word in the legend's name for the class; the first that matches counts. */
const CLASSES = Object.entries({
  sea: "1d4a7c",
  water: "3f8fc9",
  beach: "e8d9a6",
  snow: "f4f8fb",
  tundra: "a3ad98",
  boreal: "35634f",
  "cold desert": "c2b59b",
  grassland: "b2c46c",
  shrubland: "a39a5c",
  "temperate forest": "58934a",
  "temperate rain": "2c7a5a",
  desert: "e6c27a",
  savanna: "ccb651",
  seasonal: "7aa832",
  rainforest: "17662c",
  rock: "86807c",
  soil: "c9a970",
  plants: "4c8f3c",
  none: "d5d8cc",
  residential: "e9a23b",
  commercial: "d6453d",
  industrial: "7d62b0",
  civic: "2f86d0",
  street: "ffffff",
  road: "33302c",
  lava: "ff6a1a",
  ice: "cfe6f5",
});

/** Köppen's classes, in the colours that maps of them usually have. @type {Record<string, string>} */
const KOPPEN = Object.fromEntries(
  `Af:0000ff Am:0078ff Aw:46aafa BWh:ff0000 BWk:ff9696 BSh:f5a500 BSk:ffdc64 Csa:ffff00 Csb:c8c800 Csc:969600
   Cwa:96ff96 Cwb:64c864 Cwc:329632 Cfa:c8ff50 Cfb:64ff50 Cfc:32c800 Dsa:ff00ff Dsb:c800c8 Dsc:963296 Dsd:966496
   Dwa:aaafff Dwb:5a78dc Dwc:4b50b4 Dwd:320087 Dfa:00ffff Dfb:37c8ff Dfc:007d7d Dfd:00465f ET:b2b2b2 EF:666666`
    .split(/\s+/)
    .map((pair) => pair.split(":")),
);

/** @type {(name: string, index: number) => Vec} */
export function classColour(name, index) {
  if (Object.hasOwn(KOPPEN, name)) return rgb(KOPPEN[name]);
  const known = CLASSES.find(([word]) => new RegExp(`\\b${word}${word === "sea" ? "$" : ""}`).test(name));
  return known ? rgb(known[1]) : [0, 2, 4].map((phase) => Math.round(150 + 70 * Math.sin(2.4 * index + phase)));
}

/** Where a value lies on its layer's ramp, from 0 to 1. @type {(layer: Layer) => (value: number) => number} */
export function scaleOf({ name, range: [low, high] }) {
  if (name.startsWith("height")) {
    // The sea takes the first four ninths, and the land the last four.
    return (metres) =>
      metres > 0 ? 5 / 9 + (4 / 9) * (metres / high) ** 0.75 : (4 / 9) * (1 - Math.sqrt(metres / (low || -1)));
  }
  if (/^(mask|material)-/.test(name) || name === "land") return (byte) => byte / 255;
  if (name === "flow") return (area) => Math.log(Math.max(area / high, 1e-6)) / Math.log(1e6) + 1;
  const power = ["water", "wear", "deposit", "population"].includes(name) ? 0.33 : name.startsWith("rain") ? 0.6 : 1;
  return (value) => (Math.max(value - low, 0) / (high - low || 1)) ** power;
}

/** @type {(layer: Layer) => string[]} */
export const stopsOf = ({ name }) => (RAMPS[name.replace(/16|_january|_july|-.*/, "")] ?? RAMPS.grey).split(" ");

/** Whether it is a mask's or a material's. @type {(layer: Layer) => boolean} */
export const isWeight = ({ unit, channels }) => unit === "weight" && channels === 1;

/** Hue shows where the wind blows to, and strength its speed. @type {(east: number, north: number, most: number) => Vec} */
export function windColour(east, north, most) {
  const angle = Math.atan2(north, east);
  return mix(
    [235, 235, 230],
    [0, 2.1, 4.2].map((phase) => 140 + 100 * Math.cos(angle + phase)),
    Math.min(Math.hypot(east, north) / most, 1),
  );
}

/** The colour of the cell whose samples start at `at`. @type {(layer: Layer) => (samples: ArrayLike<number>, at: number) => Vec} */
function colouring(layer) {
  const classes = layer.legend.map(classColour);
  const most = Math.max(...layer.range.map(Math.abs)) || 1;
  if (layer.channels === 2) return (samples, at) => windColour(samples[at], samples[at + 1], most);
  if (layer.channels === 3) return (samples, at) => [samples[at], samples[at + 1], samples[at + 2]];
  if (layer.channels === 4) {
    return (samples, at) =>
      [0, 1, 2].map(
        (part) => classes.reduce((sum, colour, index) => sum + colour[part] * samples[at + index], 0) / 255,
      );
  }
  if (classes.length > 0) return (samples, at) => classes[samples[at]] ?? [0, 0, 0];
  const [stops, place] = [stopsOf(layer).map(rgb), scaleOf(layer)];
  return (samples, at) => {
    const along = clamp(place(samples[at]) || 0, 0, 0.9999) * (stops.length - 1);
    return mix(stops[Math.floor(along)], stops[Math.floor(along) + 1], along % 1);
  };
}

/** RGBA for `cells` cells, of which only the first `known` are opaque. @type {(layer: Layer, samples: ArrayLike<number>, cells: number, known: number) => Uint8Array} */
export function paint(layer, samples, cells, known) {
  const [texels, colourAt] = [new Uint8Array(4 * cells), colouring(layer)];
  for (let cell = 0; cell < known; cell++) {
    const colour = colourAt(samples, cell * layer.channels);
    for (let part = 0; part < 3; part++) texels[4 * cell + part] = colour[part];
    texels[4 * cell + 3] = 255;
  }
  return texels;
}

/** @type {Record<string, string>} */
const UNITS = {
  m: " m",
  degC: " °C",
  "mm/year": " mm a year",
  "mm/month": " mm a month",
  "m/s": " m/s",
  hPa: " hPa",
  share: " of the year",
};

/** A cell's samples in words. @type {(layer: Layer, samples: number[]) => string} */
export function describe(layer, samples) {
  const { name, unit, legend, channels } = layer;
  if (isWeight(layer)) return `${Math.round(samples[0] / 2.55)}%`;
  if (channels === 4) return legend[samples.indexOf(Math.max(...samples))] ?? samples.join(", ");
  if (channels === 3) return samples.join(", ");
  if (channels === 2) {
    const eighths = Math.round((4 * Math.atan2(samples[0], samples[1])) / Math.PI) + 12;
    return `${figure(Math.hypot(...samples))} m/s from ${"N NE E SE S SW W NW".split(" ")[eighths % 8]}`;
  }
  if (name === "population") return `${figure(samples[0])} per km²`;
  if (name === "land") return samples[0] ? "land" : "sea";
  return (
    legend[samples[0]] ?? (unit === "m2" ? `${figure(samples[0] / 1e6)} km²` : figure(samples[0]) + (UNITS[unit] ?? ""))
  );
}
