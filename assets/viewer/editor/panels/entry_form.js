// The keys of one stage, mask, material or scatter entry.

import { make } from "../../core/dom.js";
import { choice, several } from "../controls/choices.js";
import { controlFor } from "../controls/index.js";
import { row } from "../controls/row.js";
import { rounded } from "../controls/stops.js";
import { fileName, text } from "../controls/text.js";
import { find, isBuiltIn, rename, setKeys } from "../draft/entries.js";
import { same } from "../draft/patch.js";
import { MIN_CELLS } from "../drawing/figures.js";
import { fixed, group } from "../parts.js";
import { labelOf } from "../words.js";
import { conditionMenu, isInForm } from "./conditions.js";
import { settingRow } from "./settings.js";

/** @import { Maker } from "../controls/row.js" */
/** @import { Entry, Key, Ref, State } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */
/** @import { Part, Wanted } from "../parts.js" */

/** The keys that are lengths across the map. */
const LENGTHS = ["radius_m", "width_m", "blend_m", "wavelength_m", "distance_m", "water_m"];
/** The kinds that are drawn on the world grid, and so cannot be finer than a few of its cells. */
const ON_WORLD_GRID = ["ridge", "peak", "volcano", "land", "sea", "lake"];

/** Parts of a key's help that are about writing a recipe by hand. */
const FOR_FILES = / (It|They) must be given\.|, with `radius_m`|, in place of (those two|that)/g;

/** A key's value. An empty list is how a recipe says that it has none. @param {Entry | undefined} entry @param {Key} key */
function valueOf(entry, { name, type, default: usual }) {
  if (type === "numbers") {
    const members = Object.entries(entry ?? {}).filter(([key]) => key.startsWith(`${name}.`));
    return members.length > 0 ? Object.fromEntries(members.map(([key, own]) => [key.split(".")[1], own])) : undefined;
  }
  return (same(entry?.[name], []) ? undefined : entry?.[name]) ?? usual;
}

/** The keys that give an entry this value. A table's members are keys of their own. @param {Entry | undefined} entry @param {Key} key @param {any} value */
function keysFor(entry, key, value) {
  if (key.type !== "numbers") return { [key.name]: value };
  const members = Object.keys({ ...valueOf(entry, key), ...value });
  return Object.fromEntries(members.map((member) => [`${key.name}.${member}`, value?.[member]]));
}

/** @param {Desk} desk @param {Ref} ref @param {Key} key @param {Entry | undefined} entry @returns {Maker} */
function makerFor({ catalogue, view }, ref, key, entry) {
  const masks = (/** @type {State} */ { lists }) =>
    lists.mask.filter((mask) => mask.enabled !== false && !same(ref, { list: "mask", name: mask.name })).map((mask) => mask.name);
  if (key.name === "mask") return choice(masks, ref.list === "material" ? undefined : "Everywhere");
  if (key.type === "names") return several(key.name === "biome" ? () => catalogue.biomes : masks);
  if (key.type.startsWith("place") && typeof entry?.[key.name] === "string") return fileName;
  const span = (/** @type {State} */ { extentM, cellM }) => {
    const least = ON_WORLD_GRID.includes(entry?.kind) ? (cellM ?? 0) * MIN_CELLS : 0;
    return [least && Math.ceil(key.name === "radius_m" ? least / 2 : least), rounded(Math.max(...(extentM ?? [1e6])))];
  };
  const start = (/** @type {State} */ { lists }) => {
    const { at, polygon } = find(lists, ref) ?? /** @type {Entry} */ ({});
    const place = [at, polygon?.[0]].find((own) => Array.isArray(own) && own.length === 2);
    return (place && view.heightAt(place)) ?? undefined;
  };
  return controlFor(key, LENGTHS.includes(key.name) ? { span } : key.name === "level_m" ? { start } : {});
}

