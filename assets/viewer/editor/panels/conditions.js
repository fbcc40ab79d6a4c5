// Which keys a form shows, and how a mask gets more conditions.

import { make } from "../../core/dom.js";
import { find, setKeys } from "../draft/entries.js";
import { same } from "../draft/patch.js";
import { fixed, group } from "../parts.js";
import { labelOf } from "../words.js";
import { menu } from "./menu.js";

/** @import { Entry, Key, Ref, State } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */
/** @import { Item } from "./menu.js" */

/** What each condition is when it is added. @type {Record<string, unknown>} */
const FIRST_VALUES = {
  height_m: [200, 9000],
  slope_deg: [30, 90],
  aspect_deg: [135, 225],
  curvature: [0.5, 10_000],
  flow_m2: [10_000, 1e15],
  soil_m: [0, 0.5],
  ice_m: [1, 10_000],
  sand_m: [0.5, 10_000],
  lava: [0.3, 1],
  ash: [0.3, 1],
  wear: [0.2, 10_000],
  deposit: [0.2, 10_000],
  rain: [800, 100_000],
  temperature: [-50, 5],
  water_m: [0, 50],
  biome: ["temperate forest"],
  noise: 0.5,
};
/** Keys of a mask that mean nothing without one of some others. @type {Record<string, string[]>} */
const GOES_WITH = { blend_m: ["at", "polygon"], wavelength_m: ["noise"] };
const OF_OTHER_MASKS = ["all", "any", "not"];

/** @type {(entry: Entry | undefined, name: string) => boolean} */
const has = (entry, name) => entry?.[name] !== undefined && !same(entry[name], []);

/** Ground is a circle or an outline, and a mask shows only the conditions that it has. @param {Ref} ref @param {Key} key @param {Entry | undefined} entry */
export function isInForm({ list }, { name, type }, entry) {
  if (name === "radius_m" || /^(place|file|code)/.test(type)) return has(entry, name);
  return list !== "mask" || name === "softness" || (GOES_WITH[name] ?? [name]).some((key) => has(entry, key));
}

/** @param {Desk} desk @param {Ref} ref */
export function conditionMenu({ store, catalogue, tools, attempt }, ref) {
  /** @type {(keys: Record<string, unknown>) => () => unknown} */
  const setting = (keys) => () => attempt(store.edit((doc, state) => setKeys(doc, state, ref, keys)));
  const menuFor = (/** @type {State} */ { lists }) => {
    const entry = find(lists, ref);
    const other = lists.mask.find(({ name, enabled }) => name !== ref.name && enabled !== false)?.name;
    const firstValue = (/** @type {string} */ name) => (OF_OTHER_MASKS.includes(name) ? other : FIRST_VALUES[name]);
    const absent = catalogue.lists.mask.keys.filter(({ name }) => firstValue(name) && !has(entry, name));
    /** @type {Item[]} */
    const drawn = [
      ["Draw a circle", () => tools.outline(ref, "circle")],
      ["Draw an outline", () => tools.outline(ref, "polygon")],
    ];
    if (has(entry, "at") || has(entry, "polygon"))
      drawn.push(["Remove what is drawn", setting({ at: undefined, radius_m: undefined, polygon: undefined })]);
    return menu("Add a condition", {
      "": absent.map(({ name, help }) => [labelOf(name).label, setting({ [name]: firstValue(name) }), help]),
      "On the land": drawn,
    });
  };
  return group(make("div"), (state) => [[JSON.stringify(state.lists.mask), () => fixed(menuFor(state))]]);
}
