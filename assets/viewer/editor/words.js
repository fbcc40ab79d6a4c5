// What keys and refusals are called on the page.

import { title } from "../core/dom.js";

/** Endings of keys that name a unit, the longer first. */
const UNITS = Object.entries({
  _c_per_km: "°C/km",
  _m3_per_s: "m³/s",
  _m_per_s: "m/s",
  _per_km2: "/km²",
  _km2: "km²",
  _deg: "°",
  _m2: "m²",
  _m: "m",
  _c: "°C",
});

/** Plainer names for some keys of entries. @type {Record<string, string>} */
const PLAIN = {
  at: "Place",
  polygon: "Outline",
  max_grade: "Steepest grade",
  max_cut_m: "Deepest cutting",
  blend_m: "Soft edge",
  aspect_deg: "Facing",
  water_m: "Distance to water",
  flow_m2: "Area drained",
  soil_m: "Soil depth",
  noise: "Random patches",
  all: "In all of",
  any: "In any of",
  not: "In none of",
};

/** `sea_level_m` as "Sea level" and "m". @param {string} name */
export function labelOf(name) {
  const [ending = "", unit = ""] = UNITS.find(([ending]) => name.endsWith(ending)) ?? [];
  return { label: PLAIN[name] ?? title(name.slice(0, name.length - ending.length)), unit };
}

/** A message of the server's without its file, line and backticks. @param {string} message */
export function plain(message) {
  const text = message.replace(/^.*?, line \d+: /, "").replace(/`([^`]*)`/g, "“$1”");
  return text[0].toUpperCase() + text.slice(1);
}

/** The entry that a message of the server's is about, if it names one. @param {string} message */
export function blamed(message) {
  const [, list, name] = message.match(/\b(stage|mask|material|scatter) `([^`]+)`/i) ?? [];
  return name ? { list: list.toLowerCase(), name } : null;
}
