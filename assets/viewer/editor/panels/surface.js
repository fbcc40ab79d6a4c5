// What lies on a landscape's ground: materials, scattered things, and the masks that say where.

import { element, make } from "../../core/dom.js";
import { EARTHS } from "../controls/choices.js";
import { rounded } from "../controls/stops.js";
import { add, find, setKeys, swap } from "../draft/entries.js";
import { group } from "../parts.js";
import { entryRow } from "./entry_row.js";
import { menu } from "./menu.js";

/** @import { List, State } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */
/** @import { Item } from "./menu.js" */

/** @type {(state: State) => number} */
const peakOf = ({ values }) => values["stream_power.peak_m"] ?? values["mountains.peak_m"];

/**
 * The words for a thing to add, its name and keys, and the name and conditions of the mask that comes with it.
 * @type {Record<string, [string, string, object, string, (state: State) => object][]>}
 */
const STARTERS = {
  material: [
    ["Rock on cliffs", "granite", { colour: EARTHS.Granite }, "cliff", () => ({ slope_deg: [42, 90] })],
    ["Snow on the heights", "snowcap", { colour: EARTHS.Snow }, "high", (state) => ({ height_m: [rounded(0.7 * peakOf(state)), 9000] })],
    ["Moss by the water", "moss", { colour: EARTHS.Moss }, "waterside", () => ({ water_m: [2, 60] })],
    ["Heather in patches", "heather", { colour: EARTHS.Heather }, "patches", () => ({ noise: 0.25, slope_deg: [0, 30] })],
  ],
  scatter: [
    ["Rocks on slopes", "rock", { kind: "rock", density: 10 }, "slopes", () => ({ slope_deg: [20, 45] })],
    ["Bushes by the water", "bush", { density: 40 }, "waterside", () => ({ water_m: [2, 60] })],
  ],
};

const ABOUT = {
  material: ["Materials", "They colour the ground under a mask. A later one covers an earlier one."],
  mask: ["Masks", "They pick ground by slope, height, place and more. The eye shows one on the land."],
  scatter: ["Scattered things", "Rocks and plants for an engine to place, by a mask."],
};

/** @param {Desk} desk @param {keyof typeof ABOUT} list @returns {HTMLElement} */
function menuOf({ catalogue, tools, create }, list) {
  if (list === "mask") {
    /** @type {(name: string, keys: object) => () => unknown} */
    const added = (name, keys) => () => create((doc) => add(doc, "mask", name, keys, catalogue));
    return menu("Add a mask", {
      "": [
        ["By slope", added("steep", { slope_deg: [30, 90] })],
        ["By height", added("high", { height_m: [200, 9000] })],
        ["By distance to water", added("waterside", { water_m: [0, 50] })],
        ["Random patches", added("patches", { noise: 0.5 })],
        ["Drawn on the land", () => tools.take("mask")],
      ],
    });
  }
  /** @type {Item[]} */
  const starters = STARTERS[list].map(([words, name, keys, maskName, conditions]) => [
    words,
    () =>
      create((doc, state) => {
        const mask = add(doc, "mask", maskName, conditions(state), catalogue).name;
        return add(doc, list, name, { mask, ...keys }, catalogue);
      }),
  ]);
  if (list === "scatter") return menu("Add something to scatter", { "": starters });
  /** @type {(name: string) => Item} */
  const recolour = (name) => [
    name.replace("_", " "),
    () =>
      create((doc, state) => {
        if (!find(doc.lists, { list, name })) setKeys(doc, state, { list, name }, { colour: EARTHS.Granite });
        return { list, name };
      }),
  ];
  return menu("Add a material", {
    "": [...starters, ["Paint an area", () => tools.take("paint")]],
    "Recolour a built-in one": catalogue.materials.map(recolour),
  });
}

/** Only the order of materials matters. @param {Desk} desk @param {List} list @param {string} name @returns {import("./entry_row.js").Mover} */
const mover =
  ({ store, attempt }, list, name) =>
  ({ lists, inherited }, way) => {
    const own = lists[list].map((entry) => entry.name).filter((name) => !find(inherited, { list, name }));
    const other = own.includes(name) && own[own.indexOf(name) + way];
    return other ? () => attempt(store.edit((doc, state) => swap(doc, state, list, [name, other]))) : null;
  };

/** @param {Desk} desk @returns {import("../parts.js").Part} */
export function surfacePanel(desk) {
  const node = element("page-surface");
  const parts = /** @type {(keyof typeof ABOUT)[]} */ (Object.keys(ABOUT)).map((list) => {
    const part = group(make("ul"), ({ lists }) =>
      lists[list].map(({ name }) => [
        name,
        () => entryRow(desk, { list, name }, list === "material" ? mover(desk, list, name) : undefined),
      ]),
    );
    const [heading, help] = ABOUT[list];
    node.append(make("h3", {}, heading), make("p", { className: "hint" }, help), part.node, menuOf(desk, list));
    return part;
  });
  return { node, update: (state) => parts.forEach((part) => part.update(state)) };
}