/** @param {Desk} desk @param {Ref} ref @param {Key} key @param {Entry | undefined} entry */
function keyRow(desk, ref, key, entry) {
  const read = (/** @type {State} */ { lists }) => valueOf(find(lists, ref), key);
  // A key that is inherited goes back to that value, unless it is one that can go altogether.
  const usual = (/** @type {State} */ { inherited }) =>
    key.default === undefined && (key.name !== "mask" || ref.list !== "stage") ? undefined : find(inherited, ref)?.[key.name];
  const isNeeded =
    /^(place|file|code)/.test(key.type) || ["radius_m", "points"].includes(key.name) || (key.name === "mask" && ref.list === "material");
  /** @type {import("../controls/row.js").Field["write"]} */
  const write = (value, gesture) =>
    desk.store.edit(
      (doc, state) => setKeys(doc, state, ref, keysFor(find(doc.lists, ref), key, value ?? usual(state))),
      { gesture },
    );
  const reset = (/** @type {State} */ state) => {
    const own = usual(state) ?? key.default;
    if (isNeeded || same(read(state), own)) return null;
    return own === undefined ? (ref.list === "mask" ? "Remove this condition" : "Clear") : `Back to ${own || "nothing"}`;
  };
  const help = key.help.replace(FOR_FILES, "");
  const { label } = labelOf(key.name);
  return row({ key: `${ref.name}.${key.name}`, label, help, read, write, reset }, makerFor(desk, ref, key, entry));
}

/** @param {Desk} desk @param {Ref} ref */
function nameRow({ store, focus, catalogue }, ref) {
  const write = async (/** @type {string} */ name) => {
    const wasShown = ref.list === "mask" && focus.mask === ref.name;
    const refusal = await store.edit((doc) => rename(doc, ref, name, catalogue));
    if (!refusal) focus.set({ entry: { ...ref, name }, mask: wasShown ? name : focus.mask });
    return refusal;
  };
  return row({ key: "name", label: "Name", help: "", read: () => ref.name, write }, text);
}

/** Its keys, the places last, as they are better moved on the land. @param {Desk} desk @param {Ref} ref @param {Entry | undefined} entry @returns {Key[]} */
function keysOf({ catalogue }, ref, entry) {
  if (ref.list !== "stage") {
    const { keys } = catalogue.lists[ref.list];
    return isBuiltIn(ref, entry, catalogue) ? keys.filter(({ name }) => name === "colour") : keys;
  }
  const { keys = [], phases = [] } = catalogue.kinds.find(({ name }) => name === entry?.kind) ?? {};
  const common = [
    { name: "mask", type: "text", help: "Limits where it changes the ground." },
    { name: "phase", type: "choice", choices: phases, default: phases[0], help: "On the world grid, on each doubling, or at the final size." },
  ];
  return [...keys, ...common.filter(({ name }) => (name === "mask" ? entry?.kind !== "town" : phases.length > 1))];
}

/** @param {Desk} desk @param {Ref} ref @returns {Part} */
export function entryForm(desk, ref) {
  const { store, catalogue } = desk;
  return group(make("div", { className: "form" }), (state) => {
    const entry = find(state.lists, ref);
    const builtIn = isBuiltIn(ref, entry, catalogue);
    const table = catalogue.tables.find(({ name }) => builtIn && ref.list === "stage" && name === ref.name);
    const help = (table ?? catalogue.kinds.find(({ name }) => ref.list === "stage" && name === entry?.kind))?.help;
    const keys = keysOf(desk, ref, builtIn ? undefined : entry).filter((key) => isInForm(ref, key, entry));
    keys.sort((one, other) => Number(one.type.startsWith("place")) - Number(other.type.startsWith("place")));
    /** @type {Wanted[]} */
    const parts = keys.map((key) => [key.name, () => keyRow(desk, ref, key, entry)]);
    for (const { name } of table?.keys.filter(({ name }) => `${ref.name}.${name}` in state.values) ?? [])
      if (table) parts.push([`table ${name}`, () => settingRow(store, table, name)]);
    if (ref.list === "mask") parts.push(["conditions", () => conditionMenu(desk, ref)]);
    if (!builtIn && !find(state.inherited, ref)) parts.push(["name", () => nameRow(desk, ref)]);
    const about = help?.replaceAll("`", "");
    if (about) parts.unshift(["about", () => fixed(make("p", { className: "hint" }, about))]);
    return parts;
  });
}
